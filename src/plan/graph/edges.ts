import { childrenOf, contains, type Item, type Need, type Plan, type Step, type Task } from '../model';
import { networkOf, spread, tasksAt, type Direction, type Point } from './network';
import { shortcuts } from './reach';

export interface Edge {
  /** What is needed. */
  readonly from: Item;
  readonly to: Step | Task;
  readonly how: Need['how'];
}

/** The needs worth drawing: a step's once, and none that follows from the others. A cycle is drawn whole. */
export function drawnEdges(plan: Plan): Edge[] {
  const network = networkOf(plan, 'whole');
  const implied = shortcuts(network);
  const edges: Edge[] = [];
  for (const step of plan.steps) {
    const ofStep = new Set(plan.needs.get(step).map(({ target }) => target));
    for (const to of [step, ...step.tasks]) {
      const point = to.kind === 'step' ? network.starts.get(to) : network.ends.get(to);
      const hidden = point && implied.get(point);
      for (const { target: from, how } of plan.needs.get(to)) {
        const needed = network.ends.get(from);
        if (!(needed && hidden?.has(needed)) && (to === step || !ofStep.has(from))) edges.push({ from, to, how });
      }
    }
  }
  return edges;
}

/** The tasks outside an item that it needs, directly or not, finished ones included. */
export function upstreamOf(plan: Plan, item: Item): Set<Task> {
  return tasksBeyond(plan, item, 'waitsFor');
}

/** The tasks outside an item that need it or a part of it, directly or not. */
export function downstreamOf(plan: Plan, item: Item): Set<Task> {
  return tasksBeyond(plan, item, 'holdsUp');
}

function tasksBeyond(plan: Plan, item: Item, direction: Direction): Set<Task> {
  const { starts, ends } = networkOf(plan, 'whole');
  const pointsIn = (part: Item): Point[] => [
    ...[ends.get(part), part.kind === 'step' ? starts.get(part) : undefined].filter((point) => point !== undefined),
    ...childrenOf(part).flatMap(pointsIn),
  ];
  return new Set(tasksAt(spread(pointsIn(item), direction)).filter((task) => !contains(item, task)));
}
