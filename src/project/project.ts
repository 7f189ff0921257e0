import fs from 'node:fs';
import path from 'node:path';
import type { Config } from '../plan/config';
import { DirectorError } from '../plan/error';
import { recall } from '../plan/find';
import { parseIdeas, type Idea } from '../plan/ideas';
import { conflictIn } from '../plan/item-file';
import { CONFIG_FILE, GAMEPLAN_FILE, IDEAS_FILE, PLAN_FOLDER, STATE_FILE, taskKey, VISION_FILE } from '../plan/layout';
import { outline } from '../plan/markdown';
import { itemsOf, type Flaw, type Item, type Plan, type Problem, type Task } from '../plan/model';
import { isReady, readyTasks } from '../plan/readiness';
import { layeredConfig, type Layer } from '../plan/settings-layers';
import { Disk, ifReadable, type Files } from './disk';
import { decodeText, encodingFlaw } from './encoding';
import { Neighbours } from './neighbours';
import { PlanReader } from './plan-reader';
import { isLive, isOpen, readRuns, type Run } from './runs/record';
import { readLayers } from './settings';

export type Status = 'done' | 'building' | 'ready' | 'waiting';

/** A build that is going on, or has stopped and can be continued. */
export interface Build {
  readonly run: Run;
  readonly live: boolean;
}

/** A project as it stood when each part was first asked for. Make a new one to see changes. */
export class Project {
  readonly neighbours: Neighbours;
  private loadedPlan: Plan | undefined;
  private loadedRuns: readonly Run[] | undefined;
  private loadedIdeas: readonly Idea[] | undefined;
  private loadedProblems: readonly Problem[] | undefined;
  private loadedReady: readonly Task[] | undefined;
  private unfinishedRuns: ReadonlyMap<Task, Build> | undefined;

  constructor(
    readonly root: string,
    readonly files: Files = new Disk(root),
    private readonly reader: PlanReader = new PlanReader(),
  ) {
    this.neighbours = new Neighbours(
      root,
      (other) => new Project(other, new Disk(other), new PlanReader('on-demand')).plan,
    );
  }

  get plan(): Plan {
    // Renaming the task's file does not get a builder its task done.
    const unearned = (): string[] => this.runs.flatMap((run) => (isOpen(run) && !run.worktree ? run.task.key : []));
    this.loadedPlan ??= this.reader.read(this.files, new Set(unearned()), this.neighbours.look);
    return this.loadedPlan;
  }

  get runs(): readonly Run[] {
    return (this.loadedRuns ??= readRuns(this.root, this.files));
  }

  get ideas(): readonly Idea[] {
    return (this.loadedIdeas ??= parseIdeas(this.text(IDEAS_FILE) ?? ''));
  }

  /** Throws while any layer is broken: guessing could mean skipping checks. */
  get layers(): readonly Layer[] {
    const layers = readLayers(this.files);
    const [broken] = layers.flatMap(({ source, flaw }) => (flaw ? { file: source, ...flaw } : []));
    if (broken) throw new DirectorError(describeProblem(broken));
    return layers;
  }

  get config(): Config {
    return layeredConfig(this.layers);
  }

  get problems(): readonly Problem[] {
    return (this.loadedProblems ??= this.findProblems());
  }

  /** The tasks that can be built now, the next one first. */
  ready(among?: readonly Task[]): Task[] {
    const ready = among ? readyTasks(this.plan, among) : (this.loadedReady ??= readyTasks(this.plan));
    return ready.filter((task) => !this.runOf(task)?.live);
  }

  /** Reads the plan now, for a caller that keeps the project around. */
  loaded(): this {
    this.loadedPlan = this.plan;
    return this;
  }

  /** The goal, step or task that a file describes. A task is found by either of its names. */
  itemAt(file: string): Item | undefined {
    const { goals, steps, tasks } = this.plan;
    const key = taskKey(file);
    return tasks.find((task) => task.key === key) ?? [...goals, ...steps].find((item) => item.file === file);
  }

  itemWithKey(key: string): Item | undefined {
    return itemsOf(this.plan).find((item) => item.key === key);
  }

  text(file: string): string | undefined {
    const bytes = this.files.read(file);
    return bytes && decodeText(bytes);
  }

  statusOf(task: Task): Status {
    if (task.done) return 'done';
    if (this.runOf(task)?.live) return 'building';
    return isReady(this.plan, task) ? 'ready' : 'waiting';
  }

  get builds(): ReadonlyMap<Task, Build> {
    return (this.unfinishedRuns ??= new Map(
      this.runs.flatMap((run) => {
        const task = run.phase === 'done' ? undefined : recall(this.plan, run.task);
        return task && !task.done ? [[task, { run, live: isLive(run) }] as const] : [];
      }),
    ));
  }

  runOf(task: Task): Build | undefined {
    return this.builds.get(task);
  }

  private findProblems(): Problem[] {
    const problems = new Map<string, Problem>();
    const report = (problem: Problem): void => void problems.set(describeProblem(problem), problem);
    for (const { from, source, flaw } of readLayers(this.files)) {
      if (!flaw) continue;
      const problem = { file: source, ...flaw };
      // A problem's file has to be in the project.
      report(
        from === 'project' || from === 'local'
          ? problem
          : { file: CONFIG_FILE, message: `In ${describeProblem(problem)}` },
      );
    }
    const flawIn = (bytes: Buffer = Buffer.alloc(0)): Flaw | undefined =>
      encodingFlaw(bytes) ?? conflictIn(outline(decodeText(bytes).split('\n')));
    for (const file of [VISION_FILE, GAMEPLAN_FILE, STATE_FILE, IDEAS_FILE]) {
      const flaw = ifReadable(
        () => flawIn(this.files.read(file)),
        (error) => report({ file: error.file, message: error.reason }),
      );
      if (flaw) report({ file, ...flaw });
    }
    this.plan.problems.forEach(report);
    return [...problems.values()];
  }
}

export function describeProblem({ file, line, message }: Flaw & Pick<Problem, 'file'>): string {
  return `${file}${line ? `:${line}` : ''}: ${message}`;
}

export function hasPlan(root: string): boolean {
  try {
    return fs.statSync(path.join(root, PLAN_FOLDER)).isDirectory();
  } catch {
    return false;
  }
}

/** The nearest folder, from `start` upward, that has a plan. */
export function findRoot(start: string): string | undefined {
  if (hasPlan(start)) return start;
  const parent = path.dirname(start);
  return parent === start ? undefined : findRoot(parent);
}
