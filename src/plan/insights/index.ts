import type { Plan } from '../model';
import { cardsOf, type Insight } from './cards';
import { figuresOf, type Figures } from './figures';
import type { History } from './history';

export { NO_HISTORY } from './history';
export type { History, Insight };

export interface Insights extends Figures {
  /** The figures in plain words. Empty when no work is left. */
  readonly cards: readonly Insight[];
}

export function insightsOf(plan: Plan, history: History, now: Date): Insights {
  const figures = figuresOf(plan, history, now);
  return { ...figures, cards: cardsOf(figures) };
}
