/** Fits a tree of any depth into goals, steps and tasks. What is in the plan already stays what and where it is. */
import type { Kind } from '../../plan/edit/schema';
import { parentOf, type Item } from '../../plan/model';
import { TOOLS, type Entry, type Format } from '../batch';
import type { Selection } from './select';

/** A goal, step or task that is in the plan, or is to be added. */
export interface Spot {
  readonly kind: Kind;
  /** What an edit calls it. */
  readonly name: string;
  readonly parent: Spot | undefined;
  readonly item?: Item;
  /** For a goal or step that only the plan needs, this is made up, and is not among the batch's. */
  readonly entry: Entry;
}

/** In the order of the plan, each before what it holds. */
export function place(format: Format, { children, finished }: Selection, items: ReadonlyMap<string, Item>): Spot[] {
  const spots = new Map<string, Spot>();
  const existing = (item: Item, entry: Entry = { source: item.key, title: item.title }): Spot => {
    const parent = parentOf(item);
    return { kind: item.kind, name: item.key, parent: parent && existing(parent), item, entry };
  };
  const spotOf = (entry: Entry, kind: Kind, parent: () => Spot | undefined): Spot => {
    const item = items.get(entry.source);
    const spot =
      spots.get(entry.source) ?? (item ? existing(item, entry) : { kind, name: entry.source, parent: parent(), entry });
    spots.set(entry.source, spot);
    return spot;
  };
  const holder = (name: string, title: string, description: string, goal?: () => Spot): Spot =>
    spotOf({ source: `group:${name}`, title, description }, goal ? 'step' : 'goal', () => goal?.());

  const tool = TOOLS[format];
  const visit = (entry: Entry, outer: Spot | undefined): void => {
    const inner = children.get(entry) ?? [];
    const step = outer?.kind === 'task' ? outer.parent : outer?.kind === 'step' ? outer : undefined;
    const pile = `${format}/${finished.has(entry) ? 'finished' : 'open'}`;
    const goal = (): Spot =>
      outer ??
      holder(
        pile,
        `${finished.has(entry) ? 'Finished earlier in' : 'Open work from'} ${tool}`,
        `What is not part of anything larger in ${tool}.`,
      );
    const stepOfTask = (): Spot => {
      if (step) return step;
      if (inner.length > 0 || entry.level) return holder(entry.source, entry.title, '', goal);
      const category = entry.category ?? 'Tasks';
      return outer
        ? holder(outer.entry.source, outer.entry.title, '', goal)
        : holder(`${pile}/${category.toLowerCase()}`, category, '', goal);
    };
    // A group that is empty, or too deep to be a step, is a task: only a task has a state of its own.
    const holds = entry.isGroup && (inner.length > 0 || !!entry.level || entry.isHeading) && !step;
    const kind = !holds ? 'task' : outer || entry.level === 'step' ? 'step' : 'goal';
    const spot = spotOf(entry, kind, { goal: () => undefined, step: goal, task: stepOfTask }[kind]);
    for (const child of inner) visit(child, spot);
  };
  const isOver = (entry: Entry): number => Number(finished.has(entry) && !entry.level);
  for (const entry of (children.get(undefined) ?? []).toSorted((a, b) => isOver(a) - isOver(b)))
    visit(entry, undefined);
  return inPlanOrder([...spots.values()]);
}

function inPlanOrder(spots: readonly Spot[]): Spot[] {
  const within = new Map<Spot | undefined, Spot[]>();
  for (const spot of spots) {
    const parent = spot.parent?.item ? undefined : spot.parent;
    if (!within.get(parent)?.push(spot)) within.set(parent, [spot]);
  }
  const under = (parent: Spot | undefined): Spot[] =>
    (within.get(parent) ?? []).flatMap((spot) => [spot, ...under(spot)]);
  return under(undefined);
}
