import { networkOf, tasksAt } from '../graph/network';
import { isMet, type Item, type Plan, type Step, type Task } from '../model';

/** Groups of unfinished tasks that wait for each other, each in plan order. */
export function findCycles(plan: Plan): [Task, ...Task[]][] {
  // Needs that all point back in the plan cannot go in a circle, and finding that out takes no network.
  const isSuspect = (owner: Step | Task): boolean => pointsAhead(plan, owner);
  if (!plan.steps.some(isSuspect) && !plan.tasks.some(isSuspect)) return [];

  const loops = new Set(networkOf(plan, 'unfinished').points.map(({ loop }) => loop));
  return [...loops]
    .flatMap((loop): [Task, ...Task[]][] => {
      const [first, ...rest] = tasksAt(loop ?? []).sort((a, b) => a.order - b.order);
      return first ? [[first, ...rest]] : [];
    })
    .sort(([a], [b]) => a.order - b.order);
}

export function pointsAhead(plan: Plan, owner: Step | Task): boolean {
  return !isMet(owner) && plan.needs.get(owner).some(({ target }) => !isMet(target) && !comesBefore(target, owner));
}

function comesBefore(target: Item, owner: Step | Task): boolean {
  const first = owner.kind === 'task' ? owner : owner.tasks[0];
  return (lastTask(target)?.order ?? -1) < (first?.order ?? 0);
}

function lastTask(item: Item): Task | undefined {
  if (item.kind === 'task') return item;
  return (item.kind === 'step' ? item : item.steps.findLast(({ tasks }) => tasks.length > 0))?.tasks.at(-1);
}
