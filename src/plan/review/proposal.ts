/** A change to the plan that waits for the user's word. */
import * as z from 'zod/mini';
import { list, PLAN_EDITS, text, type PlanEdit } from '../edit/schema';
import { IMPRINT } from './imported';
import type { Document } from './review';

export const PROPOSAL = z.strictObject({
  title: text(200, 1),
  /** Such as `blueprint`, `pivot` or `import`. */
  workflow: z.string().check(z.regex(/^[a-z][a-z-]{0,39}$/, 'This must be the name of a workflow.')),
  summary: z.optional(text(4000)),
  edits: PLAN_EDITS,
  /** The whole of VISION.md. */
  vision: z.optional(text(undefined, 1)),
  /** The Overview of GAMEPLAN.md. */
  overview: z.optional(text(undefined, 1)),
  /** Each replaces the list of that name in config.json. */
  checks: z.optional(list()),
  setup: z.optional(list()),
  /** The key of the idea that this plans, which leaves the list once its tasks are approved. */
  idea: z.optional(z.string()),
  /** What an import could not take over as it was. */
  notes: z.optional(list()),
  /** What an import remembers of each record, once all of that record's changes are approved. */
  imported: z.optional(z.array(z.strictObject({ imprint: IMPRINT, changes: z.array(z.string()) }))),
});

export type Proposal = z.infer<typeof PROPOSAL>;

const DOCUMENTS: readonly Document[] = ['vision', 'overview', 'checks', 'setup'];

/** An edit's change is known by its place in the list, and a document's by its name. */
export function changeId(index: number): string {
  return String(index + 1);
}

export function documentsIn(proposal: Proposal): Document[] {
  return DOCUMENTS.filter((document) => proposal[document] !== undefined);
}

/** An edit with each name in it replaced. */
export function renamed(edit: PlanEdit, rename: (name: string) => string): PlanEdit {
  const entries = Object.entries(edit).map(([key, value]: [string, unknown]) => {
    if (value === undefined) return [key, value];
    if (key === 'needs') return [key, (value as string[]).map(rename)];
    return [key, ['item', 'parent', 'before', 'after', 'need'].includes(key) ? rename(value as string) : value];
  });
  return Object.fromEntries(entries) as PlanEdit;
}

export function namesIn(edit: PlanEdit): string[] {
  const names: string[] = [];
  renamed(edit, (name) => (names.push(name), name));
  return names;
}
