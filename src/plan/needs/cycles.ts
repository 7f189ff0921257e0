import { networkOf, tasksAt } from '../graph/network';
import type { Plan, Task } from '../model';

/** Groups of unfinished tasks that wait for each other, each in plan order. */
export function findCycles(plan: Plan): [Task, ...Task[]][] {
  const loops = new Set(networkOf(plan, 'unfinished').points.map(({ loop }) => loop));
  return [...loops]
    .flatMap((loop): [Task, ...Task[]][] => {
      const [first, ...rest] = tasksAt(loop ?? []).sort((a, b) => a.order - b.order);
      return first ? [[first, ...rest]] : [];
    })
    .sort(([a], [b]) => a.order - b.order);
}
