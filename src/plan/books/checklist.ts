import { plainName } from '../markdown';
import type { Task } from '../model';

const CHECKBOX = /^(\s*(?:[-*+]|\d+[.)])\s+\[)(.?)(\]\s*)(.*)$/s;
const NUMBERED = /^task ?(?:\d+\.)*(\d+)\b[ .)–—-]*(.*)$/s;

export function checklistLine(task: Task): string {
  return `- [${task.done ? 'x' : ' '}] Task ${task.number}: ${task.title}`;
}

export function isChecklistLine(line: string): boolean {
  return CHECKBOX.test(line);
}

/** The task that a checklist line stands for: by its title, since numbers go stale, and else by its number. */
export function taskOnLine(line: string, tasks: readonly Task[]): Task | undefined {
  const text = CHECKBOX.exec(line)?.[4];
  if (text === undefined) return undefined;
  const plain = plainName(text);
  const [, number, rest = plain] = NUMBERED.exec(plain) ?? [];
  const titled = tasks.filter((task) => {
    const title = plainName(task.title);
    return rest.startsWith(title) && /^(?:$| ?(?:--|[(–—]))/.test(rest.slice(title.length));
  });
  const hasNumber = (task: Task): boolean => task.number === Number(number);
  return titled.find(hasNumber) ?? titled[0] ?? tasks.find(hasNumber);
}

/** The line with its box made true. Notes stay, and so does `[~]` on an unfinished task. */
export function ticked(line: string, done: boolean): string {
  const [, before, box = '', after = '', text = ''] = CHECKBOX.exec(line) ?? [];
  if (before === undefined) return line;
  const isTicked = box.toLowerCase() === 'x';
  if (done) return isTicked ? line : `${before}x${after}${text}`;
  return `${before}${isTicked ? ' ' : box}${after}${text.replace(/ (?:--|[–—]) DONE$/, '')}`;
}
