/** The fastest way through the unfinished work, if any number of tasks could be built at once. */
import { networkOf, spread, tasksAt, type Point } from '../graph/network';
import type { Item, Plan, Task } from '../model';

const POINTS = { small: 1, medium: 2, large: 4 } as const;

/** A task without a size counts as medium. */
function weightOf(item: Item): number {
  return item.kind === 'task' ? POINTS[item.source.size ?? 'medium'] : 0;
}

export function totalWeight(tasks: readonly Task[]): number {
  return tasks.reduce((total, task) => total + weightOf(task), 0);
}

function inPlanOrder(a: Task, b: Task): number {
  return a.order - b.order;
}

export interface Schedule {
  readonly criticalPath: readonly Task[];
  /** The points by which each task can slip before the end does. Stuck tasks are left out. */
  readonly slack: ReadonlyMap<Task, number>;
  /** The points of the heaviest chain that begins with each task. Stuck tasks are left out. */
  readonly ahead: ReadonlyMap<Task, number>;
  /** Tasks that are the very last thing that two or more others wait for, with those others. */
  readonly bottlenecks: readonly { readonly task: Task; readonly waiting: readonly Task[] }[];
  /** Tasks in a cycle, or waiting for one. */
  readonly stuck: readonly Task[];
}

/** The earliest time of a point, the task that ends then, and whether another one does too. */
interface Moment {
  readonly time: number;
  readonly task: Task | undefined;
  readonly tied: boolean;
}

const OUTSET: Moment = { time: 0, task: undefined, tied: false };

function later(a: Moment, b: Moment): Moment {
  if (a.time !== b.time || !a.task || !b.task) return a.time > b.time ? a : b;
  return { ...(a.task.order < b.task.order ? a : b), tied: a.tied || b.tied || a.task !== b.task };
}

export function scheduleOf(plan: Plan): Schedule {
  const { points, ends } = networkOf(plan, 'unfinished');
  const stuck = spread(
    points.filter(({ loop }) => loop),
    'holdsUp',
  );
  const free = points.filter((point) => !stuck.has(point));
  const starts = new Array<Moment>(points.length).fill(OUTSET);
  const finishes = [...starts];
  const startOf = (task: Task): Moment => starts[ends.get(task)?.rank ?? -1] ?? OUTSET;
  for (const { rank, item, waitsFor } of free) {
    const start = waitsFor.reduce((last, next) => later(last, finishes[next.rank] ?? OUTSET), OUTSET);
    starts[rank] = start;
    finishes[rank] = item.kind === 'task' ? { time: start.time + weightOf(item), task: item, tied: false } : start;
  }
  const end = finishes.reduce(later, OUTSET);
  const criticalPath: Task[] = [];
  for (let { task } = end; task; { task } = startOf(task)) criticalPath.push(task);

  const tails = tailsOf(free, points.length);
  const slack = new Map<Task, number>();
  const ahead = new Map<Task, number>();
  const waitingFor = new Map<Task, Task[]>();
  for (const task of plan.tasks) {
    const point = ends.get(task);
    if (!point || stuck.has(point)) continue;
    const { time, task: last, tied } = startOf(task);
    ahead.set(task, tails[point.rank] ?? 0);
    slack.set(task, end.time - time - (tails[point.rank] ?? 0));
    if (last && !tied && !waitingFor.get(last)?.push(task)) waitingFor.set(last, [task]);
  }
  const bottlenecks = [...waitingFor]
    .flatMap(([task, waiting]) => (waiting.length > 1 ? { task, waiting } : []))
    .sort((a, b) => b.waiting.length - a.waiting.length || inPlanOrder(a.task, b.task));
  return { criticalPath: criticalPath.reverse(), slack, ahead, bottlenecks, stuck: tasksAt(stuck).sort(inPlanOrder) };
}

/** By rank, the weight of the heaviest chain that begins with each point. */
function tailsOf(free: readonly Point[], size: number): number[] {
  const tails = new Array<number>(size).fill(0);
  for (const { rank, item, holdsUp } of free.toReversed()) {
    tails[rank] = weightOf(item) + holdsUp.reduce((most, next) => Math.max(most, tails[next.rank] ?? 0), 0);
  }
  return tails;
}

/** Groups of unfinished tasks with no need between one group and another, the heaviest first. */
export function tracksOf(plan: Plan): Task[][] {
  const { ends } = networkOf(plan, 'unfinished');
  const placed = new Set<Task>();
  const tracks: { tasks: Task[]; weight: number }[] = [];
  for (const task of plan.tasks) {
    const point = ends.get(task);
    if (!point || placed.has(task)) continue;
    const tasks = tasksAt(spread([point], 'waitsFor', 'holdsUp')).sort(inPlanOrder);
    for (const member of tasks) placed.add(member);
    tracks.push({ tasks, weight: totalWeight(tasks) });
  }
  return tracks.sort((a, b) => b.weight - a.weight).map(({ tasks }) => tasks);
}
