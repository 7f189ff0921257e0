import { Page } from '../books/page';
import type { PlanTree, Task } from '../model';
import { oneLine } from '../words';
import type { Activity } from './model';

const ENTRY =
  /^(?:[-*+]|\d+[.)])\s+(?:[*_[]{0,3}(\d{4}-\d\d-\d\d)(?:[ T]\d\d?:\d\d)?[*_\]:]{0,4}\s*(?:(?:--|[-–—:])\s+)?)?(.*)$/s;
const SEPARATOR = / (?:--|[–—]) /g;

export function tasksByTitle({ tasks }: PlanTree): Map<string, Task[]> {
  const index = new Map<string, Task[]>();
  for (const task of tasks) {
    const title = oneLine(task.title);
    if (!index.get(title)?.push(task)) index.set(title, [task]);
  }
  return index;
}

/** Recent Activity in STATE.md, newest first. */
export function readActivity(state: string, plan: PlanTree): Activity[] {
  const page = new Page(state);
  const titles = tasksByTitle(plan);
  const taskIn = (words: string): Task | undefined => {
    const [task, twin] = titles.get(words) ?? titles.get(/"(.*)"/.exec(words)?.[1] ?? '') ?? [];
    return twin ? undefined : task;
  };
  return page.linesIn('Recent Activity').flatMap((at) => {
    const [, date, entry] = ENTRY.exec(page.line(at).trimEnd()) ?? [];
    if (!entry) return [];
    // A title can hold the separator too.
    const ends = [...Array.from(entry.matchAll(SEPARATOR), ({ index }) => index).slice(0, 8), entry.length];
    const end = ends.find((index) => taskIn(entry.slice(0, index))) ?? ends[0] ?? entry.length;
    const text = entry.slice(0, end);
    const detail = entry.slice(end).replace(/^ \S+ /, '') || undefined;
    return { date, text, detail, line: at + 1, task: taskIn(text)?.key };
  });
}

/** Noon on the entry's day, since it gives no time. */
export function timeOf(entry: Activity | undefined): number | undefined {
  return (entry?.date && new Date(`${entry.date}T12:00`).getTime()) || undefined;
}

/** True if an entry says that its task was finished: in so many words, or by giving the title alone. */
export function isFinish({ text, task }: Activity): boolean {
  return task !== undefined && /^(?:Built|Completed|Finished|Brought back) "|^Marked ".*" done$|^[^"]*$/.test(text);
}
