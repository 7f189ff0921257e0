/** Copies of a project for agents to work in. They are git worktrees, kept outside the project's folder. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { realPath } from '../disk';
import { openRepository, type Repository } from './repository';
import { ANONYMOUS } from './trees';

/** Where a worktree of this name goes. */
export function worktreePath(root: string, name: string): string {
  const { XDG_DATA_HOME: xdg, LOCALAPPDATA: windows } = process.env;
  const data = [xdg, windows].find((folder) => folder && path.isAbsolute(folder));
  const project = createHash('sha256').update(realPath(root)).digest('hex').slice(0, 8);
  const home = path.join(data ?? path.join(os.homedir(), '.local/share'), 'director/worktrees');
  return realPath(path.join(home, `${path.basename(root).slice(0, 24)}-${project}`, name));
}

/** Makes a worktree at `top` on a new branch, in place of one that was only half made. */
export async function addWorktree(
  repository: Repository,
  { top, branch, from }: { top: string; branch: string; from: string },
): Promise<Repository> {
  if (fs.existsSync(top)) await removeWorktree(repository, top);
  fs.mkdirSync(path.dirname(top), { recursive: true });
  await repository.run(['worktree', 'add', '--quiet', '--force', '--force', '--no-track', '-B', branch, top, from]);
  fs.mkdirSync(path.join(top, repository.prefix), { recursive: true });
  return (await openWorktree(repository, top)) ?? Promise.reject(new Error(`No worktree was made at ${top}`));
}

/** `undefined` if it has been deleted. */
export async function openWorktree(
  { prefix }: Pick<Repository, 'prefix'>,
  top: string,
): Promise<Repository | undefined> {
  return fs.existsSync(path.join(top, '.git')) ? openRepository(path.join(top, prefix)) : undefined;
}

/** Removes a worktree with all that is in it. The caller has made sure that nothing there is needed. */
export async function removeWorktree(repository: Repository, top: string): Promise<void> {
  await fs.promises.rm(top, { recursive: true, force: true, maxRetries: 10 });
  // `worktree prune` would also forget the user's own worktrees on a drive that is not plugged in.
  await repository.attempt(['worktree', 'remove', '--force', '--force', top]);
  await fs.promises.rmdir(path.dirname(top)).catch(() => undefined);
}

/** Copies the ignored files that match these .gitignore patterns, and gives their names. Links are not followed. */
export async function copyIgnored(from: Repository, to: Repository, patterns: readonly string[]): Promise<string[]> {
  if (patterns.length === 0) return [];
  const { default: ignore } = await import('ignore');
  const wanted = ignore().add([...patterns]);
  const listing = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory', '--', from.scope];
  const entries = (await from.run(listing)).split('\0').filter(Boolean);
  // A folder that is ignored as a whole is listed as one entry, so what is wanted from inside it is named outright.
  const named = patterns
    .map((pattern) => from.prefix + path.posix.normalize(pattern).replace(/^\/+/, ''))
    .filter((file) => entries.some((entry) => entry.endsWith('/') && file.startsWith(entry) && file !== entry));
  const chosen = [
    ...entries.filter((entry) => entry.length > from.prefix.length && wanted.ignores(entry.slice(from.prefix.length))),
    ...named.filter((file) => fs.existsSync(path.join(from.top, file))),
  ];
  for (const file of chosen) {
    const options = { recursive: true, verbatimSymlinks: true, mode: fs.constants.COPYFILE_FICLONE };
    await fs.promises.cp(path.join(from.top, file), path.join(to.top, file), options);
  }
  return chosen.map((file) => file.slice(from.prefix.length));
}

/** Makes `tree` the one commit of the worktree's branch after `base`. No hook runs, and no file changes. */
export async function keepOnBranch(
  worktree: Repository,
  { branch, base, tree, message }: { branch: string; base: string; tree: string; message: string },
): Promise<void> {
  const commit = await worktree.run([...ANONYMOUS, 'commit-tree', '--no-gpg-sign', '-m', message, '-p', base, tree]);
  await worktree.run([...ANONYMOUS, 'update-ref', '-m', message, `refs/heads/${branch}`, commit]);
  await worktree.run(['symbolic-ref', 'HEAD', `refs/heads/${branch}`]);
  await worktree.run(['read-tree', '--reset', '-i', tree]);
}
