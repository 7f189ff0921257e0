import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PlanEdit } from '../../src/plan/edit/schema';
import { editPlan } from '../../src/workflows/edit-plan';
import type { Figure } from './figure';
import { writePlan } from './plans';

/** Two everyday edits, and the largest there is: the last goal goes to the top, so every file gets a new path. */
export async function benchRenumber(scratch: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const tasks of [1000, 10_000]) {
    const root = path.join(scratch, String(tasks));
    writePlan(root, tasks, 'pinned');
    // The first edit writes the books, which a plan in use already has.
    await editPlan(root, [{ op: 'change', item: `${tasks / 25}.1.1`, title: 'Warm up' }]);
    const edits: Record<string, PlanEdit> = {
      retitling: { op: 'change', item: `${tasks / 50}.2.2`, title: 'Another title' },
      adding: { op: 'add', kind: 'task', parent: `${tasks / 50}.2`, title: 'One more task' },
      renumbering: { op: 'move', item: String(tasks / 25), before: '1' },
    };
    for (const [name, edit] of Object.entries(edits))
      figures.push(...(await measure(`${name}, ${tasks} tasks`, root, edit)));
  }
  return figures;
}

async function measure(name: string, root: string, edit: PlanEdit): Promise<Figure[]> {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await sleep(20);
  const began = performance.now();
  await editPlan(root, [edit]);
  const took = performance.now() - began;
  await sleep(20);
  delay.disable();
  return [
    { name, value: took / 1000, unit: 's' },
    { name: `${name}, longest block`, value: delay.max / 1e6, unit: 'ms' },
  ];
}
