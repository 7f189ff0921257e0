import path from 'node:path';
import { DirectorError, explain, type Notice } from '../../plan/error';
import { listed } from '../../plan/words';
import { checkoutsOf, isLinked, looseFiles, stashAll, switchTo, takeFromStash } from '../../project/branch/checkouts';
import { advanceBase, prepareMerge, type Merge } from '../../project/branch/merge';
import { openRepository, type Repository } from '../../project/git/repository';
import { withLock } from '../../project/lock';
import { hasPlan } from '../../project/project';
import { Cancelled } from '../user';
import { assertIsAtRest, assertPasses, configOf, type BasedBranch, type Outcome } from './branch';
import { clearAway } from './clear-away';
import { leavesUnsavedOut } from './unsaved';

export async function mergeBranch(branch: BasedBranch): Promise<Outcome> {
  const { repository, name, base, baseRef, user } = branch;
  const home = await homeOf(branch);
  const setsAside = await leavesUnsavedOut(branch, "they are put in git's stash");
  const merge = await prepareMerge(repository, name, base, baseRef);

  const stash = await asOnlyWriter(branch, repository, async () => {
    const aside = setsAside ? await stashAll(repository, `Left out of the merge of ${name}`) : undefined;
    try {
      await tryOut(branch, merge);
      await asOnlyWriter(branch, home, () => advanceBase(repository, merge, home));
    } catch (error) {
      if (aside && !(await takeFromStash(repository, aside, 'pop'))) user.tell(inStash('Your unsaved changes', aside));
      throw error;
    }
    return aside;
  });

  const merged = `${name} is merged into ${base}`;
  const notes = stash ? [inStash('The changes that you left out', stash)] : [];
  try {
    const loose = await wouldBeMissed(branch);
    if (loose.length > 0 && !(await mayRemove(branch, loose))) {
      const message = `${merged}. It is kept with its folder, which holds ${listed(loose)}. Finish it again once you have what you need.`;
      return { notices: [{ message }, ...notes] };
    }
    const { words, continueIn } = await clearAway(branch, merge.tip, loose.length > 0);
    return { notices: [{ message: `${merged}. ${words}` }, ...notes], continueIn };
  } catch (error) {
    const { message, details } = explain(error);
    return { notices: [{ message: `${merged}, but could not be cleared away. ${message}`, details }, ...notes] };
  }
}

/** The other checkout in which the base is open. */
async function homeOf({ repository, base, within }: BasedBranch): Promise<Repository | undefined> {
  const folder = (await checkoutsOf(repository)).find(({ branch }) => branch === base)?.folder;
  if (!folder) return undefined;
  assertIsAtRest(path.join(folder, within));
  const home = await openRepository(folder).catch(() => undefined);
  if (home) return home;
  throw new DirectorError(
    `${base} is checked out in ${folder}, which cannot be opened. Bring it back, or run "git worktree prune".`,
  );
}

function asOnlyWriter<Result>(
  { within }: BasedBranch,
  checkout: Repository | undefined,
  action: () => Promise<Result>,
): Promise<Result> {
  const root = checkout && path.join(checkout.top, within);
  return root && hasPlan(root) ? withLock(root, action) : action();
}

/** Checks the result in the branch's own folder, where its packages are installed. Neither branch moves. */
async function tryOut(branch: BasedBranch, { result }: Merge): Promise<void> {
  const { repository, name, base, user } = branch;
  const ofBranch = configOf(branch);
  try {
    await switchTo(repository, '--detach', result);
    await assertPasses(
      branch,
      `${name} and ${base} together`,
      [ofBranch, configOf(branch)],
      (failed) =>
        `Together, ${name} and ${base} fail ${failed}, so nothing was merged. Merge ${base} into ${name} and fix that, then try again.`,
    );
  } finally {
    await switchTo(repository, name).catch(async () => {
      const stash = await stashAll(repository, `Changed while checking the merge of ${name}`);
      if (stash) user.tell(inStash('Files that changed while the checks ran', stash));
      await switchTo(repository, name);
    });
  }
}

async function wouldBeMissed({ repository }: BasedBranch): Promise<string[]> {
  return isLinked(repository) ? Object.values(await looseFiles(repository)).flat() : [];
}

async function mayRemove({ repository, name, base, user }: BasedBranch, loose: readonly string[]): Promise<boolean> {
  try {
    const choice = await user.choose({
      topic: 'folder',
      message: `${name} is merged into ${base}. Its folder holds files that are in no commit. Remove it anyway?`,
      detail: `${repository.top}\n\n${listed(loose, 20)}`,
      choices: { keep: 'Keep the Folder', remove: 'Remove It' },
      unattended: 'keep',
    });
    return choice === 'remove';
  } catch (error) {
    if (error instanceof Cancelled) return false;
    throw error;
  }
}

function inStash(what: string, stash: string): Notice {
  return { message: `${what} are in git's stash.`, details: `To get them back: git stash apply ${stash.slice(0, 12)}` };
}
