import * as z from 'zod/mini';
import { DETAILS, facts, otherFields, priorityFrom, type Batch, type Entry } from '../batch';
import { hasField, ID, TEXT, validated, type Located } from '../records';

const SUBTASK = z.looseObject({
  id: ID,
  title: z.string(),
  description: TEXT,
  details: TEXT,
  testStrategy: TEXT,
  status: TEXT,
  priority: z.nullish(z.union([z.string(), z.number()])),
  dependencies: z.nullish(z.array(ID)),
});
const TASK = z.extend(SUBTASK, { subtasks: z.nullish(z.array(SUBTASK)) });
const TAG = z.object({ tasks: z.array(TASK), metadata: z.nullish(z.object({ description: TEXT })) });

const MAIN_TAG = 'master';
const BOOKKEEPING = /^(?:parent(?:Task)?Id|(?:cre|upd)ated(?:At)?|expansionPrompt|recommendedSubtasks)$/;

export function isTaskMaster(value: unknown): boolean {
  return tagsIn(value).length > 0;
}

/** Each tag is a list of its own, and becomes a goal. */
export function readTaskMaster({ value, where }: Located): Batch {
  const entries = tagsIn(value).flatMap(([tag, content]): Entry[] => {
    const { tasks, metadata } = validated(TAG, { value: content, where: `"${tag}" in ${where}` }, 'a Task Master list');
    const source = `task-master:${tag}`;
    const title = tag === MAIN_TAG ? 'Tasks from Task Master' : tag;
    const goal: Entry = {
      source,
      title,
      description: metadata?.description ?? undefined,
      isGroup: true,
      isHeading: true,
    };
    return tasks.length > 0 ? [goal, ...tasks.flatMap((task) => entriesOf(task, source))] : [];
  });
  return { format: 'task-master', entries };
}

/** Older files hold one list, without a tag. */
function tagsIn(value: unknown): [string, unknown][] {
  const isList = (one: unknown): boolean => hasField(one, 'tasks') && Array.isArray((one as { tasks: unknown }).tasks);
  if (isList(value)) return [[MAIN_TAG, value]];
  return typeof value === 'object' && value ? Object.entries(value).filter(([, one]) => isList(one)) : [];
}

function entriesOf(task: z.infer<typeof TASK>, list: string): Entry[] {
  const sourceOf = (id: string): string => `${list}#${id}`;
  const own: Entry = {
    ...contentOf(task),
    source: sourceOf(task.id),
    parent: list,
    level: 'step',
    needs: (task.dependencies ?? []).map(sourceOf),
  };
  const siblings = new Set(task.subtasks?.map(({ id }) => id));
  // Among subtasks a bare number means a sibling, if there is one of that number.
  const inFull = (id: string): string => sourceOf(siblings.has(id) && !id.includes('.') ? `${task.id}.${id}` : id);
  const subtasks = (task.subtasks ?? []).map((subtask): Entry => {
    const content = contentOf(subtask);
    return {
      ...{
        ...content,
        source: inFull(subtask.id),
        parent: own.source,
        needs: (subtask.dependencies ?? []).map(inFull),
      },
      ...{ priority: content.priority ?? own.priority, skipped: own.skipped ?? content.skipped },
    };
  });
  return [own, ...subtasks];
}

function contentOf(task: z.infer<typeof SUBTASK>): Omit<Entry, 'source'> {
  const status = task.status?.toLowerCase() ?? 'pending';
  const done = status === 'done' || status === 'completed';
  return {
    title: task.title,
    done,
    skipped: status === 'cancelled' ? 'cancelled' : undefined,
    description: [task.description, task.details].filter(Boolean).join('\n\n'),
    criteria: task.testStrategy ?? undefined,
    priority: priorityFrom(task.priority),
    notes: status === 'deferred' ? ['It is deferred in Task Master, and an ordinary open task here.'] : [],
    sections: {
      [DETAILS]: facts([
        ['Status', !done && status !== 'pending' && status],
        ...otherFields(task, TASK.shape, BOOKKEEPING),
      ]),
    },
  };
}
