import { childrenOf, contains, parentOf, type Goal, type Item, type PlanTree, type Step, type Task } from '../model';
import type { Level, Reference } from './prose';

/** Finds what a reference or a pinned path means, seen from the step or task that states it. */
export class Locator {
  private readonly byId: (id: string) => readonly Item[];
  private readonly bySlugPath: (slugPath: string) => readonly Item[];

  constructor(private readonly tree: PlanTree) {
    this.byId = lookUp(tree, BY_ID);
    this.bySlugPath = lookUp(tree, BY_SLUG_PATH);
  }

  pinned(slugPath: string): readonly Item[] {
    return this.bySlugPath(comparable(slugPath.replace(/^\/|\/$/g, '')));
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
    const items = this.byId(id);
    if (items.length === 0) return undefined;
    // Naming the step or goal that one is in means the part of it that comes before.
    return items.flatMap((item) => (contains(item, reader) ? this.before(reader, item) : item));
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
  return /[^ -@[-~]/.test(slugPath) ? slugPath.toLowerCase().normalize() : slugPath;
}

type Index<Value> = ReadonlyMap<string, readonly Value[]>;

/** A way to name items in which the goal's own name comes first, up to the separator. */
interface Naming {
  readonly nameOf: (item: Item) => string;
  readonly separator: string;
  /** Made when a goal is first looked into, and kept for every plan that shares it. */
  readonly inGoal: WeakMap<Goal, Index<Item>>;
}

const BY_ID: Naming = { nameOf: ({ id }) => id, separator: '.', inGoal: new WeakMap() };
const BY_SLUG_PATH: Naming = { nameOf: ({ slugPath }) => comparable(slugPath), separator: '/', inGoal: new WeakMap() };

function lookUp(tree: PlanTree, { nameOf, separator, inGoal }: Naming): (name: string) => readonly Item[] {
  let goals: Index<Goal> | undefined;
  const within = (goal: Goal, name: string): readonly Item[] => {
    let index = inGoal.get(goal);
    if (!index) inGoal.set(goal, (index = indexed<Item>([goal.steps, ...goal.steps.map(childrenOf)], nameOf)));
    return index.get(name) ?? [];
  };
  return (name) => {
    const end = name.indexOf(separator);
    const named = (goals ??= indexed([tree.goals], nameOf)).get(end < 0 ? name : name.slice(0, end)) ?? [];
    if (end < 0) return named;
    return named.length === 1 && named[0] ? within(named[0], name) : named.flatMap((goal) => within(goal, name));
  };
}

function indexed<Value extends Item>(lists: readonly (readonly Value[])[], nameOf: Naming['nameOf']): Index<Value> {
  const index = new Map<string, Value[]>();
  const add = (item: Value): void => {
    const name = nameOf(item);
    if (!index.get(name)?.push(item)) index.set(name, [item]);
  };
  for (const items of lists) items.forEach(add);
  return index;
}
