/** What a project's history knows about its plan. */
import type { Plan, Task } from '../plan/model';
import { lineageOf, livesOf, taskFinder, type Life, type Lineage, type Version } from '../plan/overview/lineage';
import { standingSaves, type Save } from './git/history';
import { InertRepository } from './git/inert';
import { historyIfAny, type Repository } from './git/repository';
import { planVersions } from './git/versions';

/** What git has to be asked for. */
export interface PlanLog {
  readonly repository: Repository;
  readonly head: string;
  readonly versions: readonly Version[];
  /** Director's saves that still stand, newest first. */
  readonly saves: readonly Save[];
}

export interface Past extends PlanLog {
  readonly lineage: Lineage;
  readonly lives: ReadonlyMap<Task, Life>;
  /** The standing saves of each task, newest first. */
  readonly savesByTask: ReadonlyMap<Task, readonly Save[]>;
}

/** A view asks again after every edit, and the answer changes only with a new save. */
const logs = new Map<string, PlanLog>();
const lineages = new WeakMap<PlanLog['versions'], Lineage>();

/** `undefined` for a project without a history. */
export async function readPlanLog(root: string): Promise<PlanLog | undefined> {
  const opened = await historyIfAny(root);
  const repository = opened && new InertRepository(opened);
  const head = await repository?.head();
  if (!repository || !head) return undefined;
  let log = logs.get(root);
  if (log?.head !== head) {
    const [versions, saves] = await Promise.all([planVersions(repository, head), standingSaves(repository)]);
    logs.set(root, (log = { repository, head, versions, saves }));
  }
  return { ...log, repository };
}

export async function readPast(root: string, plan: Plan): Promise<Past | undefined> {
  const log = await readPlanLog(root);
  if (!log) return undefined;
  const lineage = lineages.get(log.versions) ?? lineageOf(log.versions);
  lineages.set(log.versions, lineage);
  const lives = livesOf(plan, lineage);
  const findTask = log.saves.length > 0 ? taskFinder(plan, lives) : undefined;
  const savesByTask = new Map<Task, Save[]>();
  for (const save of log.saves) {
    const task = save.task && findTask?.(save.task.key);
    if (task && !savesByTask.get(task)?.push(save)) savesByTask.set(task, [save]);
  }
  return { ...log, lineage, lives, savesByTask };
}
