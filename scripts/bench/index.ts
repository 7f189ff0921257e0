/** `npm run bench [name...]`: measures, prints, and fails if a figure is over its limit. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { runScript } from '../run-script';
import { benchAgents } from './agents';
import type { Figure } from './figure';
import { benchInsights } from './insights';
import { benchDashboard } from './dashboard';
import { benchExtension } from './extension';
import { benchGrowth } from './growth';
import { benchHooks } from './hooks';
import { benchPackage } from './package';
import { benchReady } from './ready';
import { benchRenumber } from './renumber';
import { benchScan } from './scan';

const BENCHMARKS: Readonly<Record<string, (scratch: string) => Figure[] | Promise<Figure[]>>> = {
  ready: benchReady,
  growth: benchGrowth,
  hooks: benchHooks,
  package: benchPackage,
  extension: benchExtension,
  renumber: benchRenumber,
  dashboard: benchDashboard,
  insights: benchInsights,
  scan: benchScan,
  agents: benchAgents,
};

runScript(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0]?.model}`);
  for (const name of names) {
    const benchmark = BENCHMARKS[name];
    if (!benchmark)
      throw new Error(`There is no benchmark "${name}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);
    const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'director-bench-')));
    try {
      (await benchmark(scratch)).forEach(report);
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }
});

function report({ name, value, unit, limit }: Figure): void {
  const isOver = limit !== undefined && !(value <= limit);
  if (isOver) process.exitCode = 1;
  const verdict = limit === undefined ? '' : `, ${isOver ? 'OVER' : 'within'} the limit of ${limit}`;
  console.log(`${name}: ${value.toFixed(value < 100 ? 2 : 0)} ${unit}${verdict}`);
}
