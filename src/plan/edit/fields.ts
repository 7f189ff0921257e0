/** The fields of a goal, step or task, as they stand in its file. */
import { Page } from '../books/page';
import { DirectorError } from '../error';
import { doneWhen, parseItemFile } from '../item-file';
import { plainName } from '../markdown';
import type { Size } from '../model';
import { capitalised, shorten } from '../words';
import { headingLine, literalLine, literalLines } from './literal';
import { FIELD_NAMES, type Fields, type Kind } from './schema';
import { setSetting } from './settings';

export const NEEDS_FIRST = 'Needs First';

/** In the format's order. The first holds the description. */
const SECTIONS = {
  goal: ['What Success Looks Like', 'Steps', 'Status'],
  step: ['What This Delivers', 'Tasks', NEEDS_FIRST, 'Decisions'],
  task: ['What To Do', 'Why It Matters', 'Size', 'Done When', NEEDS_FIRST],
} as const;
export const DECISIONS = ['locked', 'flexible', 'deferred'] as const;
const FIELDS_OF: Readonly<Record<Kind, readonly (keyof Fields)[]>> = {
  goal: ['title', 'description', 'source', 'sections'],
  step: ['title', 'description', 'source', 'sections', 'needsFirst', 'decisions'],
  task: FIELD_NAMES.filter((name) => name !== 'decisions'),
};

const MAX_SUMMARY = 140;
const TITLE_START = /^\s*(?:#+[ \t]+)?(?:(?:task|step|goal)(?:\s*\d+(?:\.\d+)*)?\s*(?::|\s(?:--?|[–—])\s)\s*)?/i;
const ESTIMATE = /((?:^|estimate)[\s*_:`-]{0,12})(?:small|medium|large)/i;
const BULLET = /^\s*(?:[-*+]|\d+[.)])\s+(\S.*)$/;

/** A file with every heading that the format asks for. */
export function newPage(kind: Kind, title: string): Page {
  const headings = SECTIONS[kind].filter((name) => name !== 'Decisions').map((name) => `\n## ${name}\n`);
  return new Page(`${headingLine(titleStart(kind), title)}\n${headings.join('')}`);
}

export function descriptionHeading(kind: Kind): string {
  return SECTIONS[kind][0];
}

export function fieldsIn(edit: Fields): (keyof Fields)[] {
  return FIELD_NAMES.filter((name) => edit[name] !== undefined);
}

export function setSection(page: Page, kind: Kind, name: string, lines: readonly string[]): void {
  const order: readonly string[] = SECTIONS[kind];
  page.setSection(name, lines, order.includes(name) ? order.slice(order.indexOf(name) + 1) : []);
}

export function writeFields(page: Page, kind: Kind, fields: Fields): void {
  const foreign = fieldsIn(fields).find((name) => !FIELDS_OF[kind].includes(name));
  if (foreign) throw new DirectorError(`A ${kind} has no "${foreign}". It has ${FIELDS_OF[kind].join(', ')}.`);
  const write = (name: string, text: string | undefined): void => {
    if (text !== undefined) setSection(page, kind, name, literalLines(text));
  };
  if (fields.title !== undefined) writeTitle(page, kind, literalLine(fields.title));
  write(descriptionHeading(kind), fields.description);
  write('Why It Matters', fields.why);
  writeSize(page, fields.size, fields.sizeNote);
  write('Done When', fields.doneWhen && bullets('- [ ] ', fields.doneWhen));
  write(NEEDS_FIRST, fields.needsFirst);
  if (fields.decisions) writeDecisions(page, fields.decisions);
  for (const [heading, text] of Object.entries(fields.sections ?? {})) writeOwnSection(page, kind, heading, text);

  for (const key of ['touches', 'checks', 'labels', 'source'] as const) {
    const value = fields[key];
    if (value !== undefined) setSetting(page, key, value.length > 0 ? value : undefined);
  }
  if (fields.priority !== undefined) setSetting(page, 'priority', fields.priority ?? undefined);
}

/** What a file says, for the fields that its kind has. `headings` names the further sections to read. */
export function readFields(kind: Kind, text: string, headings: readonly string[] = []): Fields {
  const page = new Page(text);
  const { title, size, settings, needsProse } = parseItemFile(text);
  const entries = (name: string): string[] =>
    page.linesIn(name).flatMap((at) => BULLET.exec(page.line(at))?.[1]?.trim() ?? []);
  const all: Fields = {
    title,
    description: page.section(descriptionHeading(kind)),
    why: page.section('Why It Matters'),
    size: size ?? undefined,
    sizeNote: sizeNoteIn(page),
    doneWhen: doneWhen(text),
    needsFirst: needsProse,
    touches: [...(settings.touches ?? [])],
    priority: settings.priority ?? null,
    checks: [...(settings.checks ?? [])],
    labels: [...(settings.labels ?? [])],
    source: settings.source ?? '',
    decisions: Object.fromEntries(DECISIONS.map((name) => [name, entries(name)])),
    sections: Object.fromEntries(headings.map((heading) => [heading, page.section(literalLine(heading))])),
  };
  return Object.fromEntries(FIELDS_OF[kind].map((name) => [name, all[name]]));
}

/** The first sentence of a goal's or step's description, for the list that it is in. */
export function summaryIn(kind: Kind, text: string): string {
  const [paragraph = ''] = new Page(text).section(descriptionHeading(kind)).split('\n\n');
  return shorten(literalLine(paragraph).replace(/(?<=\p{L}{3})[.!?](?: .*)?$/u, ''), MAX_SUMMARY);
}

function titleStart(kind: Kind): string {
  return kind === 'task' ? '# Task: ' : `# ${capitalised(kind)} 1: `;
}

function writeTitle(page: Page, kind: Kind, title: string): void {
  if (!title) throw new DirectorError(`A ${kind} needs a title. Give it a few words.`);
  const written = parseItemFile(page.text);
  const at = written.titleLine - 1;
  if (written.title === undefined && !written.labelled) {
    page.insert(page.bodyAt, [headingLine(titleStart(kind), title), '']);
  } else if (written.title !== title) {
    const isUnderlined = !page.line(at).trimStart().startsWith('#');
    const start = written.labelled && !isUnderlined ? TITLE_START.exec(page.line(at))?.[0] : undefined;
    page.insert(at, [headingLine(start ?? titleStart(kind), title)], isUnderlined ? 2 : 1);
  }
}

function writeSize(page: Page, size: Size | undefined, note: string | undefined): void {
  if (size === undefined && note === undefined) return;
  const written = page.section('Size');
  if (note === undefined && ESTIMATE.test(written)) {
    setSection(page, 'task', 'Size', written.replace(ESTIMATE, `$1${size ?? ''}`).split('\n'));
    return;
  }
  const estimate = size ?? parseItemFile(page.text).size;
  const parts = [estimate && `**Estimate:** ${estimate}`, note === undefined ? written : literalLines(note).join('\n')];
  setSection(page, 'task', 'Size', parts.filter(Boolean).join('\n\n').split('\n'));
}

function sizeNoteIn(page: Page): string {
  return page.section('Size').replace(new RegExp(`^[*_]*${ESTIMATE.source}[\\s*_.–—-]*`, 'i'), '');
}

function writeDecisions(page: Page, decisions: NonNullable<Fields['decisions']>): void {
  for (const [at, name] of DECISIONS.entries()) {
    const entries = decisions[name];
    if (entries?.length === 0) page.removeSection(name);
    if (!entries?.length) continue;
    if (!page.has('Decisions')) setSection(page, 'step', 'Decisions', []);
    page.setSection(capitalised(name), literalLines(bullets('- ', entries)), DECISIONS.slice(at + 1), 'Decisions');
  }
  if (!page.section('Decisions')) page.removeSection('Decisions');
}

function writeOwnSection(page: Page, kind: Kind, heading: string, text: string): void {
  const name = literalLine(heading);
  const isFormats = [...SECTIONS[kind], NEEDS_FIRST, ...DECISIONS].some((one) => plainName(one) === plainName(name));
  if (isFormats || !plainName(name) || name.endsWith('#') || /^(?:task|step|goal)\b/i.test(name)) {
    throw new DirectorError(`"${name}" cannot head a further section of a ${kind}. Choose another heading.`);
  }
  if (text) setSection(page, kind, name, literalLines(text));
  else page.removeSection(name);
}

function bullets(mark: string, entries: readonly string[]): string {
  return entries.map((entry) => mark + literalLine(entry).replace(/^(?:```|~~~)/, '\\$&')).join('\n');
}
