/** The folders in which a repository's branches are checked out, and what is in them that no commit holds. */
import fs from 'node:fs';
import path from 'node:path';
import { DirectorError } from '../../plan/error';
import { Repository } from '../git/repository';

interface Checkout {
  readonly folder: string;
  readonly branch: string | undefined;
}

/** What tools make again by themselves, and so is no loss. */
const REMADE =
  /(?:^|\/)(?:node_modules|\.?venv|__pycache__|\.\w+_cache|\.cache|\.next|\.turbo|dist|build|out|target|coverage|\.director\/\.local)\/|(?:\.DS_Store|\.pyc|\.tsbuildinfo|\.eslintcache)$/;

/** The main one comes first. */
export async function checkoutsOf(repository: Repository): Promise<[Checkout, ...Checkout[]]> {
  const listing = await repository.run(['worktree', 'list', '--porcelain', '-z']);
  const [main = { folder: repository.top, branch: undefined }, ...linked] = listing.split('\0\0').flatMap((entry) => {
    const folder = /^worktree ([^\0]+)/.exec(entry)?.[1];
    return folder ? { folder, branch: /\0branch refs\/heads\/([^\0]+)/.exec(entry)?.[1] } : [];
  });
  return [main, ...linked];
}

export function isLinked({ gitFolder }: Repository): boolean {
  return fs.existsSync(path.join(gitFolder, 'commondir'));
}

/** For commands that concern the whole repository, and have to outlast the folder that they remove. */
export function seenFrom(folder: string, { gitFolder }: Repository): Repository {
  return new Repository(folder, gitFolder, '');
}

/** Changed and new files, and apart from them the ignored ones that would be missed. A new folder counts as one. */
export async function looseFiles(repository: Repository): Promise<{ unsaved: string[]; ignored: string[] }> {
  const flags = ['--porcelain', '-z', '--no-renames', '--untracked-files=normal', '--ignored=matching'];
  const entries = (await repository.run(['status', ...flags, '--ignore-submodules=none'])).split('\0').filter(Boolean);
  const unsaved = entries.flatMap((entry) => (entry.startsWith('!!') ? [] : entry.slice(3)));
  const ignored = entries.flatMap((entry) =>
    entry.startsWith('!!') && !REMADE.test(entry.slice(3)) ? entry.slice(3) : [],
  );
  if (!isLinked(repository)) return { unsaved, ignored };
  const [main] = await checkoutsOf(repository);
  const isCopy = (file: string): boolean => isSameFile(path.join(repository.top, file), path.join(main.folder, file));
  return { unsaved, ignored: ignored.filter((file) => !isCopy(file)) };
}

function isSameFile(one: string, other: string): boolean {
  try {
    return fs.statSync(one).isFile() && fs.readFileSync(one).equals(fs.readFileSync(other));
  } catch {
    return false;
  }
}

/** Puts every unsaved change in the stash. Gives its commit, if there was anything to put. */
export async function stashAll(repository: Repository, reason: string): Promise<string | undefined> {
  const latest = async (): Promise<string> =>
    (await repository.attempt(['rev-parse', '--quiet', '--verify', 'refs/stash'])).out;
  const before = await latest();
  await repository.run(['stash', 'push', '--include-untracked', '--message', reason]);
  const after = await latest();
  return after === before ? undefined : after;
}

/** False if the stash no longer has it, or it does not fit the files. */
export async function takeFromStash(repository: Repository, stash: string, how: 'pop' | 'drop'): Promise<boolean> {
  const name = await repository.stashName(stash);
  const flags = how === 'pop' ? ['--index'] : [];
  return name !== undefined && (await repository.attempt(['stash', how, ...flags, name])).ok;
}

/** Never overwrites a file, not even an ignored one. */
export async function switchTo(repository: Repository, ...place: readonly string[]): Promise<void> {
  const { ok, errors } = await repository.attempt(['switch', '--quiet', '--no-overwrite-ignore', ...place]);
  if (ok) return;
  throw new DirectorError('Files in this folder are in the way. The details name them: move them, then try again.', {
    details: errors,
  });
}
