/** CHECKLIST.md: things for a person to try, and how each went. */
import { headingLine, literalLine } from '../edit/literal';
import { PLAN_FOLDER } from '../layout';
import { findSection, outline } from '../markdown';
import type { Goal, Step } from '../model';
import type { Trial } from './model';

export const RESULTS = ['pass', 'fail', 'skip'] as const;
export type Result = (typeof RESULTS)[number];

export interface ChecklistItem extends Trial {
  readonly result?: Result | undefined;
  readonly note?: string | undefined;
  /** The day it was tried, and a digest of the files in scope as they were then. */
  readonly tried?: { readonly on: string; readonly digest: string } | undefined;
}

export interface Checklist {
  readonly file: string;
  /** False until there is something to keep: a result, or Claude's own list. */
  readonly isSaved: boolean;
  readonly items: readonly (ChecklistItem & { readonly isOutOfDate: boolean })[];
}

const MARKS: Readonly<Record<Result, string>> = { pass: 'x', fail: '!', skip: '-' };
const ITEM = /^[-*+] +\[([ xX!-])\] +(.*)/;
const DETAIL = /^\s+[-*+] +(You should see|Note|Tried): *(.*)/i;
const FILES = 'Files';

export function checklistFile(item?: Goal | Step): string {
  return `${item?.key ?? PLAN_FOLDER}/CHECKLIST.md`;
}

export function isChecklistFile(file: string): boolean {
  return file.endsWith('/CHECKLIST.md');
}

export function newChecklist(title: string): string {
  const heading = headingLine('# Checklist: ', literalLine(title));
  return `${heading}\n\n_Try each of these yourself. \`[x]\` passed, \`[!]\` failed, \`[-]\` skipped._\n`;
}

interface Located {
  readonly item: ChecklistItem;
  readonly at: number;
  readonly end: number;
}

function locateItems(lines: readonly string[]): Located[] {
  const { literal } = outline(lines);
  return lines.flatMap((line, at) => {
    const [, mark, action = ''] = (!literal.has(at) && ITEM.exec(line)) || [];
    if (!mark) return [];
    const details = new Map<string, string>();
    let end = at + 1;
    for (let found; (found = DETAIL.exec(lines[end] ?? '')); end++) {
      details.set(found[1]?.toLowerCase() ?? '', found[2]?.trim() ?? '');
    }
    const [, on, digest] = /^(\S+) \(files (\w+)\)/.exec(details.get('tried') ?? '') ?? [];
    const item = {
      action: action.trim(),
      expected: details.get('you should see') ?? '',
      result: RESULTS.find((result) => MARKS[result] === mark.toLowerCase()),
      note: details.get('note'),
      tried: on && digest ? { on, digest } : undefined,
    };
    return { item, at, end };
  });
}

function itemLines({ action, expected, result, note, tried }: ChecklistItem): string[] {
  const details = { 'You should see': expected, Note: note, Tried: tried && `${tried.on} (files ${tried.digest})` };
  return [
    `- [${result ? MARKS[result] : ' '}] ${literalLine(action)}`,
    ...Object.entries(details).flatMap(([name, text]) => (text?.trim() ? `  - ${name}: ${literalLine(text)}` : [])),
  ];
}

export function parseChecklist(text: string): { items: ChecklistItem[]; files: string[] | undefined } {
  const lines = text.split('\n');
  const section = findSection(outline(lines), FILES);
  const files = lines
    .slice(section?.bodyAt ?? lines.length, section?.end)
    .flatMap((line) => /^[-*+] +`(.+)`\s*$/.exec(line)?.[1] ?? []);
  return { items: locateItems(lines).map(({ item }) => item), files: files.length > 0 ? files : undefined };
}

/** Changes one item, counted from 0, and no other line. */
export function withItem(text: string, index: number, change: Partial<ChecklistItem>): string {
  const lines = text.split('\n');
  const found = locateItems(lines)[index];
  if (found) lines.splice(found.at, found.end - found.at, ...itemLines({ ...found.item, ...change }));
  return lines.join('\n');
}

export function isSameTrial(a: Trial, b: Trial): boolean {
  return literalLine(a.action) === literalLine(b.action) && literalLine(a.expected) === literalLine(b.expected);
}

/** These trials take the place of the items that nobody has tried or written a note on. */
export function withTrials(text: string, trials: readonly Trial[]): string {
  const lines = text.split('\n');
  for (const { item, at, end } of locateItems(lines).reverse()) {
    if (!item.result && !item.note) lines.splice(at, end - at);
  }
  const kept = locateItems(lines);
  const added = trials.filter((trial) => !kept.some(({ item }) => isSameTrial(item, trial))).flatMap(itemLines);
  const last = kept.at(-1);
  if (last) return lines.toSpliced(last.end, 0, ...added).join('\n');
  const at = findSection(outline(lines), FILES)?.at ?? lines.length;
  return [lines.slice(0, at).join('\n').trimEnd(), '', ...added, '', ...lines.slice(at)].join('\n');
}

/** The files are listed so that it takes no history to tell when a result is out of date. */
export function withFiles(text: string, files: readonly string[] | undefined): string {
  const lines = text.split('\n');
  const { at = lines.length, end = lines.length } = findSection(outline(lines), FILES) ?? {};
  const list = files?.map((file) => `- \`${literalLine(file)}\``) ?? ['The whole project.'];
  return [lines.slice(0, at).join('\n').trimEnd(), '', `## ${FILES}`, '', ...list, '', ...lines.slice(end)].join('\n');
}

/** "2 of 5 passed, 1 failed, out of date", or nothing while none has been tried. */
export function checklistWords({ items }: Pick<Checklist, 'items'>): string | undefined {
  if (!items.some(({ result }) => result)) return undefined;
  const [passed, failed, skipped] = RESULTS.map((wanted) => items.filter(({ result }) => result === wanted).length);
  return [
    `${passed} of ${items.length} passed`,
    failed && `${failed} failed`,
    skipped && `${skipped} skipped`,
    items.some(({ isOutOfDate }) => isOutOfDate) && 'out of date',
  ]
    .filter(Boolean)
    .join(', ');
}

/** The one thing that matters most, for where there is little room. */
export function checklistBadge({ items }: Pick<Checklist, 'items'>): string {
  if (items.some(({ isOutOfDate }) => isOutOfDate)) return 'out of date';
  const [passed, failed] = RESULTS.map((wanted) => items.filter(({ result }) => result === wanted).length);
  return failed ? `${failed} failed` : `${passed}/${items.length} passed`;
}
