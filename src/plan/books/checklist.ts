import { plainName } from '../markdown';
import type { Item, Task } from '../model';

const CHECKBOX = /^(\s*(?:[-*+]|\d+[.)])\s+\[)(.?)(\]\s*)(.*)$/s;
const NUMBERED = /^task ?(?:\d+\.)*(\d+)\b[ .)–—-]*(.*)$/s;
const AFTER_TITLE = /^(?:$| ?(?:--|[(–—]))/;

export function checklistLine(task: Task): string {
  return `- [${task.done ? 'x' : ' '}] Task ${task.number}: ${task.title}`;
}

export function isChecklistLine(line: string): boolean {
  return CHECKBOX.test(line);
}

/** The task that a checklist line stands for. */
export function taskOnLine<Kind extends Item>(line: string, tasks: Iterable<Kind>): Kind | undefined {
  const text = CHECKBOX.exec(line)?.[4];
  if (text === undefined) return undefined;
  const plain = plainName(text);
  const [, number, rest = plain] = NUMBERED.exec(plain) ?? [];
  return itemCalled(rest, Number(number), tasks);
}

/** True if only a remark follows the title. Both are plain names. */
export function opensWithTitle(entry: string, title: string): boolean {
  return entry.startsWith(title) && AFTER_TITLE.test(entry.slice(title.length));
}

const plainTitles = new WeakMap<Item, string>();

/** By the title that `plain` begins with, since numbers go stale, and else by number. */
export function itemCalled<Kind extends Item>(plain: string, number: number, items: Iterable<Kind>): Kind | undefined {
  let titled: Kind | undefined;
  let numbered: Kind | undefined;
  for (const item of items) {
    let title = plainTitles.get(item);
    if (title === undefined) plainTitles.set(item, (title = plainName(item.title)));
    const hasTitle = (title !== '' || item.kind === 'task') && opensWithTitle(plain, title);
    if (hasTitle && item.number === number) return item;
    if (hasTitle) titled ??= item;
    else if (item.number === number) numbered ??= item;
  }
  return titled ?? numbered;
}

/** The line with its box made true. Notes stay, and so does `[~]` on an unfinished task. */
export function ticked(line: string, done: boolean): string {
  const [, before, box = '', after = '', text = ''] = CHECKBOX.exec(line) ?? [];
  if (before === undefined) return line;
  const isTicked = box.toLowerCase() === 'x';
  if (done) return isTicked ? line : `${before}x${after}${text}`;
  return `${before}${isTicked ? ' ' : box}${after}${text.replace(/ (?:--|[–—]) DONE$/, '')}`;
}
