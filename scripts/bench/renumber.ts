import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { editPlan } from '../../src/workflows/edit-plan';
import type { Figure } from './figure';
import { writePlan } from './plans';

/** The largest edit that there is: the last goal goes to the top, so every file of the plan gets a new path. */
export async function benchRenumber(scratch: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const tasks of [1000, 10_000]) {
    const root = path.join(scratch, String(tasks));
    writePlan(root, tasks, 'pinned');
    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    await sleep(20);
    const began = performance.now();
    await editPlan(root, [{ op: 'move', item: String(tasks / 25), before: '1' }]);
    const took = performance.now() - began;
    await sleep(20);
    delay.disable();
    figures.push(
      { name: `renumbering, ${tasks} tasks`, value: took / 1000, unit: 's' },
      { name: `renumbering, ${tasks} tasks, longest block`, value: delay.max / 1e6, unit: 'ms' },
    );
  }
  return figures;
}
