/** Moves the user's unsaved changes out of a builder's way, into git's stash, where they are safe whatever happens. */
import { DirectorError } from '../../plan/error';
import { listed } from '../../plan/words';
import { applyChange } from '../journal';
import { withWorkChanges } from './checkout';
import type { Repository } from './repository';
import { ANONYMOUS, blend, carryOver, differences, snapshot, stage, type Difference } from './trees';

/** Call with the lock held. Gives the stash commit. */
export async function setAside(
  root: string,
  repository: Repository,
  changes: readonly Difference[],
  reason: string,
): Promise<string> {
  const head = await repository.run(['rev-parse', 'HEAD']);
  const paths = new Set(changes.map(({ path }) => path));
  const isChosen = ({ path }: Difference): boolean => paths.has(path);
  const onDisk = await snapshot(repository);
  const store = async (tree: string, ...parents: string[]): Promise<string> => {
    const chosen = await blend(repository, head, tree, isChosen);
    const links = parents.flatMap((parent) => ['-p', parent]);
    return repository.run([...ANONYMOUS, 'commit-tree', '--no-gpg-sign', '-m', reason, ...links, chosen]);
  };
  // Made by hand, in the shape of `git stash`, which would also take what is staged elsewhere.
  const stash = await store(onDisk, head, await store(await repository.run(['write-tree']), head));
  await repository.run([...ANONYMOUS, 'stash', 'store', '--message', reason, stash]);

  const to = await blend(repository, onDisk, head, isChosen);
  await withWorkChanges(repository, { from: onDisk, to }, (contents) => applyChange(root, contents));
  await stage(repository, (await differences(repository, `${stash}^2`, head)).filter(isChosen));
  return stash;
}

/** The files that a stash changes, from the project's folder. */
export async function filesAside(repository: Repository, stash: string): Promise<string[]> {
  return (await differences(repository, `${stash}^1`, stash)).map(({ file }) => file);
}

/** Call with the lock held. Brings back all of the changes or, if they collide with newer work, none. */
export async function bringBack(root: string, repository: Repository, stash: string): Promise<void> {
  if (!(await repository.stashName(stash))) return;
  const onDisk = await snapshot(repository);
  const [from, to] = [await repository.treeOf(`${stash}^1`), await repository.treeOf(stash)];
  const { tree, conflicts } = await carryOver(repository, { from, to, onto: onDisk });
  if (conflicts.length > 0) {
    throw new DirectorError(`They touch the same lines as the new work, in ${listed(conflicts)}.`);
  }
  await withWorkChanges(repository, { from: onDisk, to: tree }, (contents) => applyChange(root, contents));

  const savedSince = new Set((await differences(repository, from, 'HEAD')).map(({ path }) => path));
  const staged = await differences(repository, from, `${stash}^2`);
  await stage(
    repository,
    staged.filter(({ path }) => !savedSince.has(path)),
  );
  const name = await repository.stashName(stash);
  if (name) await repository.run(['stash', 'drop', '--quiet', name]);
}
