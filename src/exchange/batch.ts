/** The one shape that every format is read into. It has no place for a command. */
import { DirectorError } from '../plan/error';
import type { Size } from '../plan/model';
import { oneLine, shorten } from '../plan/words';

export const TOOLS = {
  beads: 'Beads',
  github: 'GitHub',
  'spec-kit': 'Spec Kit',
  kiro: 'Kiro',
  'task-master': 'Task Master',
  backlog: 'Backlog.md',
} as const;

export type Format = keyof typeof TOOLS;

export interface Entry {
  /** Says which record of which tool this is, such as `beads:bd-12`. Entries name each other by it. */
  readonly source: string;
  readonly title: string;
  readonly parent?: string | undefined;
  /** It only holds other work, as an epic does. */
  readonly isGroup?: boolean;
  /** Where the format says so. Work at the level of a step gets a step to itself. */
  readonly level?: 'goal' | 'step' | undefined;
  /** A heading or a milestone, which is not counted among the records. */
  readonly isHeading?: boolean;
  /** The step that it goes into if it belongs to nothing, such as "Bugs". */
  readonly category?: string | undefined;
  readonly done?: boolean;
  /** What it is part of does not wait for it. */
  readonly isOptional?: boolean;
  readonly needs?: readonly string[];
  readonly description?: string | undefined;
  readonly why?: string | undefined;
  readonly size?: Size | undefined;
  readonly priority?: number | undefined;
  readonly labels?: readonly string[];
  /** How to tell that it is done, as a list or as prose. */
  readonly criteria?: string | undefined;
  readonly sections?: Readonly<Record<string, string | undefined>>;
  /** What the user should hear about how it was read. */
  readonly notes?: readonly string[];
  /** Why it is not brought in, in a few words that can follow "skipped:". */
  readonly skipped?: string | undefined;
}

export interface Batch {
  readonly format: Format;
  /** Which list or repository, where a project can have several. */
  readonly name?: string | undefined;
  /** Its records are known only by numbers, which shift when the list is rewritten. */
  readonly isNumbered?: boolean;
  readonly entries: readonly Entry[];
}

export const CRITERIA = 'Acceptance Criteria';
export const DETAILS = 'Details';

const MAX_NESTING = 100;
const MAX_NESTED_CHARACTERS = 5_000_000;

const CATEGORIES = new Map(
  Object.entries({ bug: 'Bugs', feature: 'Features', enhancement: 'Features', chore: 'Chores', epic: 'Epics' }),
);
const PRIORITIES = [/^(?:critical|urgent|blocker|highest)$/, /^high$/, /^(?:medium|normal)$/, /^low$/, /^lowest$/];

/** From the first of a record's type and labels that says what kind of work it is. */
export function categoryFrom(words: readonly (string | null | undefined)[]): string | undefined {
  const kinds = words.map((word) => word?.toLowerCase().replace(/^(?:type|kind)[\s:/-]+/, '') ?? '');
  return kinds.map((kind) => CATEGORIES.get(kind)).find(Boolean);
}

/** `1`, `P1`, `high` or `priority: high`. */
export function priorityFrom(given: string | number | null | undefined): number | undefined {
  const word = String(given)
    .toLowerCase()
    .replace(/[\s:/_-]{0,9}\bprio(?:rity)?\b[\s:/_-]*/, '')
    .trim();
  const digit = /^p?(\d)(?:$|[\s:-])/.exec(word)?.[1];
  const named = PRIORITIES.findIndex((pattern) => pattern.test(word));
  return digit ? Math.min(Number(digit), 4) : named < 0 ? undefined : named;
}

/** A list of `Label: value` lines, for what a task has no field of its own for. */
export function facts(values: Iterable<readonly [label: string, value: unknown]>): string {
  const words = (value: unknown): string => {
    if (value === undefined || value === null || value === false) return '';
    if (value instanceof Date) return value.toISOString();
    if (Array.isArray(value)) return value.map(words).join(', ');
    return typeof value === 'string' ? oneLine(value) : JSON.stringify(value).replace(/^\{\}$/, '');
  };
  return [...values]
    .flatMap(([label, value]) => {
      assertCanBeSpelled(label, value);
      return words(value) ? `- ${oneLine(label)}: ${words(value)}` : [];
    })
    .join('\n');
}

/** With YAML's aliases, a few lines can hold themselves, or stand for gigabytes. */
function assertCanBeSpelled(label: string, value: unknown): void {
  let room = MAX_NESTED_CHARACTERS;
  const fits = (one: unknown, depth: number): boolean =>
    typeof one === 'object' && one !== null
      ? depth < MAX_NESTING &&
        Object.entries(one).every(([key, inner]) => (room -= key.length + 1) > 0 && fits(inner, depth + 1))
      : depth === 0 || (room -= String(one).length) > 0;
  if (fits(value, 0)) return;
  throw new DirectorError(
    `The field "${shorten(label, 80)}" is nested too deeply or holds too much. Nothing was imported: remove it, then try again.`,
  );
}

/** The fields of a record that its reader does not know, for `facts`. */
export function otherFields(record: object, known: object, ignored: RegExp): [string, unknown][] {
  return Object.entries(record).filter(([name]) => !Object.hasOwn(known, name) && !ignored.test(name));
}

export function commentsText(
  comments: readonly { author?: string | null | undefined; text?: string | null | undefined }[],
): string {
  return comments.map(({ author, text }) => `**${oneLine(author ?? '') || 'Someone'}:**\n${text ?? ''}`).join('\n\n');
}
