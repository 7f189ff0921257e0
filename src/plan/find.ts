import { DirectorError } from './error';
import { taskKey } from './layout';
import { itemsOf, parentOf, type Item, type PlanTree, type Task } from './model';

/** Finds a goal, step or task by its id, slug path or file. An id that two items share is refused. */
export function findItem(plan: PlanTree, name: string): Item {
  const wanted = name.trim().replaceAll('\\', '/');
  const id = /^\d+(?:\.\d+)*$/.test(wanted) ? wanted.split('.').map(Number).join('.') : undefined;
  const key = taskKey(wanted);
  const found = itemsOf(plan).filter((item) =>
    id ? item.id === id : item.key === key || item.slugPath === wanted || item.file === wanted,
  );
  const [item] = found;
  if (!item) throw new DirectorError(`There is no "${name}" in the gameplan. Use an id from it, such as 1.2.3.`);
  if (found.length > 1) {
    const candidates = found.map(({ title, file }) => `"${title}" (${file})`).join(' or ');
    throw new DirectorError(`${name} could be ${candidates}. Name the file instead, or renumber one of them.`);
  }
  return item;
}

export function findTask(plan: PlanTree, name: string): Task {
  const item = findItem(plan, name);
  if (item.kind === 'task') return item;
  throw new DirectorError(`${item.id} is a ${item.kind}, not a task. Name one of its tasks.`);
}

/** How a task is remembered outside the plan, so that it is found again after being renumbered or renamed. */
export type TaskMark = Pick<Task, 'key' | 'slugPath' | 'id' | 'title'>;

export function markOf({ key, slugPath, id, title }: Task): TaskMark {
  return { key, slugPath, id, title };
}

export function recall(plan: PlanTree, mark: Pick<TaskMark, 'key' | 'slugPath'>): Task | undefined {
  return plan.tasks.find((task) => task.key === mark.key) ?? findBySlugPath(plan.tasks, mark.slugPath);
}

/** The item that has this slug path, or had it before it was moved. */
export function findBySlugPath<Kind extends Item>(items: readonly Kind[], slugPath: string): Kind | undefined {
  return (
    items.find((item) => item.slugPath === slugPath) ??
    items.find((item) => item.source.settings.formerly?.includes(slugPath)) ??
    items.find((item) => slugPathsOf(item).includes(slugPath))
  );
}

/** Every slug path that an item has had, the present one first. */
export function slugPathsOf(item: Item): string[] {
  const parent = parentOf(item);
  const inParent = parent && slugPathsOf(parent).map((path) => path + item.slugPath.slice(parent.slugPath.length));
  return [...new Set([...(inParent ?? [item.slugPath]), ...(item.source.settings.formerly ?? [])])];
}
