/** Numbered decision records: ours, and those that other tools and people write. */
import * as z from 'zod/mini';
import { Page } from '../books/page';
import { described } from '../edit/schema';
import { lastName } from '../layout';
import { outline } from '../markdown';
import { oneLine } from '../words';
import { bullets, field, heading, link, page, paragraphs, points, prose, table, TITLE } from './prose';

/** A new record goes beside the others, or else into the first. */
export const DECISION_FOLDERS = ['docs/adr', 'docs/adrs'] as const;

export const DECISION = z.object({
  title: described(TITLE, 'The decision in a few words, such as "Keep bookings in SQLite".'),
  context: prose('What called for a decision, and what limited the choice.'),
  decision: prose('What was decided, as a rule that code can be held against.'),
  alternatives: points('Each other option that was considered, and why it lost.'),
  consequences: points('What gets easier, and what gets harder.', 1),
  supersedes: z.optional(described(z.array(z.int()), 'The numbers of the records that this one replaces.')),
});

export type Decision = z.infer<typeof DECISION>;

export interface DecisionRecord {
  readonly file: string;
  readonly number: number;
  readonly title: string;
  /** In the record's own words. Empty if it has none. */
  readonly status: string;
  readonly date: string;
  /** What was decided, or all of the record if no section says. */
  readonly decision: string;
}

const RECORD_NAME = /^(?:adr[-_ ]?)?(\d{1,6})(?:[-_. ].*)?\.md$/i;
const NOT_A_RECORD = /^\d{4}-\d\d-\d\d|^(?:adr)?[-_ \d]*template\.md$/i;
const NOT_IN_FORCE = /^\W*(?:proposed|draft|rejected|deprecated|withdrawn|obsolete|super[sc]eded)\b|super[sc]eded by/i;

export function recordNumber(file: string): number | undefined {
  const name = lastName(file);
  const digits = NOT_A_RECORD.test(name) ? undefined : RECORD_NAME.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function parseRecord(file: string, number: number, text: string): DecisionRecord {
  const record = new Page(text);
  const title = outline(text.split('\n'), record.bodyAt).headings[0]?.title ?? lastName(file).replace(/\.md$/i, '');
  const value = (label: string): string =>
    oneLine(record.field(undefined, label) || record.section(label)).replace(/^(["'])(.*)\1$/, '$2');
  return {
    file,
    number,
    title: title.replace(/^(?:adr[- ]?\d+[.:]?|\d+[.:])\s+(?:[-–—] )?/i, ''),
    status: value('Status').replace(/\[((?:\\.|[^\]\\]){0,500})\]\([^)]{0,500}\)/g, '$1'),
    date: /\d{4}-\d\d-\d\d/.exec(value('Date'))?.[0] ?? '',
    decision: record.section('Decision') || record.section('Decision Outcome') || text.trim(),
  };
}

export function isInForce({ status, decision }: DecisionRecord): boolean {
  return decision !== '' && !NOT_IN_FORCE.test(status);
}

/** The next number, and the start of its file's name in the style of the last record. */
export function nextRecord(records: readonly DecisionRecord[]): { number: number; start: string } {
  const last = records.at(-1);
  const number = (last?.number ?? 0) + 1;
  const [, before = `${DECISION_FOLDERS[0]}/`, digits = '0000'] = /^(.*\/\D*)(\d+)/.exec(last?.file ?? '') ?? [];
  return { number, start: before + String(number).padStart(digits.length, '0') };
}

export function recordText(given: Decision, number: number, date: string, replaced: readonly DecisionRecord[]): string {
  return page([
    heading(1, `${number}. ${given.title}`),
    field('Date', date),
    ...['## Status', 'Accepted'],
    ...replaced.map((one) => `Supersedes ${recordLink(one)}`),
    ...['## Context', paragraphs(given.context)],
    ...['## Decision', paragraphs(given.decision)],
    ...['## Alternatives', bullets(given.alternatives, 'None was considered.')],
    ...['## Consequences', bullets(given.consequences)],
  ]);
}

/** An earlier record with only its status changed, wherever it keeps that. */
export function superseded(text: string, by: Pick<DecisionRecord, 'file' | 'number' | 'title'>): string {
  const record = new Page(text);
  const status = `Superseded by ${recordLink(by)}`;
  const inSettings = text.split('\n').findIndex((line, at) => at < record.bodyAt && /^status:/i.test(line));
  const [first] = record.linesIn('Status');
  if (inSettings >= 0) record.setLine(inSettings, `status: superseded by ${by.number}`);
  else if (first === undefined || record.field(undefined, 'Status')) record.setField(undefined, 'Status', status);
  else if (/^\W*\w+\W*$/.test(record.line(first))) record.setLine(first, status);
  else record.insert(first, [status, '']);
  return record.text;
}

function recordLink({ file, number, title }: Pick<DecisionRecord, 'file' | 'number' | 'title'>): string {
  return link(`${number}. ${title}`, `../${file.replace(/^docs\//, '')}`);
}

/** For a page in another folder of `docs/`. */
export function decisionTable(records: readonly DecisionRecord[]): string {
  if (records.length === 0) return 'No decision has been recorded yet.';
  const rows = records.map((one) => [recordLink(one), one.status || 'Not stated', one.date]);
  return table(['Decision', 'Status', 'Date'], rows);
}
