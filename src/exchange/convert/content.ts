/** An entry as the fields of a goal, step or task, and those fields in a form that can be compared. */
import { newPage, readFields, writeFields } from '../../plan/edit/fields';
import { literalLine } from '../../plan/edit/literal';
import { MAX_ENTRIES, MAX_ENTRY, MAX_TEXT, MAX_TITLE, type Fields, type Kind } from '../../plan/edit/schema';
import { hashOf } from '../../project/edits/undo';
import { CRITERIA, DETAILS, facts, type Entry } from '../batch';

export type Content = Fields & { title: string };
/** A short hash of each field that is not empty. A further section goes by its heading, which has a capital. */
export type Hashes = Record<string, string>;

const COMPARED = ['title', 'description', 'why', 'size', 'doneWhen', 'priority', 'labels'] as const;
const BULLET = /^(?:[-*+]|\d+[.)])\s+(?:\[.?\]\s+)?(?=\S)/;
const MAX_LABELS = 100;

/** `note` hears of whatever is too long to be kept whole. */
export function contentOf(entry: Entry, kind: Kind, note: (words: string) => void): Content {
  const fitted = (text: string | undefined, most = MAX_TEXT): string => {
    if (text && text.length > most) note(`A text in it was cut to ${most.toLocaleString('en-US')} characters.`);
    return cut(text ?? '', most).trim();
  };
  const title = titleOf(entry);
  const description = fitted(
    entry.title.length > MAX_TITLE ? `${entry.title}\n\n${entry.description ?? ''}` : entry.description,
  );
  const labels = [...new Set(entry.labels?.map((label) => fitted(literalLine(label), MAX_TITLE)))].filter(Boolean);
  const isTask = kind === 'task';
  const { doneWhen, isWhole } = checklistIn(isTask ? (entry.criteria ?? '') : '');
  const homeless = facts([
    ['Priority', !isTask && entry.priority],
    ['Labels', labels.slice(isTask ? MAX_LABELS : 0)],
  ]);
  const sections = Object.entries({
    [CRITERIA]: isTask && isWhole ? undefined : entry.criteria,
    ...entry.sections,
    [DETAILS]: [homeless, entry.sections?.[DETAILS]].filter(Boolean).join('\n'),
  }).flatMap(([heading, text]) => (text?.trim() ? [[heading, fitted(text)] as const] : []));
  const ofTask = {
    why: fitted(entry.why),
    size: entry.size,
    doneWhen,
    priority: entry.priority,
    labels: labels.slice(0, MAX_LABELS),
  };
  const given = Object.entries({ description, ...(isTask && ofTask) }).filter(([, value]) => !isEmpty(value));
  return {
    title,
    ...Object.fromEntries(given),
    ...(sections.length > 0 && { sections: Object.fromEntries(sections) }),
  };
}

/** Of the content as it would read back from a file, so that these can be held against a file's. */
export function hashesOf(kind: Kind, content: Content): Hashes {
  const page = newPage(kind, content.title);
  writeFields(page, kind, content);
  return { ...hashesIn(kind, page.text, Object.keys(content.sections ?? {})), title: hash(content.title) };
}

export function hashesIn(kind: Kind, text: string, names: readonly string[]): Hashes {
  const fields = readFields(kind, text, names.filter(isSection));
  const values = [...COMPARED.map((name) => [name, fields[name]] as const), ...Object.entries(fields.sections ?? {})];
  return Object.fromEntries(values.flatMap(([name, value]) => (isEmpty(value) ? [] : [[name, hash(value)]])));
}

export function titleHash(entry: Entry): string {
  return hash(titleOf(entry));
}

/** The edit that gives these fields the values they have in `content`. */
export function only(names: readonly string[], { sections = {}, ...fields }: Content): Fields {
  const named = <Value>(all: Record<string, Value>): [string, Value][] =>
    Object.entries(all).filter(([name]) => names.includes(name));
  return {
    ...Object.fromEntries(named(fields)),
    ...(names.some(isSection) && { sections: Object.fromEntries(named(sections)) }),
  };
}

export function titleOf({ title, source }: Pick<Entry, 'title' | 'source'>): string {
  const line = literalLine(title.replace(/[\u202a-\u202e\u2066-\u2069]/g, '')) || literalLine(source);
  return line.length > MAX_TITLE ? `${literalLine(cut(line, MAX_TITLE - 1))}…` : line;
}

/** The list that criteria begin with, or their one line. `isWhole` if nothing else is in them. */
function checklistIn(criteria: string): { doneWhen: string[]; isWhole: boolean } {
  const lines = criteria.split(/\r?\n/).filter((line) => literalLine(line));
  const end = lines.findIndex(
    (line, at) => (lines.length > 1 && !BULLET.test(line)) || line.length > MAX_ENTRY || at === MAX_ENTRIES,
  );
  const doneWhen = lines.slice(0, end < 0 ? undefined : end).map((line) => line.replace(BULLET, '').trim());
  return { doneWhen, isWhole: end < 0 };
}

/** Never through the middle of an emoji. */
function cut(text: string, length: number): string {
  return text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

function isSection(name: string): boolean {
  return /^[A-Z]/.test(name);
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function hash(value: unknown): string {
  return hashOf(JSON.stringify(value)).slice(0, 8);
}
