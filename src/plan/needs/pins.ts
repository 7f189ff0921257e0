/** Where the entries of `needs` stand in a file's text, which may be half typed. */
import { Page } from '../books/page';
import { setSetting } from '../edit/settings';
import { downstreamOf } from '../graph';
import { parentOf, tasksOf, type Item, type Plan, type Step, type Task } from '../model';

/** An entry without its quotes. Lines and columns count from 0. One that is yet to be typed has no text. */
export interface Pin {
  readonly text: string;
  readonly at: number;
  readonly start: number;
  readonly end: number;
}

const KEY = /^["']?needs["']?[ \t]*:/;

/** The lines of `needs`, up to but not including `end`. Without the key, the place for it. */
function needsBlock(lines: readonly string[]): { first: number; end: number } | undefined {
  const open = lines.findIndex((line) => line.trim() !== '');
  if (!/^---[ \t]*(?:ya?ml[ \t]*)?$/i.test(lines[open] ?? '')) return undefined;
  const close = lines.findIndex((line, at) => at > open && /^(?:---|\.\.\.)[ \t]*$/.test(line));
  const block = lines.slice(0, close < 0 ? undefined : close);
  const first = block.findIndex((line) => KEY.test(line));
  if (first < 0) return { first: block.length, end: block.length };
  const next = block.findIndex((line, at) => at > first && /^[^\s#\]-]/.test(line));
  const last = block.slice(0, next < 0 ? undefined : next).findLastIndex((line) => !/^\s*(?:#|$)/.test(line));
  return { first, end: last + 1 };
}

export function pinsIn(lines: readonly string[]): Pin[] {
  const { first = 0, end = 0 } = needsBlock(lines) ?? {};
  return lines.slice(first, end).flatMap((whole, offset) => {
    const line = whole.replace(/(?:^|\s)#.*$/, '');
    const lead = (offset === 0 ? KEY : /^\s*-(?=\s)|^/).exec(line)?.[0] ?? '';
    // An entry follows the key, a dash, a bracket or a comma.
    const entries = line.slice(lead.length).matchAll(/(?<=^|,)(\s*\[?\s*["']?)([^,\]"']*)/g);
    return Array.from(entries, ({ index, 1: before = '', 2: text = '' }) => {
      const start = lead.length + index + before.length;
      return { text: text.trimEnd(), at: first + offset, start, end: start + text.trimEnd().length };
    }).filter(({ text, start }) => text !== '' || /[-:,[]\s+["']?$|[,[]["']?$/.test(line.slice(0, start)));
  });
}

/** What a step or task could need without making a cycle: what comes before it, nearest first, then the rest. */
export function possibleNeeds(plan: Plan, owner: Step | Task): Item[] {
  const barred = new Set<Item>();
  for (const task of [owner, ...tasksOf(owner), ...downstreamOf(plan, owner)]) {
    for (let item: Item | undefined = task; item; item = parentOf(item)) barred.add(item);
  }
  const all = plan.goals.flatMap((goal) => [...goal.steps.flatMap((step) => [...step.tasks, step]), goal]);
  const at = all.indexOf(owner);
  return [...all.slice(0, at).reverse(), ...all.slice(at)].filter((item) => !barred.has(item));
}

/** The text with just these entries in `needs`, and its other settings as they were. */
export function withPins(text: string, slugPaths: readonly string[]): string {
  const page = new Page(text);
  setSetting(page, 'needs', slugPaths);
  return page.text;
}
