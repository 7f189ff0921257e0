import type { TaskState } from '../../src/plan/appearance';
import { parentOf, type Item } from '../../src/plan/model';
import type { Board } from '../project-state';
import type { Column, ViewState } from '../view-state';

export const COLUMNS: readonly Column[] = ['waiting', 'ready', 'building', 'done'];

export const COLUMN_OF: Readonly<Record<TaskState, Column>> = {
  waiting: 'waiting',
  broken: 'waiting',
  ready: 'ready',
  building: 'building',
  'needs-you': 'building',
  stopped: 'building',
  done: 'done',
};

/** What the search and filters let through, with the steps and goals it is in. `undefined` while they are all off. */
export function matching(
  board: Board,
  { search, columns, sizes }: Pick<ViewState, 'search' | 'columns' | 'sizes'>,
): Set<Item> | undefined {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const onlyTasks = columns.length + sizes.length > 0;
  if (words.length === 0 && !onlyTasks) return undefined;
  const found = new Set<Item>();
  for (const item of onlyTasks ? board.plan.tasks : board.items.values()) {
    if (sizes.length > 0 && !sizes.some((size) => size === item.source.size)) continue;
    if (columns.length > 0 && item.kind === 'task' && !columns.includes(COLUMN_OF[board.lookOf(item).state])) continue;
    const line = lineage(item);
    const text = [item.id, ...line.map(({ title }) => title), ...(item.source.settings.labels ?? [])]
      .join('\n')
      .toLowerCase();
    if (words.every((word) => text.includes(word))) for (const one of line) found.add(one);
  }
  return found;
}

/** An item, then the step and goal that it is in. */
export function lineage(item: Item): Item[] {
  const parent = parentOf(item);
  return parent ? [item, ...lineage(parent)] : [item];
}
