import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../checkout';
import { median, type Figure } from './figure';
import { writePlan } from './plans';

const ROUNDS = 21;
const TASKS = 1000;

/** The least that any program has to do: read each file once. */
const FLOOR = `const fs = require('node:fs');
(function read(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = folder + '/' + entry.name;
    if (entry.isDirectory()) read(file);
    else fs.readFileSync(file, 'utf8');
  }
})('.director');`;

/** `director ready --json` against the floor, taking turns so that both meet the same noise. */
export function benchReady(scratch: string): Figure[] {
  const floorScript = path.join(scratch, 'floor.js');
  fs.writeFileSync(floorScript, FLOOR);
  return (['under-way', 'wide-open'] as const).flatMap((stage) =>
    (['pinned', 'prose'] as const).flatMap((style) => {
      const cwd = path.join(scratch, `${style}-${stage}`);
      writePlan(cwd, TASKS, style, stage);
      const time = (...args: string[]): number => {
        const began = performance.now();
        execFileSync(process.execPath, args, { cwd, env: {}, maxBuffer: Infinity });
        return performance.now() - began;
      };
      const rounds = Array.from({ length: ROUNDS }, () => ({
        floor: time(floorScript),
        director: time(path.join(CHECKOUT, 'dist/cli.js'), 'ready', '--json'),
      }));
      const [floor, director] = [median(rounds.map((one) => one.floor)), median(rounds.map((one) => one.director))];
      const name = `ready, ${TASKS} tasks, ${stage}, ${style} needs (${director.toFixed(0)} ms against ${floor.toFixed(0)} ms)`;
      return { name, value: director / floor, unit: 'times the floor', limit: 2 };
    }),
  );
}
