/** The shared remote, as several machines use it: one branch that only moves forward, and claims beside it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { DirectorError } from '../../plan/error';
import { listed } from '../../plan/words';
import { oneAtATime } from '../one-at-a-time';
import type { GitResult, Repository } from './repository';
import { ANONYMOUS, carryOver } from './trees';

export const CLAIMS = 'refs/director/claims/';
const NETWORK = { timeout: 120_000 };
const RETRY_AFTER_MS = [200, 2000, 10_000];
const PUSH = ['push', '--porcelain', '--no-follow-tags'];
const MOST_LOST_RACES = 3;

const RACE =
  /^\[rejected\]|cannot lock|failed to (?:update|lock|delete)|incorrect old value|already exists|does not exist/;
/** GitHub words its outages as rejections. */
const OUTAGE = /^\[remote failure\]|\((?:failure|failed|internal server error|unpacker error)\)$/i;

type Outcome = 'pushed' | 'overtaken' | 'refused';

/** What `git push --porcelain` says of a ref that it could not push. `undefined` if the remote gave no verdict. */
export function readRejection(out: string): Exclude<Outcome, 'pushed'> | undefined {
  const reason = /^!\t.*\t(.*)$/m.exec(out)?.[1];
  if (reason === undefined || OUTAGE.test(reason)) return undefined;
  return RACE.test(reason) ? 'overtaken' : 'refused';
}

export class Remote {
  /** Two fetches at once would trip over each other's refs. */
  private readonly inTurn = oneAtATime();
  private tip: string | undefined;
  /** Pushes that were overtaken since the branch last moved. A lock left on the remote looks just like a race. */
  private lostRaces = 0;
  /** The remote's own words for why it last turned a push down. */
  lastRefusal: string | undefined;

  constructor(
    private readonly repository: Repository,
    readonly name: string,
    readonly branch: string,
  ) {}

  /** Fetches the branch and the claims. Gives the branch's commit, if the remote has one. */
  async fetch(): Promise<string | undefined> {
    const tracking = `refs/remotes/${this.name}/${this.branch}`;
    // A pattern, unlike a name, may match nothing.
    const specs = [`+refs/heads/${this.branch}*:${tracking}*`, `+${CLAIMS}*:${CLAIMS}*`];
    const fetch = ['fetch', '--quiet', '--prune', '--no-tags', '--no-write-fetch-head', '--', this.name, ...specs];
    const result = await this.reach(fetch);
    if (!result.ok) throw this.unreachable(result);
    const tip = (await this.repository.attempt(['rev-parse', '--verify', '--quiet', tracking])).out || undefined;
    if (tip === this.tip) return tip;
    await this.assertNothingWasWithdrawn(tracking);
    [this.tip, this.lostRaces] = [tip, 0];
    return tip;
  }

  /** Never forces. `overtaken`: someone else pushed first. `refused`: the remote does not take this from us. */
  async push(commit: string, branch = this.branch): Promise<Outcome> {
    const result = await this.reach([...PUSH, '--', this.name, `${commit}:refs/heads/${branch}`]);
    const outcome = this.outcome(result);
    if (outcome === 'overtaken' && branch === this.branch && ++this.lostRaces >= MOST_LOST_RACES)
      throw this.unreachable(result);
    return outcome;
  }

  /** Sets a claim, or deletes it, only if it is still as `from`. False if someone else got there first. */
  async swap(ref: string, from: string | undefined, to: string | undefined): Promise<boolean> {
    const lease = `--force-with-lease=${ref}:${from ?? ''}`;
    const result = await this.reach([...PUSH, '--no-verify', lease, '--', this.name, `${to ?? ''}:${ref}`]);
    const outcome = this.outcome(result);
    if (outcome === 'refused') {
      const message = `"${this.name}" does not accept Director's claims. Allow refs under refs/director/ there, or build without sharing.`;
      throw new DirectorError(message, { details: result.errors });
    }
    if (outcome === 'pushed') await this.repository.attempt(['update-ref', ...(to ? [ref, to] : ['-d', ref])]);
    return outcome === 'pushed';
  }

  private outcome(result: GitResult): Outcome {
    const outcome = result.ok ? 'pushed' : readRejection(result.out);
    if (!outcome) throw this.unreachable(result);
    if (outcome === 'refused') this.lastRefusal = `${result.errors}\n${result.out}`.trim();
    return outcome;
  }

  /** After a forced push, commits that were taken off the remote would pass for the user's own, and be pushed again. */
  private async assertNothingWasWithdrawn(tracking: string): Promise<void> {
    const { repository } = this;
    const { out: shared } = await repository.attempt([
      'merge-base',
      '--fork-point',
      tracking,
      `refs/heads/${this.branch}`,
    ]);
    if (!shared || (await repository.attempt(['merge-base', '--is-ancestor', shared, tracking])).ok) return;
    throw new DirectorError(
      `Someone has taken saves off "${this.name}" that you still have. The details say how to follow. Then resume.`,
      {
        details: `To drop them here too: git pull --rebase ${this.name} ${this.branch}\nTo put them back: git pull --no-rebase ${this.name} ${this.branch}, then git push`,
      },
    );
  }

  /** Tries again where the remote gave no verdict, as a dropped connection should not stop a night's work. */
  private reach(args: readonly string[]): Promise<GitResult> {
    return this.inTurn(async () => {
      let result = await this.repository.attempt(args, NETWORK);
      for (const wait of RETRY_AFTER_MS) {
        if (result.ok || result.code === null || readRejection(result.out)) break;
        await sleep(wait);
        result = await this.repository.attempt(args, NETWORK);
      }
      return result;
    });
  }

  private unreachable({ errors, out }: GitResult): DirectorError {
    return new DirectorError(`Director could not exchange work with "${this.name}". See the details, then resume.`, {
      details: `${errors}\n${out}`.trim() || 'It did not answer within two minutes.',
    });
  }
}

/** The commits that `head` has beyond `onto`, made again on top of it. Those that are there already drop out. */
export async function replay(repository: Repository, head: string, onto: string): Promise<string> {
  const own = await repository.run(['rev-list', '--reverse', '--topo-order', '--parents', `${onto}..${head}`]);
  // Not as trailers: a squashed pull request has them in the middle of its message.
  const saves = ['log', '--no-show-signature', '--format=%B', `${head}..${onto}`, '--'];
  const arrived: string[] = own ? ((await repository.run(saves)).match(/^Director-Save: .*/gm) ?? []) : [];
  const signing = await repository.signingFlags();
  let tip = onto;
  for (const [commit = '', parent, merged] of own.split('\n').flatMap((line) => (line ? [line.split(' ')] : []))) {
    if (!parent || merged) throw new DirectorError(`Your history and the shared one have parted ways. ${PULL}`);
    const shown = await repository.run([
      'show',
      '--no-patch',
      '--no-show-signature',
      '--format=%an%n%ae%n%aI%n%B',
      commit,
    ]);
    const [name = '', email = '', date = '', ...message] = shown.split('\n');
    if (message.some((line) => arrived.includes(line))) continue;
    const [from, to, base] = [
      await repository.treeOf(parent),
      await repository.treeOf(commit),
      await repository.treeOf(tip),
    ];
    const { tree, conflicts } = await carryOver(repository, { from, to, onto: base });
    if (conflicts.length > 0)
      throw new DirectorError(`Your saves and the shared ones change the same lines, in ${listed(conflicts)}. ${PULL}`);
    if (tree === base) continue;
    const env = { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: date };
    tip = await repository.run(['commit-tree', ...signing, '-p', tip, tree], {
      env,
      input: message.join('\n'),
    });
  }
  return tip;
}

const PULL = 'Pull in Source Control to combine them, then resume.';

/** A commit with nothing in it but a message. */
export async function noteCommit(repository: Repository, message: string): Promise<string> {
  return repository.run([...ANONYMOUS, 'commit-tree', '--no-gpg-sign', await repository.treeOf(undefined)], {
    input: message,
  });
}
