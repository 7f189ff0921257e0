import { isFinished, type Goal, type Progress, type Step, type Task } from '../model';
import { checklistLine, isChecklistLine, taskOnLine, ticked } from './checklist';
import type { Page } from './page';

export function standing({ done, total }: Progress): string {
  if (done === 0) return 'Not started';
  return done === total ? 'Complete' : 'In progress';
}

/** Makes the Tasks list of a STEP.md true. */
export function updateStep(page: Page, step: Step): void {
  if (!page.has('Tasks')) return;
  const unlisted = new Set<Task>(step.tasks);
  const lines = page.linesIn('Tasks');
  const entries = lines.filter((at) => isChecklistLine(page.line(at)));
  const indentOf = (at: number): number => page.line(at).search(/\S/);
  const seen = new Set<string>();
  const repeats = [];
  for (const at of entries.filter((entry) => indentOf(entry) <= indentOf(entries[0] ?? 0))) {
    // A merge that keeps both sides leaves a task's line twice.
    const line = ticked(page.line(at), false);
    const isRepeat = seen.has(line) && /task \d/i.test(line);
    const task = isRepeat ? undefined : taskOnLine(page.line(at), unlisted);
    if (isRepeat) repeats.push(at);
    if (!task) continue;
    page.setLine(at, ticked(page.line(at), task.done));
    unlisted.delete(task);
    if (![...unlisted].some(({ number }) => number === task.number)) seen.add(line);
  }
  page.remove(repeats);
  // A list kept in some other shape is the user's own.
  if (entries.length > 0 || lines.length <= 1) page.add('Tasks', [...unlisted].map(checklistLine));
}

/** Makes the Status of a GOAL.md true. */
export function updateGoal(page: Page, goal: Goal): void {
  if (!page.has('Status')) return;
  const finished = goal.steps.filter(isFinished).length;
  const hasUnplannedSteps = goal.progress.done > 0 && finished < goal.steps.length;
  page.setField('Status', 'Progress', hasUnplannedSteps ? 'In progress' : standing(goal.progress));
  page.setField('Status', 'Steps complete', `${finished} of ${goal.steps.length}`);
}
