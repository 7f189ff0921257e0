import * as z from 'zod/mini';
import { FIELDS } from '../../plan/edit/schema';
import {
  categoryFrom,
  commentsText,
  DETAILS,
  facts,
  otherFields,
  priorityFrom,
  type Batch,
  type Entry,
} from '../batch';
import { hasField, ID, naturally, TEXT, validated, type Located } from '../records';

/** What an export of ours adds, for which Beads has no fields. */
const OURS = z.object({
  director: z.object({
    id: z.string(),
    unranked: z.optional(z.boolean()),
    why: z.optional(z.string()),
    size: z.optional(FIELDS.size),
  }),
});

const ISSUE = z.looseObject({
  id: ID,
  title: z.string(),
  description: TEXT,
  design: TEXT,
  acceptance_criteria: TEXT,
  notes: TEXT,
  status: TEXT,
  priority: z.nullish(z.union([z.number(), z.string()])),
  issue_type: TEXT,
  assignee: TEXT,
  created_at: TEXT,
  updated_at: TEXT,
  labels: z.nullish(z.array(z.string())),
  dependencies: z.nullish(z.array(z.object({ depends_on_id: ID, type: TEXT }))),
  comments: z.nullish(z.array(z.object({ author: TEXT, text: TEXT }))),
});

type Issue = z.infer<typeof ISSUE>;

export const USUAL_PRIORITY = 2;

const NOT_WORK = new Set('agent convoy event gate merge-request message molecule rig role slot'.split(' '));
const BOOKKEEPING = /^(?:_type|content_hash|closed_at|created_by|source_repo|original_size|compact.*|.*_count)$/;
/** The links that Beads itself waits for. */
const BLOCKING = new Set(['blocks', 'conditional-blocks', 'waits-for']);

export function beadsSource(id: string): string {
  return `beads:${id}`;
}

export function isBeads(value: unknown): boolean {
  return hasField(value, 'issue_type', '_type') || ['id', 'title', 'status'].every((name) => hasField(value, name));
}

export function readBeads(records: readonly Located[]): Batch {
  const others: Entry[] = [];
  const issues: Issue[] = [];
  for (const record of records) {
    const { value, where } = record;
    if (hasField(value, '_type', '_schema') && !hasField(value, 'title')) {
      others.push({ source: where, title: '', skipped: 'a memory or a header, not an issue' });
    } else {
      issues.push(validated(ISSUE, record, 'a Beads issue'));
    }
  }
  // A merge can leave two versions of an issue, of which the later counts.
  const latest = new Map(
    issues.toSorted((a, b) => timeOf(a.updated_at) - timeOf(b.updated_at)).map((issue) => [issue.id, issue]),
  );
  const entries = issues
    .map((issue) => ({ issue, place: OURS.safeParse(issue.metadata).data?.director.id ?? 'last' }))
    .sort((a, b) => naturally(a.place, b.place) || timeOf(a.issue.created_at) - timeOf(b.issue.created_at))
    .map(({ issue }) => entryOf(issue, latest));
  return { format: 'beads', entries: [...entries, ...others] };
}

function entryOf(issue: Issue, all: ReadonlyMap<string, Issue>): Entry {
  const { id, title, issue_type: type, assignee } = issue;
  const status = issue.status?.toLowerCase() ?? 'open';
  const ours = OURS.safeParse(issue.metadata).data?.director;
  const links = (issue.dependencies ?? []).map((link) => ({ id: link.depends_on_id, type: link.type ?? 'blocks' }));
  const parent = links.find((link) => link.type === 'parent-child');
  const parentId = parent?.id ?? dottedParent(id, all);
  return {
    source: beadsSource(id),
    title,
    skipped: all.get(id) === issue ? whySkipped(issue) : 'replaced by a later version in the file',
    parent: parentId && beadsSource(parentId),
    isGroup: type === 'epic',
    level: type === 'epic' && ours ? (ours.id.includes('.') ? 'step' : 'goal') : undefined,
    category: categoryFrom([type]),
    done: status === 'closed',
    needs: links.filter((link) => BLOCKING.has(link.type)).map((link) => beadsSource(link.id)),
    description: issue.description ?? undefined,
    why: ours?.why,
    size: ours?.size,
    priority: ours?.unranked && issue.priority === USUAL_PRIORITY ? undefined : priorityFrom(issue.priority),
    labels: issue.labels ?? [],
    criteria: issue.acceptance_criteria ?? undefined,
    notes: status === 'deferred' ? ['It is deferred in Beads, and an ordinary open task here.'] : [],
    sections: {
      Design: issue.design ?? undefined,
      Notes: issue.notes ?? undefined,
      Comments: commentsText(issue.comments ?? []),
      Links: facts(
        links.filter((link) => link !== parent && link.type !== 'blocks').map((link) => [link.type, link.id]),
      ),
      [DETAILS]: facts([
        ['Type', type !== 'task' && type !== 'epic' && type],
        ['Status', status !== 'open' && status !== 'closed' && status],
        ['Assignee', assignee],
        ...otherFields(issue, ISSUE.shape, BOOKKEEPING).filter(([name]) => !ours || name !== 'metadata'),
      ]),
    },
  };
}

function whySkipped({ status, issue_type: type, ephemeral, wisp, is_template: isTemplate }: Issue): string | undefined {
  if (status === 'tombstone') return 'deleted in Beads';
  if (ephemeral === true || wisp === true) return 'ephemeral';
  if (isTemplate === true) return 'a template';
  return type && NOT_WORK.has(type) ? `of the type ${type}, which is not work to build` : undefined;
}

/** `bd-a3.1.2` is part of `bd-a3.1`, or else of `bd-a3`. */
function dottedParent(id: string, all: ReadonlyMap<string, Issue>): string | undefined {
  const outer = /^(.+)\.\d+$/.exec(id)?.[1];
  return outer === undefined || all.has(outer) ? outer : dottedParent(outer, all);
}

function timeOf(stamp: string | null | undefined): number {
  return Date.parse(stamp ?? '') || 0;
}
