/** What the dates of a project say about the work that is left. */
import { childrenOf, type Item, type Plan, type Task } from '../model';
import { dateOf } from '../words';
import { DAY_MS, type History } from './history';
import { totalWeight } from './schedule';

export const STALE_DAYS = 14;
export const PACE_DAYS = 60;
const ENOUGH = { tasks: 5, days: 3 };

export interface Stale {
  readonly task: Task;
  readonly days: number;
}

/** Ready tasks where nothing has moved for two weeks: not the task, its build, its step or anything it needed. */
export function staleWork(plan: Plan, ready: readonly Task[], history: History, now: Date): Stale[] {
  const lastFinish = new Map<Item, number>();
  const lastOf = (items: readonly Item[]): number => items.reduce((last, item) => Math.max(last, finishIn(item)), 0);
  const finishIn = (item: Item): number => {
    if (item.kind === 'task') return history.finished[item.key] ?? 0;
    const time = lastFinish.get(item) ?? lastOf(childrenOf(item));
    lastFinish.set(item, time);
    return time;
  };
  return ready
    .flatMap((task) => {
      const needed = [task, task.step].flatMap((owner) => plan.needs.get(owner)).map(({ target }) => target);
      const own = Math.max(history.written[task.key] ?? 0, history.builds[task.key]?.at ?? 0);
      // Without a date of its own, a task may have been added a minute ago.
      const days = own && Math.floor((now.getTime() - Math.max(own, lastOf([task.step, ...needed]))) / DAY_MS);
      return days >= STALE_DAYS ? { task, days } : [];
    })
    .sort((a, b) => b.days - a.days || a.task.order - b.task.order);
}

export interface Forecast {
  readonly days: number;
  /** `YYYY-MM-DD`, local time. */
  readonly date: string;
  readonly pointsLeft: number;
  /** The pace it rests on: this much was finished in this many days, up to now. */
  readonly pace: { readonly tasks: number; readonly points: number; readonly days: number };
}

/** `undefined` unless the last two months saw five tasks finished, on three different days. */
export function forecastOf(plan: Plan, history: History, now: Date): Forecast | undefined {
  const ageOf = (task: Task): number => (now.getTime() - (history.finished[task.key] ?? -Infinity)) / DAY_MS;
  const recent = plan.tasks.filter((task) => task.done && ageOf(task) >= 0 && ageOf(task) <= PACE_DAYS);
  const activeDays = new Set(recent.map((task) => new Date(history.finished[task.key] ?? 0).toDateString()));
  const pointsLeft = totalWeight(plan.tasks.filter(({ done }) => !done));
  if (pointsLeft === 0 || recent.length < ENOUGH.tasks || activeDays.size < ENOUGH.days) return undefined;

  const span = Math.floor(recent.reduce((oldest, task) => Math.max(oldest, ageOf(task)), 0)) + 1;
  const pace = { tasks: recent.length, points: totalWeight(recent), days: span };
  const days = Math.ceil((pointsLeft * span) / pace.points);
  return { days, date: dateOf(new Date(now.getTime() + days * DAY_MS)), pointsLeft, pace };
}
