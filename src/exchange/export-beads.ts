/** The plan as Beads JSONL: goals and steps are epics, and needs are `blocks` links. */
import fs from 'node:fs';
import path from 'node:path';
import { readFields } from '../plan/edit/fields';
import { isFinished, parentOf, type Item } from '../plan/model';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import { CRITERIA, DETAILS, priorityFrom } from './batch';
import { beadsIds } from './beads-ids';
import { USUAL_PRIORITY } from './formats/beads';

/** What an open issue may have been in Beads, and still is. */
const OPEN_STATES = ['in_progress', 'blocked', 'deferred', 'hooked', 'pinned'];

export function exportBeads(project: Project): string {
  const ids = beadsIds(project.plan);
  return [...ids]
    .sort(([, a], [, b]) => (a < b ? -1 : 1))
    .map(([item]) => `${JSON.stringify(issueOf(project, item, ids))}\n`)
    .join('');
}

function issueOf(project: Project, item: Item, ids: ReadonlyMap<Item, string>): object {
  const text = ifReadable(() => project.text(item.file)) ?? '';
  const fields = readFields(item.kind, text, ['Design', 'Notes', CRITERIA, DETAILS]);
  const { sections = {}, doneWhen = [], labels = [] } = fields;
  const detail = (label: string): string | undefined =>
    new RegExp(`^- ${label}: (.+)$`, 'm').exec(sections[DETAILS] ?? '')?.[1];
  const [id, parent, isClosed] = [ids.get(item), parentOf(item), isFinished(item)];
  const { created, changed } = timesOf(path.join(project.root, item.file));
  const links = [
    ...(parent ? [{ target: parent, type: 'parent-child' }] : []),
    ...(item.kind === 'goal' ? [] : project.plan.needs.get(item)).map(({ target }) => ({ target, type: 'blocks' })),
  ].filter(({ target }) => ids.has(target));
  const isBuilding = item.kind === 'task' && project.statusOf(item) === 'building';
  const priority = fields.priority ?? priorityFrom(detail('Priority'));
  return {
    id,
    title: item.title,
    description: plain(fields.description),
    design: plain(sections.Design),
    acceptance_criteria: plain(sections[CRITERIA]) ?? plain(doneWhen.map((line) => `- ${line}`).join('\n')),
    notes: plain(sections.Notes),
    status: isClosed
      ? 'closed'
      : isBuilding
        ? 'in_progress'
        : (OPEN_STATES.find((one) => one === detail('Status')) ?? 'open'),
    priority: priority ?? USUAL_PRIORITY,
    issue_type: item.kind === 'task' ? (/^(?:bug|feature|chore)$/.exec(detail('Type') ?? '')?.[0] ?? 'task') : 'epic',
    assignee: detail('Assignee'),
    created_at: created,
    updated_at: changed,
    closed_at: isClosed ? changed : undefined,
    labels: labels.length > 0 ? labels : undefined,
    dependencies:
      links.length > 0
        ? links.map(({ target, type }) => ({ issue_id: id, depends_on_id: ids.get(target), type, created_at: created }))
        : undefined,
    metadata: {
      director: {
        id: item.id,
        unranked: priority === undefined || undefined,
        why: plain(fields.why),
        size: fields.size,
      },
    },
  };
}

/** Without the backslashes that keep a heading from ending its section. */
function plain(text: string | undefined): string | undefined {
  return text ? text.replace(/^( {0,3})\\(?=#{1,6}(?:[ \t]|$)|[=-]+[ \t]*$)/gm, '$1') : undefined;
}

/** Beads wants dates, and a plan has only those of its files. */
function timesOf(file: string): { created: string; changed: string } {
  const { mtimeMs = 0, ctimeMs = 0 } = fs.statSync(file, { throwIfNoEntry: false }) ?? {};
  return { created: new Date(Math.min(mtimeMs, ctimeMs)).toISOString(), changed: new Date(ctimeMs).toISOString() };
}
