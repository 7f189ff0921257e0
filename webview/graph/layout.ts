/** Places goals, steps and tasks. Each open goal or step is laid out by itself, and then counts as one box. */
import { Graph, layout } from '@dagrejs/dagre';
import type { Edge } from '../../src/plan/graph';
import { childrenOf, parentOf, type Item, type Plan } from '../../src/plan/model';
import { lineage } from '../gameplan/filter';

export interface Box {
  readonly item: Item;
  readonly isOpen: boolean;
  /** Relative to the box that it is in. */
  x: number;
  y: number;
  readonly width: number;
  readonly height: number;
}

type Pair = readonly [Item, Item];
type Extent = Pick<Box, 'width' | 'height'>;

const CLOSED = { goal: { width: 280, height: 68 }, step: { width: 240, height: 68 }, task: { width: 210, height: 48 } };
const HEADER = 50;
const PADDING = 14;
const GAP = { across: 20, down: 44 };
/** Past this many connected boxes dagre takes too long, and they are simply put in plan order. */
const MOST_FOR_DAGRE = 150;

/** Parents come before their children. */
export function layOut(plan: Plan, edges: readonly Edge[], isOpen: (item: Item) => boolean): Box[] {
  const pairs = new Map<Item | undefined, Pair[]>();
  for (const pair of edges.flatMap(betweenSiblings)) {
    const parent = parentOf(pair[0]);
    if (!pairs.get(parent)?.push(pair)) pairs.set(parent, [pair]);
  }

  const boxesOf = (item: Item): [Box, ...Box[]] => {
    const children = isOpen(item) ? childrenOf(item).map(boxesOf) : [];
    if (children.length === 0) return [{ item, isOpen: false, x: 0, y: 0, ...CLOSED[item.kind] }];
    const own = children.map(([box]) => box);
    const inner = arrange(own, pairs.get(item) ?? []);
    const width = Math.max(inner.width + 2 * PADDING, CLOSED[item.kind].width);
    shift(own, (width - inner.width) / 2, HEADER);
    return [{ item, isOpen: true, x: 0, y: 0, width, height: inner.height + HEADER + PADDING }, ...children.flat()];
  };
  const goals = plan.goals.map(boxesOf);
  arrange(
    goals.map(([box]) => box),
    pairs.get(undefined) ?? [],
  );
  return goals.flat();
}

/** A need between a task here and a step there puts the two steps, or the two goals, in order. */
function betweenSiblings({ from, to }: Edge): Pair[] {
  const [first, second] = [lineage(from).reverse(), lineage(to).reverse()];
  const at = first.findIndex((item, depth) => item !== second[depth]);
  const [a, b] = [first[at], second[at]];
  return a && b ? [[a, b]] : [];
}

/** Connected boxes flow downward, and groups that have nothing to do with each other stand side by side. */
function arrange(boxes: readonly Box[], pairs: readonly Pair[]): Extent {
  const groups = new Map(boxes.map((box) => [box.item, [box]]));
  for (const [a, b] of pairs) {
    const [one = [], other = []] = [groups.get(a), groups.get(b)];
    if (one === other) continue;
    for (const box of other) groups.set(box.item, one);
    one.push(...other);
  }
  return inRows(
    [...new Set(groups.values())].map((members) => {
      const fitsDagre = members.length > 1 && members.length <= MOST_FOR_DAGRE;
      const ordered = members.toSorted((a, b) => a.item.number - b.item.number);
      const own = fitsDagre ? pairs.filter(([a]) => groups.get(a) === members) : [];
      return {
        members,
        ...(fitsDagre ? inLayers(ordered, own) : inRows(ordered.map((box) => ({ ...box, members: [box] })))),
      };
    }),
  );
}

function inLayers(boxes: readonly Box[], pairs: readonly Pair[]): Extent {
  const graph = new Graph().setGraph({ nodesep: GAP.across, ranksep: GAP.down });
  const centres = boxes.map(({ item, width, height }) => {
    const centre = { x: 0, y: 0, width, height };
    graph.setNode(item.key, centre);
    return centre;
  });
  for (const [a, b] of pairs) graph.setEdge(a.key, b.key, {});
  // Plan order reads better than the fewest crossings, and does not jump about between edits.
  layout(graph, { disableOptimalOrderHeuristic: true });
  const left = Math.min(...centres.map(({ x, width }) => x - width / 2));
  boxes.forEach((box, at) => {
    box.x = (centres[at]?.x ?? 0) - box.width / 2 - left;
    box.y = (centres[at]?.y ?? 0) - box.height / 2;
  });
  return {
    width: Math.max(...boxes.map(({ x, width }) => x + width)),
    height: Math.max(...boxes.map(({ y, height }) => y + height)),
  };
}

function inRows(groups: readonly (Extent & { members: readonly Box[] })[]): Extent {
  const area = groups.reduce((sum, { width, height }) => sum + (width + GAP.across) * (height + GAP.down), 0);
  const widest = Math.max(4 * (CLOSED.task.width + GAP.across), Math.sqrt(3 * area));
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const group of groups) {
    if (x > 0 && x + group.width > widest) [x, y] = [0, height + GAP.down];
    shift(group.members, x, y);
    [width, height] = [Math.max(width, x + group.width), Math.max(height, y + group.height)];
    x += group.width + GAP.across;
  }
  return { width, height };
}

function shift(boxes: readonly Box[], x: number, y: number): void {
  for (const box of boxes) [box.x, box.y] = [box.x + x, box.y + y];
}
