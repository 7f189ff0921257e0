/**
 * Every way to change a plan, as data. The tree, the dashboard, proposals and imports all speak this.
 * An item is named by its id, slug path or key in the plan as it was before the first edit, or by the `ref` of an `add`.
 */
import * as z from 'zod/mini';
import { grouped } from '../words';

export const MAX_EDITS = 20_000;
export const MAX_TITLE = 300;
export const MAX_TEXT = 200_000;
export const MAX_ENTRIES = 500;
export const MAX_ENTRY = 2000;

export function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  return schema.check(z.describe(description));
}

export function text(most = MAX_TEXT, least = 0): z.ZodMiniString<string> {
  const rule = `This must be text of ${least} to ${grouped(most)} characters.`;
  return z.string(rule).check(z.trim(), z.minLength(least, rule), z.maxLength(most, rule));
}

export function list(most = MAX_ENTRY): z.ZodMiniArray<z.ZodMiniString<string>> {
  const rule = `This must be a list of at most ${MAX_ENTRIES} texts.`;
  return z.array(text(most, 1), rule).check(z.maxLength(MAX_ENTRIES, rule));
}

const PRIORITY = 'This must be a whole number from 0 (highest) to 4.';
const NAME = text(1000, 1);

export const FIELDS = {
  title: text(MAX_TITLE, 1),
  /** A task's What To Do, a step's What This Delivers, a goal's What Success Looks Like. */
  description: text(),
  why: text(),
  size: z.enum(['small', 'medium', 'large'], 'This must be small, medium or large.'),
  /** The prose under the estimate. */
  sizeNote: text(),
  doneWhen: list(),
  /** The prose of Needs First. Left out, it is written from the needs. */
  needsFirst: text(),
  touches: list(),
  priority: z.nullable(z.int(PRIORITY).check(z.gte(0, PRIORITY), z.lte(4, PRIORITY))),
  checks: list(),
  labels: list(),
  source: text(2000),
  /** Each list that is given replaces the one of that name. */
  decisions: z.partial(z.strictObject({ locked: list(), flexible: list(), deferred: list() })),
  /** Further sections by heading, such as an import's notes. An empty one is taken out. */
  sections: z.record(text(100, 1), text()),
  /** For work that was finished elsewhere. */
  done: z.literal(true),
};

const SOME_FIELDS = z.partial(z.object(FIELDS));

/** With neither `before` nor `after`, last. Either of them makes `parent` unnecessary. */
const PLACE = { parent: z.optional(NAME), before: z.optional(NAME), after: z.optional(NAME) };

export const PLAN_EDIT = z.discriminatedUnion(
  'op',
  [
    z.strictObject({
      op: z.literal('add'),
      kind: z.enum(['goal', 'step', 'task'], 'This must be goal, step or task.'),
      ref: z.optional(NAME),
      ...PLACE,
      ...SOME_FIELDS.shape,
      title: FIELDS.title,
      needs: z.optional(list(1000)),
    }),
    z.strictObject({ op: z.literal('change'), item: NAME, ...SOME_FIELDS.shape }),
    z.strictObject({ op: z.literal('move'), item: NAME, ...PLACE }),
    z.strictObject({ op: z.literal('remove'), item: NAME, reason: z.optional(text(2000)) }),
    // Without `needs`, this pins what the prose is taken to mean.
    z.strictObject({ op: z.literal('set-needs'), item: NAME, needs: z.optional(list(1000)) }),
    z.strictObject({ op: z.literal('add-need'), item: NAME, need: NAME }),
    z.strictObject({ op: z.literal('remove-need'), item: NAME, need: NAME }),
  ],
  '"op" must be add, change, move, remove, set-needs, add-need or remove-need.',
);

export const PLAN_EDITS = z
  .array(PLAN_EDIT, 'This must be a list of edits.')
  .check(z.maxLength(MAX_EDITS, 'This is over the limit of 20,000 edits. Make them in several goes.'));

export type PlanEdit = z.infer<typeof PLAN_EDIT>;
export type EditOf<Op extends PlanEdit['op']> = Extract<PlanEdit, { op: Op }>;
export type Fields = z.infer<typeof SOME_FIELDS>;
export type Kind = EditOf<'add'>['kind'];

export const FIELD_NAMES = Object.keys(FIELDS) as readonly (keyof Fields)[];
