/** How a task's state looks and reads, the same in the trees, lists, CodeLens and dashboard. */
import type { Plan, Task } from './model';
import { heldBy, isReady } from './readiness';
import { capitalised, waitingWords } from './words';

/** Names of codicons. */
export const STATE_ICONS = {
  done: 'pass-filled',
  ready: 'circle-large-outline',
  waiting: 'clock',
  broken: 'warning',
  building: 'loading~spin',
  'needs-you': 'bell-dot',
  stopped: 'debug-pause',
} as const;

export type TaskState = keyof typeof STATE_ICONS;

export interface Appearance {
  readonly state: TaskState;
  readonly label: string;
  readonly reason?: string | undefined;
}

/** For a task that has no build going on or stopped. */
export function restingAppearance(plan: Plan, task: Task): Appearance {
  if (task.done) return { state: 'done', label: 'Done' };
  if (isReady(plan, task)) return { state: 'ready', label: 'Ready' };
  const problem = heldBy(plan, task);
  const label = capitalised(waitingWords(plan, task) ?? 'waiting');
  return { state: problem ? 'broken' : 'waiting', label, reason: problem?.message };
}
