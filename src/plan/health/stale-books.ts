/** Books that have fallen behind the task files. The plugin leaves most of them so, and nothing depends on them. */
import { keepBooks } from '../books';
import { updateGoal, updateStep } from '../books/goal-and-step';
import { Page } from '../books/page';
import { updatingProgress } from '../books/state-progress';
import { GAMEPLAN_FILE, STATE_FILE } from '../layout';
import type { Goal, Plan, Step } from '../model';
import { atOnce } from '../work';
import { rewriting, type Finding } from './finding';

/** Matching a list with its tasks takes time by the square of its length. */
const LONGEST_LIST = 300;

const FOCUS: Readonly<Record<string, readonly [section: string, label: string]>> = {
  [GAMEPLAN_FILE]: ['Current Focus', 'Next Up'],
  [STATE_FILE]: ['Current Position', 'Current task'],
};

export function staleItem(item: Goal | Step, text: string): Finding[] {
  if (item.kind === 'step' && item.tasks.length > LONGEST_LIST) return [];
  const update = (now: string): string =>
    edited(now, (page) => (item.kind === 'goal' ? updateGoal(page, item) : updateStep(page, item)));
  const what = item.kind === 'goal' ? 'This status' : 'This list';
  return stale(item.file, firstChange(text, update(text)), what, update);
}

/** GAMEPLAN.md or STATE.md. Wording and dates of their own do not make them stale: only a wrong fact does. */
export function staleSummary(plan: Plan, file: string, text: string, now: Date): Finding[] {
  const [section, label] = FOCUS[file] ?? [];
  const page = new Page(text);
  if (!section || !label || !page.isEditable || plan.tasks.length === 0) return [];
  const update = (old: string): string =>
    keepBooks(plan, (one) => (one === file ? old : undefined), undefined, now).get(file) ?? old;

  const focus = page.field(section, label);
  const open = plan.tasks.filter(({ done }) => !done);
  const isBehind = (value: string): boolean =>
    open.length > 0
      ? !open.some(({ title }) => value.includes(title))
      : plan.tasks.some(({ title }) => value.trim() === title);
  if (focus && isBehind(focus)) {
    const at = page.linesIn(section).find((one) => page.line(one).toLowerCase().includes(label.toLowerCase()));
    return stale(file, at ?? 0, `"${label}"`, update);
  }
  const hasProgress = file === STATE_FILE && plan.steps.every(({ tasks }) => tasks.length <= LONGEST_LIST);
  const corrected = hasProgress ? edited(text, (one) => atOnce(updatingProgress(one, plan))) : text;
  return stale(file, firstChange(text, corrected), 'This progress', update);
}

function edited(text: string, update: (page: Page) => void): string {
  const page = new Page(text);
  if (page.isEditable) update(page);
  return page.text;
}

function firstChange(before: string, after: string): number | undefined {
  if (before === after) return undefined;
  const [old, now] = [before.split('\n'), after.split('\n')];
  const at = old.findIndex((line, index) => line !== now[index]);
  return at < 0 ? old.length - 1 : at;
}

function stale(file: string, at: number | undefined, what: string, update: (text: string) => string): Finding[] {
  if (at === undefined) return [];
  const message = `${what} is behind the task files. That does no harm: the next save brings it up to date.`;
  const repairs = [rewriting('Bring it up to date', file, update, true)];
  return [{ severity: 'worth-checking', kind: 'stale-book', file, line: at + 1, message, repairs }];
}
