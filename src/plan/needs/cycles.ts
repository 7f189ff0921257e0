import { childrenOf, isMet, type Item, type Plan, type Task } from '../model';

interface Visit {
  readonly item: Item;
  readonly index: number;
  readonly next: Item[];
  lowest: number;
  open: boolean;
}

/**
 * Groups of unfinished tasks that wait for each other, each in plan order.
 * Tarjan's algorithm, with its own stack so that a chain of any length fits.
 */
export function findCycles(plan: Plan): [Task, ...Task[]][] {
  const visits = new Map<Item, Visit>();
  const open: Visit[] = [];
  const cycles: [Task, ...Task[]][] = [];
  const enter = (item: Item): Visit => {
    const visit = { item, index: visits.size, lowest: visits.size, next: waitsFor(plan, item), open: true };
    visits.set(item, visit);
    open.push(visit);
    return visit;
  };
  const close = (root: Visit): void => {
    const members = open.splice(open.lastIndexOf(root));
    for (const member of members) member.open = false;
    if (members.length === 1 && !waitsFor(plan, root.item).includes(root.item)) return;
    const [first, ...rest] = members
      .flatMap(({ item }) => (item.kind === 'task' ? item : []))
      .sort((a, b) => a.order - b.order);
    if (first) cycles.push([first, ...rest]);
  };

  for (const task of plan.tasks) {
    const path = task.done || visits.has(task) ? [] : [enter(task)];
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.next.pop();
      const seen = next && visits.get(next);
      if (next && !seen) path.push(enter(next));
      else if (seen?.open) visit.lowest = Math.min(visit.lowest, seen.index);
      if (next) continue;
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest === visit.index) close(visit);
    }
  }
  return cycles.sort(([a], [b]) => a.order - b.order);
}

function waitsFor(plan: Plan, item: Item): Item[] {
  const targets: readonly Item[] =
    item.kind === 'task'
      ? [item, item.step].flatMap((owner) => plan.needs.get(owner)).map(({ target }) => target)
      : childrenOf(item);
  return targets.filter((target) => !isMet(target));
}
