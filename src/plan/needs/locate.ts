import { childrenOf, contains, parentOf, type Goal, type Item, type PlanTree, type Step, type Task } from '../model';
import type { Level, Reference } from './prose';

/** Finds what a reference or a pinned path means, seen from the step or task that states it. */
export class Locator {
  private readonly byId: () => ReadonlyMap<string, Item[]>;
  private readonly bySlugPath: () => ReadonlyMap<string, Item[]>;

  constructor(private readonly tree: PlanTree) {
    this.byId = lazyIndex(tree, (item) => item.id);
    this.bySlugPath = lazyIndex(tree, (item) => comparable(item.slugPath));
  }

  pinned(slugPath: string): readonly Item[] {
    return this.bySlugPath().get(comparable(slugPath.replace(/^\/|\/$/g, ''))) ?? [];
  }

  /** `undefined` if the reference fits nothing in the plan. */
  named(reference: Reference, reader: Step | Task): readonly Item[] | undefined {
    if (reference.kind === 'previous') return this.previous(reference.level, reference.count, reader);
    const step = reader.kind === 'task' ? reader.step : reader;
    if (reference.task !== undefined && reference.goal !== undefined && reference.step === undefined) return undefined;
    const numbers = [
      reference.goal ?? step.goal.number,
      reference.step ?? (reference.task === undefined ? undefined : step.number),
      reference.task,
    ];
    const id = numbers.filter((number) => number !== undefined).join('.');
    // Naming the step or goal that one is in means the part of it that comes before.
    return this.byId()
      .get(id)
      ?.flatMap((item) => (contains(item, reader) ? this.before(reader, item) : item));
  }

  /** What a need that cannot be placed waits for. */
  assumed(reader: Step | Task): readonly Item[] {
    const inStep = reader.kind === 'task' ? this.earlierSiblings(reader) : [];
    return inStep.length > 0 ? inStep : this.before(reader, undefined);
  }

  /** Everything before an item within `outer` (or the plan), as the fewest goals, steps and tasks. */
  private before(item: Item | undefined, outer: Item | undefined): Item[] {
    if (!item || item === outer) return [];
    return [...this.before(parentOf(item), outer), ...this.earlierSiblings(item)];
  }

  private previous(level: Level, count: number, reader: Step | Task): readonly Item[] | undefined {
    const step = reader.kind === 'task' ? reader.step : reader;
    const from: Goal | Step | Task = level === 'goal' ? step.goal : level === 'step' ? step : reader;
    const siblings = from.kind === level ? this.earlierSiblings(from, count) : [];
    if (siblings.length > 0) return siblings;
    if (count !== 1 || level === 'goal') return undefined;
    const all: readonly Item[] = level === 'step' ? this.tree.steps : this.tree.tasks;
    const at = level === 'step' ? this.tree.steps.indexOf(step) : step.tasks[0]?.order;
    const last = all[(at ?? 0) - 1];
    return last && [last];
  }

  earlierSiblings(item: Item, count = Infinity): readonly Item[] {
    const parent = parentOf(item);
    const siblings: readonly Item[] = parent ? childrenOf(parent) : this.tree.goals;
    const at = item.kind === 'task' ? item.order - (item.step.tasks[0]?.order ?? 0) : siblings.indexOf(item);
    return siblings.slice(Math.max(0, at - count), at);
  }
}

/** File systems differ in case and in how they store accents. */
export function comparable(slugPath: string): string {
  return /[^ -~]/.test(slugPath) ? slugPath.toLowerCase().normalize() : slugPath.toLowerCase();
}

function lazyIndex(tree: PlanTree, keyOf: (item: Item) => string): () => ReadonlyMap<string, Item[]> {
  const index = new Map<string, Item[]>();
  return () => {
    if (index.size > 0) return index;
    const add = (item: Item): void => {
      const key = keyOf(item);
      if (!index.get(key)?.push(item)) index.set(key, [item]);
    };
    for (const items of [tree.goals, tree.steps, tree.tasks]) items.forEach(add);
    return index;
  };
}
