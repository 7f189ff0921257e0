import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { explain, type Notice } from '../plan/error';
import { isWithin, LOCAL_FOLDER } from '../plan/layout';
import { isMet } from '../plan/model';
import { isDispatching, readBatch } from '../project/batch';
import { isGoingOn, readConversations } from '../project/conversations';
import { Disk } from '../project/disk';
import { FolderWatcher } from '../project/folder-watcher';
import { isChanging } from '../project/journal';
import { settlePlan } from '../project/lock';
import { oneAtATime } from '../project/one-at-a-time';
import { PlanReader } from '../project/plan-reader';
import { hasPlan, Project } from '../project/project';
import { isLive, isOpen, readRuns, type Run } from '../project/runs/record';
import { Slices } from '../project/slices';
import { waitingProposals } from '../workflows/review/waiting';
import { buildWords } from '../workflows/standing';

const SETTLE_MS = 25;
const RUN_POLL_MS = 1000;
const SWEEP_MIN_MS = 3000;
/** Sweeps of a large plan are spaced out to take no more than this share of the time. */
const SWEEP_SHARE = 0.005;

/** A workspace folder's plan, kept up to date with the disk. */
export class LiveProject implements vscode.Disposable {
  /** `undefined` while the folder has no plan, or has one that is refused as a whole. */
  project: Project | undefined;
  refusal: Notice | undefined;
  /** The ids of the proposals that wait for the user. */
  proposals: readonly string[] = [];

  /** Settles once the plan has been read for the first time. */
  readonly opened: Promise<void>;

  private readonly reader = new PlanReader();
  private readonly inTurn = oneAtATime();
  private readonly watcher: FolderWatcher;
  private readonly timers = new Map<'update' | 'sweep', NodeJS.Timeout>();
  private isStale = true;
  private localState = '';
  private disposed = false;

  constructor(
    readonly folder: vscode.WorkspaceFolder,
    private readonly onChange: () => void,
  ) {
    // Loading the extension has already taken this turn.
    this.opened = nextTurn().then(() => this.update());
    this.watcher = new FolderWatcher(this.root, (path) => this.hear(path), this.opened);
    this.later('sweep', SWEEP_MIN_MS, () => void this.sweep());
  }

  get root(): string {
    return this.folder.uri.fsPath;
  }

  /** Looks at the disk now, for when an event may have been missed or cannot be waited for. */
  async sweep(): Promise<void> {
    const began = Date.now();
    await this.watcher.sweep();
    await this.update();
    this.sweepAgain(Math.max(SWEEP_MIN_MS, (Date.now() - began) / SWEEP_SHARE));
  }

  /** For when another folder, which this plan may need something from, has changed. */
  lookAround(): void {
    if (this.project?.neighbours.sightings.size) this.later('update', SETTLE_MS, () => void this.update());
  }

  dispose(): void {
    this.disposed = true;
    this.watcher.close();
    this.timers.forEach(clearTimeout);
  }

  private sweepAgain(delay: number): void {
    this.later('sweep', delay, () => (vscode.window.state.focused ? void this.sweep() : this.sweepAgain(delay)));
  }

  private hear(path: string): void {
    if (!isWithin(LOCAL_FOLDER, path)) {
      this.reader.forget(path);
      this.isStale = true;
    }
    this.later('update', SETTLE_MS, () => void this.update());
  }

  private update(): Promise<void> {
    return this.inTurn(() => this.catchUp(new Slices()));
  }

  private async catchUp(slices: Slices): Promise<void> {
    while (this.isStale && !this.disposed && !isChanging(this.root) && !this.readAhead(slices)) await slices.pause();
    if (this.disposed) return;
    if (isChanging(this.root)) {
      this.later('update', 4 * SETTLE_MS, () => void this.update());
      return;
    }
    if (vscode.workspace.isTrusted) settlePlan(this.root).catch(() => undefined);
    const runs = readRuns(this.root, new Disk(this.root));
    const batch = readBatch(this.root);
    const hasDispatcher = isDispatching(batch);
    // A process that dies leaves no trace on disk.
    if (runs.some(isOpen) || hasDispatcher) this.later('update', RUN_POLL_MS, () => void this.update());
    this.proposals = waitingProposals(this.root).map(({ id }) => id);
    const talks = readConversations(this.root).map((one) => [one.proposal, one.news.length, isGoingOn(one)]);
    const localState = JSON.stringify([
      runs.map(visibleState),
      this.proposals,
      talks,
      { ...batch, spent: undefined },
      hasDispatcher,
    ]);
    if (!this.isStale && localState === this.localState && !this.project?.neighbours.haveChanged()) return;
    [this.isStale, this.localState] = [false, localState];
    [this.project, this.refusal] = await this.load(slices);
    this.onChange();
  }

  /** True once there is nothing left to read. */
  private readAhead({ isTimeUp }: Slices): boolean {
    try {
      return this.reader.readAhead(new Disk(this.root), isTimeUp);
    } catch {
      // Loading meets the same failure, and shows it.
      return true;
    }
  }

  private async load(slices: Slices): Promise<[Project | undefined, Notice | undefined]> {
    try {
      if (!hasPlan(this.root)) return [undefined, undefined];
      const project = new Project(this.root, new Disk(this.root), this.reader);
      // Every view asks for these, and the first to do so would work them all out in one go.
      const { goals, needs } = project.plan;
      const known = new Set(this.project?.plan.goals);
      await slices.each(
        goals.flatMap((goal) => (known.has(goal) ? [] : goal.steps)),
        (step) => {
          for (const item of [step, ...step.tasks]) if (!isMet(item)) needs.get(item);
        },
      );
      await slices.each([() => project.problems, () => project.ready()], (workOut) => workOut());
      return [project, undefined];
    } catch (error) {
      return [undefined, explain(error)];
    }
  }

  private later(name: 'update' | 'sweep', delay: number, action: () => void): void {
    clearTimeout(this.timers.get(name));
    if (!this.disposed) this.timers.set(name, setTimeout(action, delay));
  }
}

/** Hooks touch a run's record all the time, and redrawing for each would close the user's tooltips. */
function visibleState(run: Run): unknown {
  const { agentSince, size } = run.worktree ?? {};
  return [run.id, run.phase, run.aside, run.notes.length, agentSince, size, buildWords({ run, live: isLive(run) })];
}
