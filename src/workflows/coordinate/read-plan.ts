/** The plan as an agent reads it. */
import { inView } from '../../plan/archive';
import { findItem } from '../../plan/find';
import { tasksOf, type Task } from '../../plan/model';
import { needsOf } from '../../plan/readiness';
import { notesIn } from '../../plan/task-notes';
import { progressWords, waitingWords } from '../../plan/words';
import type { Project } from '../../project/project';
import { textOf } from '../text-of';

/** Past this many, the outline stops at the steps. */
const MOST_TASKS_LISTED = 200;

/** One goal, step or task in full or, without a name, an outline of everything. */
export function planText(project: Project, name?: string): string {
  const { plan } = project;
  const line = (task: Task): string =>
    `    ${task.id} ${task.title}: ${(!task.done && waitingWords(plan, task)) || project.statusOf(task)}`;
  if (name !== undefined) {
    const item = findItem(plan, name);
    return [textOf(project, item.file), ...tasksOf(item).slice(0, MOST_TASKS_LISTED).map(line)].join('\n');
  }
  const outline = inView(plan).goals.flatMap((goal) => [
    `${goal.id} ${goal.title}: ${progressWords(goal.progress)}`,
    ...goal.steps.flatMap((step) => [
      `  ${step.id} ${step.title}: ${progressWords(step.progress)}`,
      ...(inView(plan).tasks.length > MOST_TASKS_LISTED ? [] : step.tasks.map(line)),
    ]),
  ]);
  return outline.join('\n') || 'The gameplan has no goals yet.';
}

/** The notes on the tasks that this one needs, the latest task first. */
export function notesOnNeeds(project: Project, task: Task): string {
  const needed = new Set(needsOf(inView(project.plan), task).flatMap(({ target }) => tasksOf(target)));
  return [...needed]
    .sort((a, b) => b.order - a.order)
    .flatMap(({ id, title, file }) => {
      const notes = notesIn(textOf(project, file));
      return notes ? `Task ${id}, ${title}:\n${notes}` : [];
    })
    .join('\n\n');
}
