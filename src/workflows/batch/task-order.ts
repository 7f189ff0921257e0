/** Which tasks a batch is for, and which of them go next. */
import { findBySlugPath, recall } from '../../plan/find';
import { scheduleOf } from '../../plan/insights/schedule';
import { tasksOf, type Item, type Plan, type Task } from '../../plan/model';
import { heldBy, isReady, needsElsewhereOf, priorityOf, unmetNeeds } from '../../plan/readiness';
import { firstOverlap } from '../../plan/touches';
import { isGuess, nameOf, waitingWords } from '../../plan/words';
import type { Batch } from '../../project/batch';
import type { Project } from '../../project/project';
import type { AgentRun } from '../../project/runs/record';

/** Done ones too. Tasks that are added to its goal or step meanwhile join the batch. */
export function tasksIn(plan: Plan, scope: Batch['scope']): readonly Task[] {
  if (!scope) return plan.tasks;
  const items: readonly Item[] = { goal: plan.goals, step: plan.steps, task: plan.tasks }[scope.kind];
  const item = items.find(({ key }) => key === scope.key) ?? findBySlugPath(items, scope.slugPath);
  return item ? tasksOf(item) : [];
}

/** The unfinished ones, the start of the longest chain first. So each comes after all that it needs. */
export function inBuildOrder(plan: Plan, tasks: readonly Task[]): Task[] {
  const { ahead } = scheduleOf(plan);
  const chain = (task: Task): number => ahead.get(task) ?? 0;
  return tasks
    .filter(({ done }) => !done)
    .sort((a, b) => chain(b) - chain(a) || priorityOf(a) - priorityOf(b) || a.order - b.order);
}

/** The tasks that a batch can get to, in order, and why it cannot get to the others. */
export function reachable(project: Project, tasks: readonly Task[]): { order: Task[]; leftOut: Map<Task, string> } {
  const { plan } = project;
  const order = new Set<Task>();
  const leftOut = new Map<Task, string>();
  const covered = new Set<Item>();
  const isCovered = (item: Item): boolean =>
    covered.has(item) || (tasksOf(item).every((one) => one.done || order.has(one)) && Boolean(covered.add(item)));
  for (const task of inBuildOrder(plan, tasks)) {
    const missing = unmetNeeds(plan, task).find(({ target }) => !isCovered(target));
    if (isBegunHere(project, task)) leftOut.set(task, BEGUN_HERE);
    else if (heldBy(plan, task) || needsElsewhereOf(plan, task).some(({ isMet }) => !isMet))
      leftOut.set(task, waitingWords(plan, task) ?? '');
    else if (missing)
      leftOut.set(task, `${isGuess(missing) ? 'probably needs' : 'needs'} ${nameOf(missing.target)} first`);
    else order.add(task);
  }
  return { order: [...order], leftOut };
}

const BEGUN_HERE = 'has unfinished work in your own folder, so continue it there';

function isBegunHere(project: Project, task: Task): boolean {
  const run = project.runOf(task)?.run;
  return run !== undefined && !run.worktree && (run.left.length > 0 || run.aside !== undefined);
}

/** The files that a task under way may be changing. */
export interface Footprint {
  readonly task: Task;
  readonly globs: readonly string[];
}

export function footprintOf(task: Task, run?: AgentRun): Footprint {
  return { task, globs: [...(task.source.settings.touches ?? []), ...(run?.worktree.reserved ?? [])] };
}

export function footprints({ plan }: Project, runs: readonly AgentRun[]): Footprint[] {
  return runs.flatMap((run) => {
    const task = recall(plan, run.task);
    return task ? footprintOf(task, run) : [];
  });
}

/** Another task under way that could change the same files. */
export function collision(mine: Footprint, others: readonly Footprint[]): Footprint | undefined {
  return others.find(({ task, globs }) => task !== mine.task && firstOverlap(mine.globs, globs) !== undefined);
}

/** Past this many rounds the order is a guess anyway, and comparing the files of every pair of tasks would be slow. */
const ROUNDS_KEPT_APART = 50;

/**
 * The order in which the agents would start these tasks, if all took equally long. Unlike the build order, it has a task
 * that is ready take a free agent while a more urgent one waits. `tasks` are the `reachable` ones.
 */
export function inStartOrder(project: Project, tasks: readonly Task[], agents: number): Task[] {
  const { plan } = project;
  const rounds: Footprint[][] = [];
  const endOf = new Map<Item, number>();
  const end = (item: Item): number => {
    const known = endOf.get(item) ?? tasksOf(item).reduce((last, one) => Math.max(last, endOf.get(one) ?? 0), 0);
    endOf.set(item, known);
    return known;
  };
  const isResumed = (task: Task): boolean => project.runOf(task)?.run.worktree !== undefined && isReady(plan, task);
  let firstFree = 0;
  for (const task of new Set([...tasks.filter(isResumed), ...tasks])) {
    const mine = footprintOf(task);
    const isFull = (at: number): boolean => (rounds[at]?.length ?? 0) >= agents;
    while (isFull(firstFree)) firstFree++;
    let at = unmetNeeds(plan, task).reduce((first, { target }) => Math.max(first, end(target)), firstFree);
    while (isFull(at) || (at < ROUNDS_KEPT_APART && collision(mine, rounds[at] ?? []))) at++;
    (rounds[at] ??= []).push(mine);
    endOf.set(task, at + 1);
  }
  return rounds.flat().map(({ task }) => task);
}

/** Why a task that no agent has begun cannot begin now. */
export function whyNotNow(
  project: Project,
  batch: Batch,
  task: Task,
  underWay: readonly Footprint[],
): string | undefined {
  const { plan } = project;
  if (!isReady(plan, task)) return waitingWords(plan, task);
  if (isBegunHere(project, task)) return BEGUN_HERE;
  if (batch.discarded.includes(task.key)) return 'was discarded, and waits for the next build';
  const claimed = batch.elsewhere.find(({ slugPath }) => slugPath === task.slugPath);
  if (claimed) return claimed.why;
  const other = collision(footprintOf(task), underWay);
  return other && `changes the same files as "${other.task.title}"`;
}
