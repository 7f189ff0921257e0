import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { measureTidiness, scanProject } from '../../src/inspect/scan';
import { CHECKOUT } from '../checkout';
import { median, type Figure } from './figure';

const LINES = 100_000;
const ROUNDS = 3;

/** Scans copies of Director's own source, and watches how long the calling thread is kept from its work. */
export async function benchScan(): Promise<Figure[]> {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'director-bench-'));
  try {
    fs.copyFileSync(path.join(CHECKOUT, 'package.json'), path.join(root, 'package.json'));
    const copy = (number: number): void =>
      fs.cpSync(path.join(CHECKOUT, 'src'), path.join(root, `copy-${number}`), { recursive: true });
    copy(0);
    const { lines: each } = (await scanProject(root)).analysed;
    for (let number = 1; number * each < LINES; number++) copy(number);

    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    const figures: Figure[] = [];
    for (const [name, look] of Object.entries({ scan: scanProject, tidiness: measureTidiness })) {
      const seconds: number[] = [];
      let lines = 0;
      while (seconds.length < ROUNDS) {
        const began = performance.now();
        ({ lines } = (await look(root)).analysed);
        seconds.push((performance.now() - began) / 1000);
      }
      if (lines < LINES) throw new Error(`Only ${lines} lines were analysed.`);

      figures.push({
        name: `${name}, ${lines} lines`,
        value: median(seconds),
        unit: 's',
        limit: name === 'scan' ? 5 : undefined,
      });
    }
    delay.disable();
    return [
      ...figures,
      { name: 'longest pause of the calling thread', value: delay.max / 1e6, unit: 'ms', limit: 200 },
    ];
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}
