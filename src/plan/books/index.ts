import { GAMEPLAN_FILE, STATE_FILE } from '../layout';
import { isBlank, isUnwritten } from '../markdown';
import type { Item, Plan, Task } from '../model';
import { readyTasks } from '../readiness';
import { atOnce, type Work } from '../work';
import { updateGoal, updateStep } from './goal-and-step';
import { relist, relistingProgress, type Succession } from './lists';
import { Page } from './page';
import { EMPTY_STATE, logEntry, updatingState, type Entry } from './state';

export type { Entry };

/** Gives '' for a missing file, and `undefined` for one that has to be left alone. */
type ReadBook = (file: string) => string | undefined;

/** The new text of every book that no longer tells the truth about this plan. */
export function keepBooks(plan: Plan, read: ReadBook, entry: Entry | undefined, now: Date): Map<string, string> {
  return atOnce(keepingBooks(plan, read, entry, now));
}

export function* keepingBooks(
  plan: Plan,
  read: ReadBook,
  entry: Entry | undefined,
  now: Date,
): Work<Map<string, string>> {
  const books: { file: string; text: string; page: Page }[] = [];
  const open = (file: string, whenEmpty = ''): Page | undefined => {
    const text = read(file);
    if (text === undefined) return undefined;
    const page = new Page(isBlank(text) ? whenEmpty || text : text);
    books.push({ file, text, page });
    return page.isEditable ? page : undefined;
  };

  const ready: Task[] = [];
  for (const goal of plan.goals) {
    const page = open(goal.file);
    if (page) updateGoal(page, goal);
    yield;
  }
  for (const step of plan.steps) {
    const page = open(step.file);
    if (page) updateStep(page, step);
    ready.push(...readyTasks(plan, step.tasks).slice(0, 1));
    yield;
  }
  const next = readyTasks(plan, ready)[0] ?? plan.tasks.find((task) => !task.done);
  const gameplan = plan.tasks.length > 0 && open(GAMEPLAN_FILE);
  if (gameplan) updateFocus(gameplan, next);
  const state = open(STATE_FILE, EMPTY_STATE);
  if (state) yield* updatingState(state, plan, next, now);
  if (state && entry) logEntry(state, entry, now);

  const changed = new Map<string, string>();
  for (const { file, text, page } of books) {
    if (page.text !== text) changed.set(file, page.text);
    yield;
  }
  return changed;
}

/** The new text of GAMEPLAN.md or STATE.md, for a plan that was rearranged. */
export function* rearrangingBook(
  file: string,
  text: string,
  succession: Succession,
  summaryOf: (item: Item) => string,
): Work<string> {
  const page = new Page(text);
  const goals = { kind: 'goal', before: succession.before.goals, after: succession.after.goals } as const;
  if (file === GAMEPLAN_FILE) {
    relist(page, goals, succession, summaryOf);
    // While this line is there, the plugin takes the gameplan for empty.
    const at = page.linesIn(undefined).find((one) => page.line(one).startsWith('> This file will be populated'));
    if (at !== undefined && goals.after.length > 0) page.insert(at, [], isBlank(page.line(at + 1)) ? 2 : 1);
  } else {
    yield* relistingProgress(page, succession);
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
