/** Keeps two machines from building one task. A claim is a ref on the remote, whose commit names an owner and an expiry. */
import { createHash } from 'node:crypto';
import os from 'node:os';
import * as z from 'zod/mini';
import { LOCAL_FOLDER } from '../../plan/layout';
import { oneLine, shorten } from '../../plan/words';
import { Disk } from '../../project/disk';
import { newId } from '../../project/git/history';
import { CLAIMS, noteCommit, type Remote } from '../../project/git/remote';
import type { Repository } from '../../project/git/repository';
import { localStamp, parseJson, readLocal, writeLocalFile } from '../../project/local';
import { oneAtATime } from '../../project/one-at-a-time';
import { halting } from './base';

const MOST_TRIES = 3;
const MINUTE = 60_000;
/** Work that waits for a person keeps its claim for longer than work that a dead machine may have left. */
const LASTS = { building: 30 * MINUTE, 'needs-user': 24 * 60 * MINUTE, offered: 7 * 24 * 60 * MINUTE } as const;
const WHY = {
  building: 'is being built on',
  'needs-user': 'needs someone on',
  offered: 'waits in a pull request from',
};

const CLAIM = z.lazy(() =>
  z.object({
    task: z.string(),
    owner: z.string(),
    machine: z.string(),
    state: z.enum(['building', 'needs-user', 'offered']),
    expires: z.iso.datetime(),
  }),
);
type Claim = z.infer<typeof CLAIM>;

export interface OthersClaim {
  readonly slugPath: string;
  readonly why: string;
  readonly isBuilding: boolean;
}

export class Claims {
  private readonly inTurn = oneAtATime();

  private constructor(
    private readonly repository: Repository,
    private readonly remote: Remote,
    private readonly owner: string,
  ) {}

  /** The owner is this clone, so that it knows its claims again after a crash. */
  static async open(root: string, repository: Repository, remote: Remote): Promise<Claims> {
    const stored = readLocal(
      root,
      new Disk(root),
      `${LOCAL_FOLDER}/owner.json`,
      z.object({ stamp: z.string(), id: z.string() }),
    );
    const id = stored?.id ?? newId();
    if (!stored) await writeLocalFile(root, 'owner.json', JSON.stringify({ stamp: localStamp(root), id }));
    return new Claims(repository, remote, id);
  }

  /** As of the last fetch. */
  async ofOthers(): Promise<OthersClaim[]> {
    return [...(await this.read()).entries()].flatMap(([ref, { claim }]) => {
      if (!claim || !this.isOthers(claim) || ref !== this.refOf(claim.task)) return [];
      const why = `${WHY[claim.state]} ${shorten(oneLine(claim.machine), 60)}`;
      return { slugPath: claim.task, why, isBuilding: claim.state === 'building' };
    });
  }

  /** Takes a claim, or renews it once a third of its time has gone. False if it is another machine's. */
  hold(task: string, state: Claim['state']): Promise<boolean> {
    return this.inTurn(() =>
      halting(async () => {
        for (let tries = 0; tries < MOST_TRIES; tries++) {
          const isHeld = await this.tryToHold(task, state);
          if (isHeld !== undefined) return isHeld;
          await this.remote.fetch();
        }
        return false;
      }),
    );
  }

  /** Gives up this clone's claims, except those on `kept` and those whose work waits in a pull request. */
  releaseAllBut(kept: () => ReadonlySet<string>): Promise<void> {
    return this.inTurn(() =>
      halting(async () => {
        for (const [ref, { commit, claim }] of await this.read()) {
          if (claim?.owner !== this.owner || kept().has(claim.task)) continue;
          if (claim.state !== 'offered' || hasExpired(claim)) await this.remote.swap(ref, commit, undefined);
        }
      }),
    );
  }

  /** `undefined` if the claim is no longer as it was when last fetched. */
  private async tryToHold(task: string, state: Claim['state']): Promise<boolean | undefined> {
    const ref = this.refOf(task);
    const { commit, claim } = (await this.read()).get(ref) ?? {};
    if (claim && this.isOthers(claim)) return false;
    const isSame = claim?.owner === this.owner && (claim.state === state || claim.state === 'offered');
    if (isSame && Date.parse(claim.expires) - Date.now() > (LASTS[state] * 2) / 3) return true;
    const expires = new Date(Date.now() + LASTS[state]).toISOString();
    const mine: Claim = { task, owner: this.owner, machine: os.hostname(), state, expires };
    return (await this.remote.swap(ref, commit, await noteCommit(this.repository, JSON.stringify(mine)))) || undefined;
  }

  private isOthers(claim: Claim): boolean {
    return claim.owner !== this.owner && !hasExpired(claim);
  }

  private refOf(task: string): string {
    return (
      CLAIMS +
      createHash('sha256')
        .update(this.repository.prefix + task)
        .digest('hex')
        .slice(0, 20)
    );
  }

  private async read(): Promise<Map<string, { commit: string; claim: Claim | undefined }>> {
    const lines = await this.repository.run(['for-each-ref', '--format=%(refname) %(objectname) %(subject)', CLAIMS]);
    return new Map(
      [...lines.matchAll(/^(\S+) (\S+) (.*)$/gm)].map(([, ref = '', commit = '', text = '']) => [
        ref,
        { commit, claim: parseJson(text, CLAIM) },
      ]),
    );
  }
}

function hasExpired({ expires }: Claim): boolean {
  return Date.parse(expires) < Date.now();
}
