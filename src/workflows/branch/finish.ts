import { DirectorError } from '../../plan/error';
import { count } from '../../plan/words';
import { baseNamed, basesOf, commitsBeyond, findBase, type Bases } from '../../project/branch/base';
import { assertIsUser, type User } from '../user';
import {
  assertPasses,
  configOf,
  openBranch,
  type BasedBranch,
  type Branch,
  type FinishRequest,
  type Outcome,
} from './branch';
import { discardBranch } from './discard';
import { mergeBranch } from './merge';
import { proposeBranch } from './propose';

type Action = 'merge' | 'pull-request' | 'keep' | 'discard';

export interface Finished extends Outcome {
  readonly action: Action;
  readonly branch: string;
  readonly base: string;
}

const MOST_OFFERED = 20;

const ACTIONS: Readonly<Record<Action, (branch: BasedBranch) => Outcome | Promise<Outcome>>> = {
  merge: mergeBranch,
  'pull-request': proposeBranch,
  keep: ({ name }) => ({ notices: [{ message: `${name} is kept as it is. Finish it whenever you like.` }] }),
  discard: discardBranch,
};

/** Checks the user's branch, then merges, proposes, keeps or discards it, as they choose. */
export async function finishBranch(request: FinishRequest, user: User): Promise<Finished> {
  assertIsUser('finish a branch');
  const branch = await openBranch(request, user);
  const { repository, name } = branch;
  const bases = await basesOf(repository);
  const given = givenBase(branch, bases);
  const config = configOf(branch);
  await assertPasses(
    branch,
    name,
    [config],
    (failed) => `${name} fails ${failed}, so nothing was changed. Fix that, then try again.`,
  );

  const base = given ?? (await findBase(repository, name, bases)) ?? (await askForBase(branch, bases));
  const baseRef = bases.refs.get(base) ?? base;
  const ahead = count((await commitsBeyond(repository, name, [baseRef])).length, 'commit');
  const checked = config?.checks?.length ? 'Its checks pass' : 'This project has no checks';
  const action = await user.choose<Action>({
    topic: 'action',
    message: `What should happen to ${name}?`,
    detail: `${checked}. It is ${ahead} ahead of ${base}.`,
    choices: {
      merge: `Merge into ${base} Locally`,
      'pull-request': 'Push and Open a Pull Request',
      keep: 'Keep It as It Is',
      discard: 'Discard It',
    },
    noDefault: true,
  });
  if ((await openBranch(request, user)).name !== name) {
    throw new DirectorError(`This folder is no longer on ${name}, so nothing was changed. Try again.`);
  }
  return { ...(await ACTIONS[action]({ ...branch, base, baseRef })), action, branch: name, base };
}

/** What can be refused at a glance is refused before the checks, which may take minutes. */
function givenBase({ name, request }: Branch, bases: Bases): string | undefined {
  const base = request.base === undefined ? undefined : baseNamed(bases, request.base);
  if (request.base !== undefined && !base) {
    throw new DirectorError(`There is no branch named ${request.base}. Check the name of the base.`);
  }
  if (bases.refs.size > 1 && name !== (base ?? bases.trunks[0])) return base;
  throw new DirectorError(
    `You are on ${name}, which other branches go into. Switch to the branch that you want to finish.`,
  );
}

function askForBase({ name, user }: Branch, { refs, trunks }: Bases): Promise<string> {
  const names = [...new Set([...trunks, ...refs.keys()])].filter((one) => one !== name).slice(0, MOST_OFFERED);
  const choices = Object.fromEntries(names.map((one) => [one, one]));
  return user.choose({ topic: 'base', message: `Which branch does ${name} go into?`, choices, noDefault: true });
}
