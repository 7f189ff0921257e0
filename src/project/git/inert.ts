import os from 'node:os';
import { Repository, type GitOptions, type GitResult } from './repository';

/** These turn files into what is saved or back, or use an index, which is when filters, monitors and hooks run. */
const HANDLE_FILES = ['status', 'checkout-index', 'update-index'];

/**
 * A repository for looking at a project that may not be the user's own. Its settings can name programs for git to
 * run, and a folder that was unpacked or copied brings those along.
 */
export class InertRepository extends Repository {
  constructor({ top, gitFolder, prefix }: Repository) {
    super(top, gitFolder, prefix);
  }

  override async attempt(args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
    const command = args.find((arg) => !arg.startsWith('-')) ?? '';
    const settings = HANDLE_FILES.includes(command) ? await this.withoutPrograms() : {};
    // Git fetches what a partial clone lacks, through whatever program its settings name.
    const env = { ...options.env, ...settings, GIT_ALLOW_PROTOCOL: 'none' };
    // A submodule has settings of its own.
    const flags = command === 'status' ? ['--ignore-submodules=dirty'] : [];
    return super.attempt(args.toSpliced(args.indexOf(command) + 1, 0, ...flags), { ...options, env });
  }

  /** As variables, since `-c` cannot name every filter. The user's own filters, such as Git LFS, stay. */
  private async withoutPrograms(): Promise<Record<string, string>> {
    const { out } = await super.attempt(['config', '-z', '--show-scope', '--name-only', '--get-regexp', '^filter\\.']);
    const filters = Array.from(out.matchAll(/(\w+)\0([^\0]+)\0/g)).flatMap(([, scope, key = '']) =>
      scope === 'local' || scope === 'worktree' ? key : [],
    );
    const variables: Record<string, string> = {};
    ['core.hooksPath', 'core.fsmonitor', ...filters].forEach((key, at) => {
      variables[`GIT_CONFIG_KEY_${at}`] = key;
      variables[`GIT_CONFIG_VALUE_${at}`] = at === 0 ? os.devNull : '';
      variables.GIT_CONFIG_COUNT = String(at + 1);
    });
    return variables;
  }
}
