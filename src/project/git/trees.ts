/** Works on whole versions of the project (git's trees) without touching the user's files or what they have staged. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { DirectorError } from '../../plan/error';
import { isInPlan } from '../../plan/layout';
import { patiently } from '../patiently';
import type { Repository } from './repository';

export interface Difference {
  /** From the top of the repository. */
  readonly path: string;
  /** From the project's folder; starts with `../` if outside it. */
  readonly file: string;
  readonly status: 'added' | 'changed' | 'removed';
  /** As the second version has them. */
  readonly mode: string;
  readonly object: string;
}

/** The mode of a folder with a history of its own, of which a tree holds only a commit's id. */
export const NESTED_REPOSITORY = '160000';

/** For the commits that exist only to drive a merge, which should not depend on the user's settings. */
export const ANONYMOUS = ['-c', 'user.name=Director', '-c', 'user.email=director@localhost'];

export async function withScratchFolder<Result>(action: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'director-'));
  try {
    return await action(folder);
  } finally {
    // A virus scanner that still holds a file must not make a finished save look failed.
    await patiently(() => fs.rmSync(folder, { recursive: true, force: true })).catch(() => undefined);
  }
}

/** Runs `action` with a copy of the user's index, set to `tree` if one is given. */
export function withScratchIndex<Result>(
  repository: Repository,
  tree: string | undefined,
  action: (index: string) => Promise<Result>,
): Promise<Result> {
  return withScratchFolder(async (folder) => {
    const index = path.join(folder, 'index');
    const real = path.join(repository.gitFolder, 'index');
    // Git compares the index's own time with each file's to notice edits made within the same moment.
    if (fs.existsSync(real)) fs.cpSync(real, index, { preserveTimestamps: true });
    if (tree) await repository.run(['read-tree', '--reset', '-i', tree], { index });
    return action(index);
  });
}

/** The project as it is on disk, with the rest of the repository as it was last saved. `evenIgnored` is a folder. */
export async function snapshot(repository: Repository, evenIgnored?: string): Promise<string> {
  const onDisk = await withScratchIndex(repository, undefined, async (index) => {
    await repository.run(['add', '--all', '--', repository.scope], { index });
    if (evenIgnored)
      await repository.attempt(['add', '--all', '--force', '--', repository.prefix + evenIgnored], { index });
    return repository.run(['write-tree'], { index });
  });
  if (!repository.prefix) return onDisk;
  return blend(repository, await repository.treeOf(await repository.head()), onDisk, isInProject);
}

export async function differences(repository: Repository, from: string, to: string): Promise<Difference[]> {
  if (from === to) return [];
  const raw = await repository.run(['diff-tree', '-r', '-z', '--no-renames', from, to]);
  return [...raw.matchAll(/:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]+)\0/g)].map(
    ([, mode = '', object = '', letter, at = '']) => ({
      path: at,
      file: path.posix.relative(`/${repository.prefix}`, `/${at}`),
      status: letter === 'A' ? 'added' : letter === 'D' ? 'removed' : 'changed',
      mode,
      object,
    }),
  );
}

function isInProject({ file }: Difference): boolean {
  return !file.startsWith('../');
}

/** True for the user's own files: in the project, but not in its plan. */
export function isWork(difference: Difference): boolean {
  return isInProject(difference) && !isInPlan(difference.file);
}

/** The tree `onto`, with the chosen files as `from` has them. */
export async function blend(
  repository: Repository,
  onto: string,
  from: string,
  choose: (difference: Difference) => boolean,
): Promise<string> {
  const all = await differences(repository, onto, from);
  const chosen = all.filter(choose);
  if (chosen.length === 0) return repository.treeOf(onto);
  if (chosen.length === all.length) return repository.treeOf(from);
  return withScratchIndex(repository, onto, async (index) => {
    await stage(repository, chosen, index);
    return repository.run(['write-tree'], { index });
  });
}

/** Puts the second version of each difference into an index: a scratch one, or else the user's. */
export async function stage(repository: Repository, changes: readonly Difference[], index?: string): Promise<void> {
  const input = changes.map(({ mode, object, path: at }) => `${mode} ${object}\t${at}\0`).join('');
  await repository.indexIsFree(index);
  await repository.run(['update-index', '-z', '--index-info'], { index, input });
}

/** `onto` with the changes that lead from `from` to `to`, or the files where the two collide. */
export async function carryOver(
  repository: Repository,
  { from, to, onto }: { from: string; to: string; onto: string },
): Promise<{ tree: string; conflicts: string[] }> {
  if (from === onto) return { tree: to, conflicts: [] };
  const commit = (tree: string, ...parent: string[]): Promise<string> =>
    repository.run([...ANONYMOUS, 'commit-tree', '--no-gpg-sign', '-m', 'scratch', ...parent, tree]);
  const base = await commit(from);
  return mergeCommits(repository, [await commit(onto, '-p', base), await commit(to, '-p', base)]);
}

/** The tree that merging two commits gives, or the files where they collide. */
export async function mergeCommits(
  repository: Repository,
  sides: readonly [string, string],
): Promise<{ tree: string; conflicts: string[] }> {
  const merged = await repository.attempt([
    'merge-tree',
    '--write-tree',
    '-z',
    '--name-only',
    '--no-messages',
    ...sides,
  ]);
  const [tree = '', ...conflicts] = merged.out.split('\0').filter(Boolean);
  if (merged.ok) return { tree, conflicts: [] };
  if (merged.code === 1 && tree) return { tree, conflicts: conflicts.length > 0 ? conflicts : ['a moved folder'] };
  await assertCanCarryOver(repository);
  throw new DirectorError('Director could not combine two versions of the project. See the details, then try again.', {
    details: merged.errors,
  });
}

/** `merge-tree --write-tree` is newer than the Git of some systems in use, such as Ubuntu 22.04. */
export async function assertCanCarryOver(repository: Repository): Promise<void> {
  const version = await repository.run(['version']);
  const [major = 0, minor = 0] = version.match(/\d+/g)?.map(Number) ?? [];
  if (major * 1000 + minor < 2038)
    throw new DirectorError('This needs Git 2.38 or newer. Update Git, then try again.', { details: version });
}

/** The text of a file in a tree, or `undefined` if it is not there. */
export async function fileIn(repository: Repository, tree: string, file: string): Promise<string | undefined> {
  const result = await repository.attempt(['cat-file', 'blob', `${tree}:${repository.prefix}${file}`]);
  return result.ok ? result.out : undefined;
}
