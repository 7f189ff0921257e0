/** Makes a merge away from its base, so that the base only ever moves to a result that is known to be good. */
import { DirectorError } from '../../plan/error';
import { listed } from '../../plan/words';
import { NO_IDENTITY } from '../git/commit';
import type { Repository } from '../git/repository';
import { mergeCommits } from '../git/trees';

export interface Merge {
  readonly branch: string;
  readonly base: string;
  /** The commits that the branch and the base were at, and the one that holds both. */
  readonly tip: string;
  readonly baseTip: string;
  readonly result: string;
}

export async function commitAt(repository: Repository, ref: string): Promise<string> {
  return (await repository.attempt(['rev-parse', '--verify', '--quiet', `${ref}^{commit}`])).out;
}

/** Touches no file and moves no branch. */
export async function prepareMerge(
  repository: Repository,
  branch: string,
  base: string,
  baseRef: string,
): Promise<Merge> {
  const [tip, baseTip] = [await commitAt(repository, `refs/heads/${branch}`), await commitAt(repository, baseRef)];
  const merge = { branch, base, tip, baseTip };
  const common = (await repository.attempt(['merge-base', baseTip, tip])).out;
  if (!common) throw new DirectorError(`${branch} and ${base} have no history in common. Choose another base.`);
  if (common === baseTip) return { ...merge, result: tip };
  if (common === tip) return { ...merge, result: baseTip };

  const { tree, conflicts } = await mergeCommits(repository, [baseTip, tip]);
  if (conflicts.length > 0) {
    throw new DirectorError(
      `${branch} and ${base} both changed ${listed(conflicts)}, so nothing was merged. Merge ${base} into ${branch} and settle the conflicts, then try again.`,
      { details: conflicts.length > 3 ? conflicts.join('\n') : undefined },
    );
  }
  if (!(await repository.hasIdentity())) throw NO_IDENTITY;
  const flags = [
    ...(await repository.signingFlags()),
    '-p',
    baseTip,
    '-p',
    tip,
    '-m',
    `Merge branch '${branch}' into ${base}`,
  ];
  return { ...merge, result: await repository.run(['commit-tree', ...flags, tree]) };
}

/** Moves the base forward to the result. `home` is where the base is checked out, if it is. */
export async function advanceBase(repository: Repository, merge: Merge, home: Repository | undefined): Promise<void> {
  const { branch, base, tip, baseTip, result } = merge;
  const now = (name: string): Promise<string> => commitAt(repository, `refs/heads/${name}`);
  const moved = (await now(branch)) !== tip ? branch : ((await now(base)) || baseTip) !== baseTip && base;
  if (moved) throw new DirectorError(`${moved} changed while the checks ran, so nothing was merged. Try again.`);
  await home?.assertSettled();
  // Both go forward only. The first stops at unsaved edits, and the second at a branch that is being rebased.
  const { ok, errors } = await (home
    ? home.attempt(['merge', '--quiet', '--ff-only', '--no-squash', '--no-autostash', '--no-overwrite-ignore', result])
    : repository.attempt([
        'fetch',
        '--quiet',
        '--no-tags',
        '--no-write-fetch-head',
        '--no-recurse-submodules',
        '.',
        `${result}:refs/heads/${base}`,
      ]));
  if (ok) return;
  const cause = home ? `Unsaved files in ${home.top}, where ${base} is open, are in the way` : `${base} is in use`;
  throw new DirectorError(`${cause}, so nothing was merged. See the details, then try again.`, { details: errors });
}
