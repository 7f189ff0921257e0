/** The shapes that `--json` gives. Other programs rely on them: add freely, change nothing. */
import { archivedGoals, inView } from '../plan/archive';
import { doneWhen } from '../plan/item-file';
import type { Goal, Item, Need, NeedElsewhere, Size, Step, Task } from '../plan/model';
import { needsElsewhereOf, needsOf, priorityOf, unlockedBy } from '../plan/readiness';
import type { Project, Status } from '../project/project';
import { textOf } from '../workflows/text-of';

export interface TaskJson {
  readonly id: string;
  readonly title: string;
  readonly status: Status;
  readonly size: Size | null;
  readonly file: string;
  readonly needs: readonly { id: string; how: Need['how'] }[];
  /** Only where there are any. */
  readonly needsElsewhere: readonly NeedElsewhere[] | undefined;
}

export function taskJson(project: Project, task: Task): TaskJson {
  const { id, title, file, source } = task;
  return { id, title, status: project.statusOf(task), size: source.size, file, ...needsJson(project, task) };
}

function needsJson({ plan }: Project, item: Step | Task): Pick<TaskJson, 'needs' | 'needsElsewhere'> {
  const elsewhere = needsElsewhereOf(plan, item);
  return {
    needs: needsOf(plan, item).map(({ target, how }) => ({ id: target.id, how })),
    needsElsewhere: elsewhere.length > 0 ? elsewhere : undefined,
  };
}

function stepJson(project: Project, { id, title, tasks }: Step): object {
  return { id, title, tasks: tasks.map((task) => taskJson(project, task)) };
}

function goalJson(project: Project, { id, title, steps }: Goal): object {
  return { id, title, steps: steps.map((step) => stepJson(project, step)) };
}

export function archivedJson({ plan }: Project): Pick<Goal, 'id' | 'title'>[] {
  return archivedGoals(plan).map(({ id, title }) => ({ id, title }));
}

export function statusJson(project: Project): object {
  const { goals, steps, tasks } = project.plan;
  const archived = archivedJson(project);
  return {
    goals: inView(project.plan).goals.map((goal) => goalJson(project, goal)),
    totals: {
      goals: goals.length,
      steps: steps.length,
      tasks: tasks.length,
      done: tasks.filter(({ done }) => done).length,
    },
    problems: project.problems.map(({ file, line, message }) => ({ file, line, message })),
    archived: archived.length > 0 ? archived : undefined,
  };
}

export function itemJson(project: Project, item: Item): object {
  const text = textOf(project, item.file);
  const common = { kind: item.kind, file: item.file, slugPath: item.slugPath, text };
  if (item.kind === 'goal') return { ...goalJson(project, item), ...common, progress: item.progress };
  if (item.kind === 'step') {
    return { ...stepJson(project, item), ...common, progress: item.progress, ...needsJson(project, item) };
  }
  const { checks = [], touches = [], labels = [], source = null } = item.source.settings;
  return {
    ...taskJson(project, item),
    ...common,
    ...{ priority: priorityOf(item), checks, touches, labels, source },
    doneWhen: doneWhen(text),
    unlocks: unlockedBy(project.plan, item).map(({ id }) => id),
  };
}
