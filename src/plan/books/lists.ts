/** Keeps the lists in the books in step with a plan that was rearranged. An entry's notes travel with it. */
import { isBlank, plainName } from '../markdown';
import { childrenOf, type Item, type Plan } from '../model';
import { capitalised } from '../words';
import type { Work } from '../work';
import { checklistLine, isChecklistLine, itemCalled, taskOnLine } from './checklist';
import type { Page } from './page';
import { goalLines, NAMES, stepLines } from './state-progress';

/** A plan before and after a change. What was removed has no entry in `becomes`. */
export interface Succession {
  readonly before: Plan;
  readonly after: Plan;
  readonly becomes: ReadonlyMap<Item, Item>;
}

/** The goals, or the children of one goal or step. */
interface Siblings {
  readonly kind: Item['kind'];
  readonly before: readonly Item[];
  readonly after: readonly Item[];
}

/** The lines from `start` up to `end` that stand for an item. */
interface Entry {
  readonly item: Item;
  readonly start: number;
  readonly end: number;
}

/** The heading under which items of each kind are listed. */
export const LISTS = { goal: 'Goals', step: 'Steps', task: 'Tasks' } as const;
const LABEL = /^([\s#*_|>+-]*(?:\d+[.)]\s*)?(?:\[.?\]\s*)?[*_]{0,6}(?:goal|step|task)\s*)(\d+(?:\.\d+)*)/i;
const ORDINAL = /^(\s*)\d+(?=[.)]\s)/;
const PLAIN_ENTRY = /^\s*(?:[-*+]|\d+[.)])\s+(?:\[.?\]\s*)?(.*)$/s;

/** A title or list line with the number of `id`, in as many levels as it had. */
export function renumbered(line: string, id: string): string {
  const levels = (written: string): string => id.split('.').slice(-written.split('.').length).join('.');
  return line
    .replace(LABEL, (_, start: string, written: string) => start + levels(written))
    .replace(ORDINAL, (_, indent: string) => indent + levels(''));
}

/** The Goals of GAMEPLAN.md, the Steps of a GOAL.md or the Tasks of a STEP.md. */
export function relist(
  page: Page,
  siblings: Siblings,
  succession: Succession,
  summaryOf: (item: Item) => string,
): void {
  const name = LISTS[siblings.kind];
  if (!page.isEditable || (!page.has(name) && siblings.before.length > 0)) return;
  const written = (item: Item): string[] => {
    if (item.kind === 'task') return [checklistLine(item)];
    const summary = summaryOf(item);
    const label = `**${capitalised(item.kind)} ${item.number}: ${item.title}**`;
    return [`${item.number}. ${label}${summary && ` -- ${summary}`}`];
  };
  const { lines, code, at } = page.sectionLines(name);
  const entries = findEntries(lines, code, siblings);
  const kept = new Map<Item, string[]>();
  for (const { item, start, end } of entries) {
    const now = succession.becomes.get(item);
    if (now) kept.set(now, [corrected(lines[start] ?? '', item, now), ...lines.slice(start + 1, end)]);
  }
  if (entries.length > 0) {
    const blocks = siblings.after.map((item) => kept.get(item) ?? written(item));
    page.insert(at, rearranged(lines, entries, blocks), lines.length);
  } else if (siblings.before.length === 0 || page.linesIn(name).length <= 1) {
    // A list kept in some other shape is the user's own.
    page.add(name, siblings.after.flatMap(written));
  }
}

/** The Progress of STATE.md, where goals hold steps that hold tasks. A list that was complete stays complete. */
export function* relistingProgress(page: Page, { before, after, becomes }: Succession): Work {
  function* nested(lines: readonly string[], code: readonly boolean[], siblings: Siblings): Work<string[] | undefined> {
    const entries = findEntries(lines, code, siblings);
    if (entries.length === 0) return undefined;
    const kept = new Map<Item, string[]>();
    for (const { item, start, end } of entries) {
      const now = becomes.get(item);
      if (!now) continue;
      const inner = lines.slice(start + 1, end);
      const below =
        item.kind === 'task' ? undefined : yield* nested(inner, code.slice(start + 1, end), under(item, now));
      kept.set(now, [corrected(lines[start] ?? '', item, now), ...(below ?? inner)]);
    }
    yield;
    const indent = /^\s*/.exec(lines[entries[0]?.start ?? 0] ?? '')?.[0] ?? '';
    const written = (item: Item): string[] => {
      if (entries.length < siblings.before.length) return [];
      if (item.kind === 'goal') return goalLines(item, item.steps);
      return (item.kind === 'step' ? stepLines(item) : [checklistLine(item)]).map((line) => indent + line);
    };
    const blocks = siblings.after.map((item) => kept.get(item) ?? written(item)).filter((block) => block.length > 0);
    return rearranged(lines, entries, blocks);
  }
  if (!page.isEditable) return;
  const { lines, code, at } = page.sectionLines('Progress');
  const only = before.goals.length === 1 ? before.goals[0] : undefined;
  const relisted =
    (yield* nested(lines, code, { kind: 'goal', before: before.goals, after: after.goals })) ??
    (only && (yield* nested(lines, code, under(only, becomes.get(only)))));
  if (relisted) page.insert(at, relisted, lines.length);
}

function under(was: Item, now: Item | undefined): Siblings {
  return { kind: was.kind === 'goal' ? 'step' : 'task', before: childrenOf(was), after: now ? childrenOf(now) : [] };
}

/** Fills the places of the old entries with the new ones, in order. Lines between entries stay where they are. */
function rearranged(lines: readonly string[], entries: readonly Entry[], blocks: readonly string[][]): string[] {
  const result = lines.slice(0, entries[0]?.start);
  entries.forEach(({ end }, at) => {
    const next = entries[at + 1];
    const between = lines.slice(end, next?.start);
    const extra = next ? [] : blocks.slice(at + 1).flatMap((block) => (isHeading(block[0]) ? ['', ...block] : block));
    const isSpare = next !== undefined && at + 1 >= blocks.length && between.every(isBlank);
    result.push(...(blocks[at] ?? []), ...extra, ...(isSpare ? [] : between));
  });
  return result;
}

function findEntries(lines: readonly string[], code: readonly boolean[], { kind, before }: Siblings): Entry[] {
  const unlisted = new Set(before);
  const starts: { item: Item; start: number }[] = [];
  for (const [start, line] of lines.entries()) {
    const isNested = indentOf(line) > indentOf(lines[starts[0]?.start ?? start]);
    const item = code[start] || isNested ? undefined : itemOnLine(line, kind, unlisted);
    if (!item) continue;
    unlisted.delete(item);
    starts.push({ item, start });
  }
  return starts.map(({ item, start }, at) => {
    const first = lines[start];
    const belongs = (line: string | undefined): boolean => {
      if (isHeading(first)) return !isHeading(line) || depthOf(line) > depthOf(first);
      if (indentOf(line) > indentOf(first)) return true;
      const level = NAMES.exec(line ?? '')?.[1]?.toLowerCase();
      return kind !== 'task' && (level ? kind === 'goal' && level === 'step' : isChecklistLine(line ?? ''));
    };
    let end = start + 1;
    for (let next = end; next < (starts[at + 1]?.start ?? lines.length); next++) {
      if (isBlank(lines[next])) continue;
      if (!belongs(lines[next]) && !(code[next] && end === next)) break;
      end = next + 1;
    }
    return { item, start, end };
  });
}

function itemOnLine(line: string, kind: Item['kind'], items: Iterable<Item>): Item | undefined {
  if (kind === 'task') {
    return taskOnLine(isChecklistLine(line) ? line : `- [ ] ${PLAIN_ENTRY.exec(line)?.[1] ?? ''}`, items);
  }
  const [label = '', level, number] = NAMES.exec(line) ?? [];
  if (level && level.toLowerCase() !== kind) return undefined;
  const rest = plainName(level ? line.slice(label.length) : (PLAIN_ENTRY.exec(line)?.[1] ?? ''));
  return itemCalled(rest, Number(number), items);
}

function corrected(line: string, was: Item, now: Item): string {
  const numbered = renumbered(line, now.id);
  if (was.title === now.title) return numbered;
  const start = LABEL.exec(numbered)?.[0].length ?? numbered.length - (PLAIN_ENTRY.exec(numbered)?.[1]?.length ?? 0);
  const [head, rest] = [numbered.slice(0, start), numbered.slice(start)];
  const [, lead = '', words = ''] = /^([*_]*:?[*_]*\s*)(.*?)(?=\*\*| -- | \(\d|$)/s.exec(rest) ?? [];
  // The line may have had a short form of the title.
  const at = rest.startsWith(`: ${was.title}`) ? 2 : rest.indexOf(was.title);
  const [from, length] = at < 0 ? [lead.length, words.length] : [at, was.title.length];
  return length === 0 ? numbered : head + rest.slice(0, from) + now.title + rest.slice(from + length);
}

function indentOf(line = ''): number {
  return line.search(/\S|$/);
}

function depthOf(line = ''): number {
  return /^ {0,3}(#{1,6}) /.exec(line)?.[1]?.length ?? 0;
}

function isHeading(line: string | undefined): boolean {
  return depthOf(line) > 0;
}
