import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { CHECKOUT } from '../checkout';
import { median } from './figure';

/** A program and its arguments. */
export type Command = readonly [string, ...string[]];

const GNU_TIME = '/usr/bin/time';

export function director(...args: string[]): Command {
  return [process.execPath, path.join(CHECKOUT, 'dist/cli.js'), ...args];
}

export const BARE_NODE: Command = [process.execPath, '--eval', '0'];

/** A command, and the folder to run it in. That folder is also its home, so no settings of the user's count. */
export interface Call {
  readonly command: Command;
  readonly cwd: string;
}

export function outputOf({ command: [program, ...args], cwd }: Call): string {
  return execFileSync(program, args, { cwd, env: { HOME: cwd }, maxBuffer: Infinity, stdio: 'pipe' }).toString();
}

/** The median time of each call, in milliseconds. They take turns, so that all meet the same noise. */
export function timesOf(calls: readonly Call[], rounds: number): number[] {
  const times = Array.from({ length: rounds }, () =>
    calls.map((call) => {
      const began = performance.now();
      outputOf(call);
      return performance.now() - began;
    }),
  );
  return calls.map((_, at) => median(times.map((round) => round[at] ?? Number.NaN)));
}

/** In MB, of the largest process. `undefined` without GNU time. */
export function peakMemory({ command, cwd }: Call): number | undefined {
  const { status, stderr } = spawnSync(GNU_TIME, ['--format=%M', ...command], {
    cwd,
    env: { HOME: cwd },
    maxBuffer: Infinity,
  });
  return status === 0 ? Number(stderr.toString().trim().split('\n').at(-1)) / 1024 : undefined;
}
