/** Which files a project has, and which of them the scan reads. No link is followed. */
import fs from 'node:fs';
import path from 'node:path';
import { DirectorError, errorCode } from '../../plan/error';
import { Disk, ifReadable } from '../../project/disk';
import { decodeText } from '../../project/encoding';
import { IgnoreRules } from './ignore-rules';
import { folderOf, foldersAbove, inFolder, MAX_PATH } from './paths';

const MAX_FILES = 100_000;
const MAX_BYTES = 1024 * 1024;

export const GENERATED = 'generated, installed or copied from elsewhere';
export const UNPARSED = 'could not be parsed';

const TOOLS_OWN =
  /(?:^|\/)(?:\.(?:git|hg|svn|director|idea|cache|turbo|\w+_cache|claude\/worktrees)|__pycache__|node_modules)$/;
const NOT_OURS =
  /^(?:_?vendor(?:ed|s)?|third[-_]?party|(?:bower|jspm)_\w+|site-packages|_*generated_*|Pods|.*\.(?:egg|dist)-info|\.(?:next|nuxt|output|svelte-kit|astro|vercel|yarn|venv|tox|expo|docusaurus))$/;
const TEST_DATA = /^(?:_*fixtures_*|__snapshots__|test[-_]?data)$/;
/** Build output only beside a manifest: deeper down, `build` is as likely to be source. */
const OUTPUT = /^(?:dist(?:-\w+)?|build|out|target|coverage|htmlcov|storybook-static)$/;
const MANIFEST = /^(?:package\.json|pyproject\.toml|setup\.py|Cargo\.toml|pom\.xml|build\.gradle)$/;

export class Inventory {
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
  /** What the scan left out, with the reason. */
  readonly gaps = new Map<string, string>();
  /** Links and folders that the scan does not look into. */
  private readonly closed = new Set<string>();
  private readonly rules: IgnoreRules;
  private readonly disk: Disk;

  constructor(
    readonly root: string,
    private readonly asIf: ReadonlyMap<string, string | null> = new Map(),
  ) {
    if (!fs.statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
      throw new DirectorError(`There is no folder ${root} to scan. Check the path.`);
    }
    this.disk = new Disk(root);
    this.rules = new IgnoreRules(root);
    this.walk('');
    for (const [file, text] of asIf) {
      if (text === null) this.files.delete(file);
      else if (!this.isHidden(file)) this.files.add(file);
    }
    for (const file of this.files) for (const folder of foldersAbove(file)) this.folders.add(folder);
  }

  isIgnored(file: string): boolean {
    return this.rules.ignores(file) || this.rules.ignores(`${file}/`);
  }

  /** True if the scan cannot tell whether there is such a file: it would be outside, ignored or in a closed folder. */
  isHidden(file: string): boolean {
    if (file === '..' || file.startsWith('../') || file.length > MAX_PATH) return true;
    return [file, ...foldersAbove(file)].some((at) => this.closed.has(at)) || this.isIgnored(file);
  }

  /** `undefined` for a file that is missing, too large or unreadable; the last two are noted as gaps. */
  text(file: string): string | undefined {
    if (this.asIf.has(file)) return this.asIf.get(file) ?? undefined;
    const bytes = this.attempt(file, () => {
      const size = fs.lstatSync(path.join(this.root, file), { throwIfNoEntry: false })?.size ?? 0;
      if (size > MAX_BYTES) return void this.gaps.set(file, 'over the limit of 1 MB');
      return ifReadable(
        () => this.disk.read(file),
        () => this.gaps.set(file, 'could not be read'),
      );
    });
    return bytes && decodeText(bytes);
  }

  private walk(folder: string): void {
    const entries = this.attempt(folder, () => fs.readdirSync(path.join(this.root, folder), { withFileTypes: true }));
    const has = (name: string): boolean => entries?.some((one) => one.name === name && one.isFile()) ?? false;
    // An environment of installed Python packages, or another repository checked out inside this one.
    if (folder && (has('pyvenv.cfg') || has('.git'))) {
      this.close(folder, GENERATED);
      return;
    }
    if (has('.gitignore')) this.rules.add(folder, this.text(inFolder(folder, '.gitignore')) ?? '');
    const isTop = !folder || (entries?.some(({ name }) => MANIFEST.test(name)) ?? false);

    for (const entry of entries ?? []) {
      const at = inFolder(folder, entry.name);
      if (TOOLS_OWN.test(at) || this.rules.ignores(entry.isDirectory() ? `${at}/` : at)) this.close(at);
      else if (entry.isFile()) this.add(at);
      else if (!entry.isDirectory()) this.close(at, 'a link or special file, which the scan does not follow');
      else if (NOT_OURS.test(entry.name) || (isTop && OUTPUT.test(entry.name))) this.close(at, GENERATED);
      else if (TEST_DATA.test(entry.name)) this.close(at, 'test data');
      else this.walk(at);
    }
  }

  private add(file: string): void {
    if (this.files.add(file).size <= MAX_FILES) return;
    throw new DirectorError(
      `This folder is over the limit of 100,000 files (reached in ${folderOf(file) || '.'}). Scan one project, or add what is not its code to .gitignore.`,
    );
  }

  private close(at: string, reason?: string): void {
    this.closed.add(at);
    if (reason) this.gaps.set(at, reason);
  }

  private attempt<Result>(at: string, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!errorCode(error)) throw error;
      this.close(at, 'could not be read');
      return undefined;
    }
  }
}
