import { suggestChecks } from '../inspect/suggest-checks';
import { withCommands } from '../plan/config';
import { DirectorError } from '../plan/error';
import { CONFIG_FILE } from '../plan/layout';
import { changePlan } from '../project/change-plan';
import type { Project } from '../project/project';
import { assertIsUser, type User } from './user';

export { suggestChecks };

export async function setChecks(root: string, checks: readonly string[]): Promise<void> {
  assertIsUser('change the checks');
  await changePlan(root, (draft) => {
    const { project } = draft;
    if (JSON.stringify(project.config.checks) === JSON.stringify(checks)) return;
    // Written anywhere else, they would stay overridden.
    const { from, source = CONFIG_FILE } = project.layers.findLast(({ given }) => 'checks' in given) ?? {};
    if (from === 'environment')
      throw new DirectorError(`The checks are set by ${source}. Change or unset that variable.`);
    draft.write(source, withCommands(project.text(source) ?? '', 'checks', checks));
  });
}

/** While the user has not chosen any checks, offers what the project has. */
export async function offerChecks(project: Project, user: User): Promise<void> {
  const found = project.config.checks ? [] : suggestChecks(project);
  if (found.length === 0) return;
  const choice = await user.choose({
    topic: 'checks',
    message: 'Check each task before it counts as done?',
    detail: `This project has commands that Director can run for that:\n${found.join('\n')}`,
    choices: { use: 'Use These Checks', skip: 'Not Now' },
    unattended: 'skip',
  });
  if (choice === 'use') await setChecks(project.root, found);
}
