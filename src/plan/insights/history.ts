import { count } from '../words';

/** What is known of when work happened, as plain JSON. Times are in milliseconds since 1970, and tasks go by key. */
export interface History {
  /** When each task was finished. One that was already done when the history began is left out. */
  readonly finished: Readonly<Record<string, number>>;
  /** When the file of each unfinished task was last saved with a change. */
  readonly written: Readonly<Record<string, number>>;
  /** The builds of unfinished tasks, and when each last moved. */
  readonly builds: Readonly<Record<string, { readonly at: number; readonly live: boolean }>>;
}

export const NO_HISTORY: History = { finished: {}, written: {}, builds: {} };

export const DAY_MS = 24 * 60 * 60 * 1000;

/** A number of days as people would round it. */
export function spanWords(days: number): string {
  if (days < 14) return count(days, 'day');
  return days < 63 ? count(Math.round(days / 7), 'week') : count(Math.round(days / 30.4), 'month');
}
