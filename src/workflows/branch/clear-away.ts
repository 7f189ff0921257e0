import { DirectorError } from '../../plan/error';
import { checkoutsOf, isLinked, seenFrom, switchTo } from '../../project/branch/checkouts';
import { commitAt } from '../../project/branch/merge';
import type { BasedBranch } from './branch';

/** Deletes a branch that is still at `tip`, with its worktree. The main checkout goes to the base instead. */
export async function clearAway(
  { repository, name, base, baseRef }: BasedBranch,
  tip: string,
  evenIfDirty: boolean,
): Promise<{ words: string; continueIn?: string }> {
  if ((await commitAt(repository, `refs/heads/${name}`)) !== tip) {
    throw new DirectorError(`${name} has a new commit, so it is kept. Finish it again.`);
  }
  const checkouts = await checkoutsOf(repository);
  const home = checkouts.find(({ branch }) => branch === base);
  if (isLinked(repository)) {
    const main = seenFrom(checkouts[0].folder, repository);
    const { ok, errors } = await main.attempt([
      'worktree',
      'remove',
      ...(evenIfDirty ? ['--force'] : []),
      repository.top,
    ]);
    if (!ok) throw new DirectorError('Its folder could not be removed. The details say why.', { details: errors });
    await main.run(['branch', '--delete', '--force', '--', name]);
    const continueIn = (home ?? checkouts[0]).folder;
    return { words: `The branch and its folder are gone. Carry on in ${continueIn}.`, continueIn };
  }
  const local = `refs/heads/${base}`;
  const place = home ? ['--detach', local] : (await commitAt(repository, local)) ? [base] : ['--create', base, baseRef];
  await switchTo(repository, ...place);
  await repository.run(['branch', '--delete', '--force', '--', name]);
  const where = home
    ? `${base} is open in ${home.folder}, so this folder has its files but is on no branch`
    : `You are on ${base}`;
  return { words: `The branch is gone. ${where}.` };
}
