/** Keeps a batch's agents busy until nothing more can go on without the user. All that it knows is in the records. */
import { explain, DirectorError, type Notice } from '../../plan/error';
import { isDispatching, loadBatch, readBatch, updateBatch, type Batch } from '../../project/batch';
import { Disk } from '../../project/disk';
import { markProcess } from '../../project/liveness';
import { withLock } from '../../project/lock';
import { oneAtATime } from '../../project/one-at-a-time';
import { Project } from '../../project/project';
import { isAgentRun, isLive, readRuns, type AgentRun } from '../../project/runs/record';
import { windUpAbandoned } from '../build/wind-up';
import { historyOf } from '../history';
import { assertIsUser } from '../user';
import { Base } from './base';
import { Claims, type OthersClaim } from './claims';
import { doJob, tidyAfter } from './job';
import { pauseBatch } from './orders';
import { takeTurn } from './schedule';
import { tasksIn } from './task-order';

const LOOK_EVERY_MS = 200;
/** For what no record announces: edits to the plan, and other machines. */
const TURN_EVERY_MS = 3000;
const FIRST_WAIT_MS = 15_000;
const LONGEST_WAIT_MS = 30 * 60_000;
/** Together about six hours, which outlasts a subscription's limit. */
const MOST_WAITS = 18;

export interface Dispatch {
  readonly cliScript: string;
  /** Stops the batch, as the user's own Stop would. */
  readonly signal: AbortSignal;
  /** Called when the records have changed. */
  readonly onChange: () => void;
  readonly onActivity: (run: string, doing: string) => void;
}

export async function dispatch(root: string, options: Dispatch): Promise<void> {
  assertIsUser('start agents');
  await windUpAbandoned(root);
  const batch = await updateBatch(root, (now) => {
    if (isDispatching(now) && now.dispatcher?.pid !== process.pid)
      throw new DirectorError('Agents are already building here. See them with "director agents".');
    const [builder] = readRuns(root, new Disk(root)).filter((run) => !run.worktree && isLive(run));
    if (builder)
      throw new DirectorError(`"${builder.task.title}" is being built here. Let it finish, or stop it first.`);
    return { dispatcher: markProcess(process.pid), halt: undefined, waitUntil: undefined };
  });
  const base = new Base(root, await historyOf(root), batch);
  await new Dispatcher(
    root,
    base,
    base.remote && (await Claims.open(root, base.repository, base.remote)),
    options,
  ).run();
  if (options.signal.aborted) await pauseBatch(root, true);
}

class Dispatcher {
  private readonly jobs = new Map<string, AbortController>();
  private readonly everything = new AbortController();
  private readonly landings = oneAtATime();
  private others: readonly OthersClaim[] = [];
  private waits = 0;
  private wake = (): void => undefined;

  constructor(
    private readonly root: string,
    private readonly base: Base,
    private readonly claims: Claims | undefined,
    private readonly options: Dispatch,
  ) {}

  /** Without its records nothing can go on, and no agent is left running unseen. */
  async run(): Promise<void> {
    try {
      await this.keepBusy();
    } catch (error) {
      this.everything.abort();
      while (this.jobs.size > 0) await this.rest();
      if (readBatch(this.root)) throw error;
      throw new DirectorError(
        "Director's records in .director/.local were deleted, so the agents were stopped. Build again to go on.",
      );
    }
  }

  private async keepBusy(): Promise<void> {
    const { root } = this;
    await this.orHalt(async () => {
      if (this.claims) await this.base.prepareBooks();
      await this.base.catchUp();
      for (const run of this.runs()) if (run.phase === 'done') await tidyAfter(root, run);
    });
    let [seen, turnedAt] = ['', 0];
    for (;;) {
      const [batch, runs] = [loadBatch(root), this.runs()];
      for (const { id, worktree } of runs) if (worktree.isStopping) this.jobs.get(id)?.abort();
      const state = JSON.stringify([
        batch,
        [...this.jobs.keys()],
        runs.map(({ id, phase, worktree }) => [id, phase === 'done', worktree.stage, worktree.hold]),
      ]);
      if (state !== seen || Date.now() >= turnedAt + TURN_EVERY_MS) {
        [seen, turnedAt] = [state, Date.now()];
        if (!batch.halt) await this.orHalt(() => this.exchange());
        const isOver = await this.turn();
        this.options.onChange();
        if (isOver) return;
      }
      await this.rest();
    }
  }

  private runs(): AgentRun[] {
    return readRuns(this.root, new Disk(this.root)).filter(isAgentRun);
  }

  private rest(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      setTimeout(resolve, LOOK_EVERY_MS);
    });
  }

  /** Starts what can start. Deciding to end happens under the lock, so that no order from the user is missed. */
  private async turn(): Promise<boolean> {
    const { root } = this;
    const started = await withLock(root, async () => {
      const [batch, project] = [loadBatch(root), new Project(root)];
      const building = this.others.filter(({ isBuilding }) => isBuilding).map(({ slugPath }) => slugPath);
      const turn = { busy: new Set(this.jobs.keys()), building, prefix: this.base.repository.prefix };
      const isAborted = this.options.signal.aborted || this.everything.signal.aborted;
      const mayGoOn = !isAborted && isWorthWaiting(project, batch, building);
      const ids = isAborted ? [] : ((await this.orHalt(() => takeTurn(project, batch, turn))) ?? []);
      if (ids.length + this.jobs.size > 0 || mayGoOn) return ids;
      await this.orHalt(() => this.settleClaims());
      await updateBatch(root, () => ({ dispatcher: undefined, waitUntil: undefined }));
      return undefined;
    });
    for (const id of started ?? []) this.start(id);
    return started === undefined;
  }

  private start(id: string): void {
    const { root, base, claims, options } = this;
    const own = new AbortController();
    this.jobs.set(id, own);
    const job = doJob(
      {
        ...{ root, base, claims, cliScript: options.cliScript },
        signal: AbortSignal.any([own.signal, options.signal, this.everything.signal]),
        inTurn: (landing) => {
          // Its agent's place is free.
          this.wake();
          return this.landings(landing);
        },
        onActivity: (doing) => {
          this.waits = 0;
          options.onActivity(id, doing);
        },
        onLimit: () => void this.orHalt(() => this.waitOutLimit(undefined)),
        onTrouble: (cause, news) => (cause === 'limit' ? this.waitOutLimit(news) : this.halt(news, cause === 'login')),
      },
      id,
    );
    void this.orHalt(() => job).finally(() => {
      this.jobs.delete(id);
      this.wake();
    });
  }

  /** Hears what other machines have landed and claimed, and keeps our own claims fresh. */
  private async exchange(): Promise<void> {
    if (!this.claims) return this.base.assertIsCheckedOut();
    await this.base.catchUp();
    await this.settleClaims();
    this.others = await this.claims.ofOthers();
    const elsewhere = this.others.map(({ slugPath, why }) => ({ slugPath, why }));
    await updateBatch(this.root, () => ({ elsewhere }));
  }

  private async settleClaims(): Promise<void> {
    if (!this.claims) return;
    await this.claims.releaseAllBut(() => new Set(this.runs().map(({ task }) => task.slugPath)));
    const runs = this.runs();
    for (const { task, phase, worktree } of runs) {
      const isBusy = runs.some((one) => one.task.key === task.key && (this.jobs.has(one.id) || !one.worktree.hold));
      // A job takes its own first claim.
      if (phase !== 'done' && worktree.state !== 'none')
        await this.claims.hold(task.slugPath, isBusy ? 'building' : 'needs-user');
    }
  }

  /** `news` is given once an agent has given up, and not while Claude Code is still trying by itself. */
  private async waitOutLimit(news: Notice | undefined): Promise<void> {
    if ((loadBatch(this.root).waitUntil ?? 0) > Date.now()) return;
    if (news && ++this.waits > MOST_WAITS) return this.halt(news, false);
    const waitUntil = Date.now() + Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** Math.max(0, this.waits - 1));
    await updateBatch(this.root, () => ({ waitUntil }));
  }

  private async halt(news: Notice, atOnce: boolean): Promise<void> {
    if (atOnce) this.everything.abort();
    await updateBatch(this.root, ({ halt }) => ({ halt: halt ?? news }));
  }

  private async orHalt<Result>(action: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await action();
    } catch (error) {
      // If even that cannot be recorded, the agents are stopped rather than left to run unseen.
      await this.halt(explain(error), false).catch(() => this.everything.abort());
      return undefined;
    }
  }
}

/** True if work may still become possible without the user: when a limit has passed, or another machine has landed. */
function isWorthWaiting({ plan }: Project, batch: Batch, building: readonly string[]): boolean {
  if (batch.halt || batch.isPaused) return false;
  const isLimited = (batch.waitUntil ?? 0) > Date.now();
  return tasksIn(plan, batch.scope).some(({ done, slugPath }) => !done && (isLimited || building.includes(slugPath)));
}
