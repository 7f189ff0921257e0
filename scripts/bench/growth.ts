import path from 'node:path';
import { BARE_NODE, director, timesOf } from './command';
import type { Figure } from './figure';
import { writePlan, type Stage, type Style } from './plans';

const SIZES = [100, 1000, 10_000];
const ROUNDS = 3;
const PLANS: readonly (readonly [Style, Stage])[] = [
  ['pinned', 'under-way'],
  ['prose', 'under-way'],
  ['pinned', 'one-chain'],
  ['prose', 'one-chain'],
];

/** What ten times the tasks costs. Node's own start is taken off, as it would hide the growth. */
export function benchGrowth(scratch: string): Figure[] {
  return PLANS.flatMap(([style, stage]) => {
    const folders = SIZES.map((tasks) => {
      const cwd = path.join(scratch, `${tasks}-${style}-${stage}`);
      writePlan(cwd, tasks, style, stage);
      return cwd;
    });
    // `status` reads every file, resolves every need and looks for cycles, most of which `ready` can skip.
    return ['ready', 'status'].flatMap((name) => {
      const calls = folders.map((cwd) => ({ command: director(name, '--json'), cwd }));
      const [start = Number.NaN, ...times] = timesOf([{ command: BARE_NODE, cwd: scratch }, ...calls], ROUNDS);
      return [1, 2].map((at) => {
        const [less = Number.NaN, more = Number.NaN] = times.slice(at - 1).map((time) => time - start);
        const step = `${SIZES[at - 1]} to ${SIZES[at]} tasks (${less.toFixed(0)} to ${more.toFixed(0)} ms)`;
        return {
          name: `growth of ${name}, ${stage}, ${style} needs, ${step}`,
          value: more / less,
          unit: 'times',
          limit: 12,
        };
      });
    });
  });
}
