import { networkOf } from '../graph/network';
import { countHeldUp } from '../graph/reach';
import type { Plan, Task } from '../model';
import { findCycles } from '../needs/cycles';
import { readyTasks } from '../readiness';
import type { History } from './history';
import { forecastOf, staleWork, type Forecast, type Stale } from './pace';
import { scheduleOf, totalWeight, tracksOf, type Schedule } from './schedule';

/** One more agent is not worth starting for this share of the time. */
const MOSTLY_IDLE = 0.25;

/** Work is weighed in points: 1 for a small task, 2 for a medium one and 4 for a large one. */
export interface Figures extends Schedule {
  /** Of the critical path, and of all the work that is not stuck. */
  readonly points: { readonly critical: number; readonly total: number };
  /** The ready tasks that others wait for, with how many do, directly or not. Most first. */
  readonly unlocks: readonly { readonly task: Task; readonly count: number }[];
  /** Ready tasks that are small, or are all that is left of a step. */
  readonly quickWins: readonly { readonly task: Task; readonly finishesStep: boolean; readonly unlocks: number }[];
  readonly tracks: readonly (readonly Task[])[];
  /** How many agents it takes to keep up with the critical path, and how many tasks are ready for them now. */
  readonly agents: { readonly helpful: number; readonly ready: number };
  readonly cycles: readonly (readonly Task[])[];
  readonly stale: readonly Stale[];
  readonly forecast: Forecast | undefined;
}

export function figuresOf(plan: Plan, history: History, now: Date): Figures {
  const schedule = scheduleOf(plan);
  const points = { critical: totalWeight(schedule.criticalPath), total: totalWeight([...schedule.slack.keys()]) };
  const ready = readyTasks(plan).filter(({ key }) => !history.builds[key]?.live);
  const ranking = byUnlocks(plan, ready);
  const quickWins = ranking.flatMap(({ task, count }) => {
    const { done, total } = task.step.progress;
    const finishesStep = done > 0 && done === total - 1;
    const isQuick = task.source.size === 'small' || (finishesStep && task.source.size !== 'large');
    return isQuick ? { task, finishesStep, unlocks: count } : [];
  });
  return {
    ...schedule,
    points,
    unlocks: ranking.filter(({ count }) => count > 0),
    quickWins,
    tracks: tracksOf(plan),
    agents: {
      helpful: points.critical && Math.ceil(points.total / points.critical - MOSTLY_IDLE),
      ready: ready.length,
    },
    cycles: findCycles(plan),
    stale: staleWork(plan, ready, history, now),
    forecast: schedule.stuck.length > 0 ? undefined : forecastOf(plan, history, now),
  };
}

function byUnlocks(plan: Plan, ready: readonly Task[]): { task: Task; count: number }[] {
  const network = networkOf(plan, 'unfinished');
  const counts = countHeldUp(
    network,
    ready.flatMap((task) => network.ends.get(task) ?? []),
  );
  return [...counts]
    .flatMap(([{ item: task }, count]) => (task.kind === 'task' ? { task, count } : []))
    .sort((a, b) => b.count - a.count);
}
