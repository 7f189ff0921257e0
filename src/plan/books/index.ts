import { GAMEPLAN_FILE, STATE_FILE } from '../layout';
import { isBlank, isUnwritten } from '../markdown';
import type { Item, Plan, Task } from '../model';
import { readyTasks } from '../readiness';
import { updateGoal, updateStep } from './goal-and-step';
import { relist, relistProgress, type Succession } from './lists';
import { Page } from './page';
import { EMPTY_STATE, logEntry, updateState, type Entry } from './state';

export type { Entry };

/**
 * The new text of every book that no longer tells the truth about this plan.
 * `read` gives '' for a missing file, and `undefined` for one that has to be left alone.
 */
export function keepBooks(
  plan: Plan,
  read: (file: string) => string | undefined,
  entry: Entry | undefined,
  now: Date,
): Map<string, string> {
  const changed = new Map<string, string>();
  const edit = (file: string, update: (page: Page) => void, whenEmpty = ''): void => {
    const text = read(file);
    if (text === undefined) return;
    const page = new Page(isBlank(text) ? whenEmpty || text : text);
    if (page.isEditable) update(page);
    if (page.text !== text) changed.set(file, page.text);
  };

  const next = readyTasks(plan)[0] ?? plan.tasks.find((task) => !task.done);
  for (const goal of plan.goals) edit(goal.file, (page) => updateGoal(page, goal));
  for (const step of plan.steps) edit(step.file, (page) => updateStep(page, step));
  if (plan.tasks.length > 0) edit(GAMEPLAN_FILE, (page) => updateFocus(page, next));
  edit(
    STATE_FILE,
    (page) => {
      updateState(page, plan, next, now);
      if (entry) logEntry(page, entry, now);
    },
    EMPTY_STATE,
  );
  return changed;
}

/** The new text of GAMEPLAN.md or STATE.md, for a plan that was rearranged. */
export function rearrangeBook(
  file: string,
  text: string,
  succession: Succession,
  summaryOf: (item: Item) => string,
): string {
  const page = new Page(text);
  const goals = { kind: 'goal', before: succession.before.goals, after: succession.after.goals } as const;
  if (file === GAMEPLAN_FILE) {
    relist(page, goals, succession, summaryOf);
    // While this line is there, the plugin takes the gameplan for empty.
    const at = page.linesIn(undefined).find((one) => page.line(one).startsWith('> This file will be populated'));
    if (at !== undefined && goals.after.length > 0) page.insert(at, [], isBlank(page.line(at + 1)) ? 2 : 1);
  } else {
    relistProgress(page, succession);
  }
  return page.text;
}

function updateFocus(page: Page, next: Task | undefined): void {
  if (!page.has('Current Focus') && isUnwritten(page.text)) return;
  const step = next?.step;
  page.setField('Current Focus', 'Current Goal', step ? `Goal ${step.goal.number} (${step.goal.title})` : 'None');
  page.setField('Current Focus', 'Current Step', step ? `Step ${step.number} (${step.title})` : 'None');
  page.setField('Current Focus', 'Next Up', next?.title ?? 'Nothing -- every task is done');
}
