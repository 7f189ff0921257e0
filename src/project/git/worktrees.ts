/** Copies of a project for agents to work in. They are git worktrees, kept outside the project's folder. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { DirectorError } from '../../plan/error';
import { realPath } from '../disk';
import { oneAtATime } from '../one-at-a-time';
import { openRepository, type Repository } from './repository';
import { ANONYMOUS, assertCanCarryOver, differences, NESTED_REPOSITORY } from './trees';

/** Each `git worktree` command reads the records of all worktrees, and dies at one that is half written. */
const inTurn = oneAtATime();

/** Refuses, before any agent is paid for, what would stop every task. */
export async function assertFitForAgents(repository: Repository): Promise<void> {
  await assertCanCarryOver(repository);
  if (!(await repository.attempt(['show-ref', '--verify', '--quiet', 'refs/heads/director'])).ok) return;
  throw new DirectorError('A branch named "director" is in the way of the agents\' own. Rename it, then try again.', {
    details: 'Git cannot have both "director" and "director/…". To rename it: git branch --move director <new name>',
  });
}

/** Where a worktree of this name goes. */
export function worktreePath(root: string, name: string): string {
  const { XDG_DATA_HOME: xdg, LOCALAPPDATA: windows } = process.env;
  const data = [xdg, windows].find((folder) => folder && path.isAbsolute(folder));
  const project = createHash('sha256').update(realPath(root)).digest('hex').slice(0, 8);
  const home = path.join(data ?? path.join(os.homedir(), '.local/share'), 'director/worktrees');
  return realPath(path.join(home, `${path.basename(root).slice(0, 24)}-${project}`, name));
}

/** The worktrees of this project that are on disk. */
export function worktreesOf(root: string): string[] {
  const folder = worktreePath(root, '');
  return fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : [];
}

/** Makes a worktree at `top` on a new branch, in place of one that was only half made or has been deleted. */
export async function addWorktree(
  repository: Repository,
  { top, branch, from }: { top: string; branch: string; from: string },
): Promise<Repository> {
  await removeWorktree(repository, top);
  const add = ['worktree', 'add', '--quiet', '--force', '--force', '--no-track', '-B', branch, top, from];
  await inTurn(() => repository.run(add));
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
  // Git finds its note of a worktree only while the folder above is there.
  fs.mkdirSync(path.dirname(top), { recursive: true });
  // `worktree prune` would also forget the user's own worktrees on a drive that is not plugged in.
  await inTurn(() => repository.attempt(['worktree', 'remove', '--force', '--force', top]));
  await fs.promises.rmdir(path.dirname(top)).catch(() => undefined);
}

/** New folders with a history of their own, which are no submodules. Their files would go when the worktree does. */
export async function strayRepositories(repository: Repository, from: string, to: string): Promise<string[]> {
  const nested = (await differences(repository, from, to)).filter(({ mode }) => mode === NESTED_REPOSITORY);
  if (nested.length === 0) return [];
  const { out } = await repository.attempt(['config', '-z', `--blob=${to}:.gitmodules`, '--get-regexp', '\\.path$']);
  return nested.filter(({ path: at }) => !out.includes(`\n${at}\0`)).map(({ file }) => file);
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
