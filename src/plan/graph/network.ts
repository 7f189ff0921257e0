import { childrenOf, isMet, type Item, type Plan, type Step, type Task } from '../model';

/**
 * A moment that work can wait for: the end of a task, step or goal, or the start of a step. With these, a need
 * between two steps is one link, however many tasks they hold.
 */
export interface Point {
  readonly item: Item;
  readonly waitsFor: Point[];
  readonly holdsUp: Point[];
  /** Position in the network. Outside a loop, a point comes after all that it waits for. */
  rank: number;
  /** The points that wait for each other with this one, if there are any. */
  loop: readonly Point[] | undefined;
}

export type Direction = 'waitsFor' | 'holdsUp';

export interface Network {
  /** By rank. The points of a loop stand together. */
  readonly points: readonly Point[];
  readonly ends: ReadonlyMap<Item, Point>;
  /** Only a step that needs something has a start. */
  readonly starts: ReadonlyMap<Step, Point>;
}

const networks = { whole: new WeakMap<Plan, Network>(), unfinished: new WeakMap<Plan, Network>() };

/** The plan's needs as a network: all of them, or only those that still hold an unfinished task back. */
export function networkOf(plan: Plan, part: keyof typeof networks): Network {
  const network = networks[part].get(plan) ?? connect(plan, part === 'whole' ? () => true : (item) => !isMet(item));
  networks[part].set(plan, network);
  return network;
}

function connect(plan: Plan, counts: (item: Item) => boolean): Network {
  const ends = new Map<Item, Point>();
  const starts = new Map<Step, Point>();
  const pointAt = (item: Item): Point => ({ item, waitsFor: [], holdsUp: [], rank: -1, loop: undefined });
  const link = (point: Point, needed: Point): void => {
    point.waitsFor.push(needed);
    needed.holdsUp.push(point);
  };
  const endOf = (item: Item): Point => {
    let end = ends.get(item);
    if (end) return end;
    ends.set(item, (end = pointAt(item)));
    for (const child of childrenOf(item)) if (counts(child)) link(end, endOf(child));
    return end;
  };
  const linkNeeds = (point: Point, owner: Step | Task): void => {
    for (const { target } of plan.needs.get(owner)) if (counts(target)) link(point, endOf(target));
  };

  for (const step of plan.steps.filter(counts)) {
    const start = pointAt(step);
    linkNeeds(start, step);
    if (start.waitsFor.length > 0) starts.set(step, start);
    for (const task of step.tasks.filter(counts)) {
      linkNeeds(endOf(task), task);
      if (start.waitsFor.length > 0) link(endOf(task), start);
    }
  }
  return { points: ranked([...ends.values(), ...starts.values()]), ends, starts };
}

interface Visit {
  readonly point: Point;
  /** Position among the points that are visited but not yet ranked. */
  readonly depth: number;
  lowest: number;
  followed: number;
}

/** Tarjan's algorithm, with its own stack so that a chain of any length fits. */
function ranked(unranked: readonly Point[]): Point[] {
  const points: Point[] = [];
  const open: Point[] = [];
  const depths = new Map<Point, number>();
  const enter = (point: Point): Visit => {
    const depth = open.push(point) - 1;
    depths.set(point, depth);
    return { point, depth, lowest: depth, followed: 0 };
  };
  const close = ({ point, depth }: Visit): void => {
    const members = open.splice(depth);
    const loop = members.length > 1 || point.waitsFor.includes(point) ? members : undefined;
    for (const member of members) {
      member.loop = loop;
      member.rank = points.push(member) - 1;
    }
  };

  for (const first of unranked) {
    const path = first.rank < 0 ? [enter(first)] : [];
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.point.waitsFor[visit.followed++];
      if (!next) {
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
        if (visit.lowest === visit.depth) close(visit);
      } else if (next.rank < 0) {
        const depth = depths.get(next);
        if (depth === undefined) path.push(enter(next));
        else visit.lowest = Math.min(visit.lowest, depth);
      }
    }
  }
  return points;
}

/** The given points, and all that can be reached from them. */
export function spread(from: Iterable<Point>, ...directions: readonly Direction[]): Set<Point> {
  const reached = new Set(from);
  for (const point of reached) {
    for (const direction of directions) for (const next of point[direction]) reached.add(next);
  }
  return reached;
}

export function tasksAt(points: Iterable<Point>): Task[] {
  return [...points].map(({ item }) => item).filter((item) => item.kind === 'task');
}
