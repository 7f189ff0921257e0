/** The twelve sections of the arc42 template, in `docs/architecture/`. */
import * as z from 'zod/mini';
import { described, text } from '../edit/schema';
import { lastName, numberedName } from '../layout';
import { outline } from '../markdown';
import { withMarkedSection } from '../marked-section';
import { decisionTable, type DecisionRecord } from './decision';
import { bullets, heading, link, page, points, table } from './prose';

export const ARCHITECTURE_FOLDER = 'docs/architecture';
export const INDEX_FILE = `${ARCHITECTURE_FOLDER}/README.md`;

const TITLES = [
  'Introduction and Goals',
  'Constraints',
  'Context and Scope',
  'Solution Strategy',
  'Building Block View',
  'Runtime View',
  'Deployment View',
  'Crosscutting Concepts',
  'Architecture Decisions',
  'Quality Requirements',
  'Risks and Technical Debt',
  'Glossary',
];
export const DECISIONS_SECTION = 9;
const WITH_DIAGRAM = [3, 5, 6, 7];
const UNKNOWN = '[UNKNOWN]';
const DIAGRAM =
  /^(?:flowchart|graph|sequenceDiagram|classDiagram|stateDiagram|erDiagram|C4|mindmap|architecture|block)/;

const NUMBER = 'This must be a number from 1 to 12.';

export const SECTION = z.object({
  number: z.int(NUMBER).check(z.gte(1, NUMBER), z.lte(TITLES.length, NUMBER)),
  text: z._default(described(text(40_000), 'Markdown, with headings from ## down. Empty if nothing is known.'), ''),
  sources: z._default(points('The files and folders that the text rests on, from the project folder.'), []),
  fromUser: z.optional(described(z.boolean(), 'True if some of it rests on what the user told you.')),
  unknown: z._default(points('What belongs here and could not be found out, each as a question.'), []),
});

export type Section = z.infer<typeof SECTION>;

/** A section with its file, which is the one that is there already if any is. */
export interface Place {
  readonly number: number;
  readonly title: string;
  readonly file: string;
}

export function placesAmong(names: readonly string[]): Place[] {
  return TITLES.map((title, at) => {
    const number = at + 1;
    const ours = `${numberedName(number, title.toLowerCase().replaceAll(' ', '-'))}.md`;
    const theirs = names.find((name) => new RegExp(`^0?${number}[-_. ].*\\.md$`, 'i').test(name));
    return { number, title, file: `${ARCHITECTURE_FOLDER}/${names.includes(ours) ? ours : (theirs ?? ours)}` };
  });
}

/** Each says what to correct. */
export function sectionFaults({ number, text: body, sources, fromUser, unknown }: Section): string[] {
  if (number === DECISIONS_SECTION) return ['Director writes section 9 from the decision records. Leave it out.'];
  if (!body) return unknown.length > 0 ? [] : ['Give the text, or else say under "unknown" what is not known.'];
  const { headings, unclosedAt } = outline(body.split(/\r?\n/));
  const diagrams = [...body.matchAll(/^ {0,3}```+ *mermaid\s+(?:---[^]*?---\s+)?(?:%%.*\s+)*(\S+)/gm)];
  return [
    sources.length === 0 && !fromUser && 'Name the sources. What no file or user told you belongs under "unknown".',
    unclosedAt !== undefined && `The block that opens on line ${unclosedAt + 1} is never closed.`,
    headings.some(({ level }) => level === 1) && 'Director writes the title. Use headings from ## down.',
    WITH_DIAGRAM.includes(number) && diagrams.length === 0 && 'This section needs a diagram, in a mermaid block.',
    diagrams.some(([, kind = '']) => !DIAGRAM.test(kind)) &&
      'Begin each mermaid block with its kind, such as flowchart or sequenceDiagram.',
  ].filter((fault) => fault !== false);
}

export function sectionText({ number, title }: Place, { text: body, sources, fromUser, unknown }: Section): string {
  const basis = [...sources.map((file) => link(file, `../../${file}`)), ...(fromUser ? ['a conversation'] : [])];
  return page([
    heading(1, `${number}. ${title}`),
    body.replace(/\r\n?/g, '\n'),
    unknown.length > 0 && '## Not Known',
    bullets(unknown.map((question) => `${UNKNOWN} ${question}`)),
    basis.length > 0 && `Sources: ${basis.join(', ')}.`,
  ]);
}

export function withDecisions(place: Place, before: string | undefined, records: readonly DecisionRecord[]): string {
  const text = before ?? page([heading(1, `${place.number}. ${place.title}`)]);
  return withMarkedSection(place.file, text, 'decisions', decisionTable(records));
}

/** `textOf` gives nothing for a section that is missing. */
export function withIndex(places: readonly Place[], textOf: (file: string) => string | undefined): string {
  const rows = places.map(({ number, title, file }) => {
    const [name, text] = [`${number}. ${title}`, textOf(file)];
    if (!text?.trim()) return [name, 'Missing'];
    const unknowns = text.split(UNKNOWN).length - 1;
    return [link(name, lastName(file)), unknowns > 0 ? `${unknowns} not known` : 'Written'];
  });
  const top = '# Architecture\n\nIts sections are those of the [arc42](https://arc42.org) template.\n';
  return withMarkedSection(INDEX_FILE, textOf(INDEX_FILE) ?? top, 'index', table(['Section', 'State'], rows));
}
