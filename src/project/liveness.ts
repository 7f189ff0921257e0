import fs from 'node:fs';
import os from 'node:os';

/** A process, told apart from a later one that is given the same id. */
export interface ProcessMark {
  readonly pid: number;
  /** On Linux its start in clock ticks; elsewhere the time at which the machine started. */
  readonly since: number;
}

const BOOT_TIME_DRIFT = 120_000;

export function markProcess(pid: number): ProcessMark {
  return { pid, since: process.platform === 'linux' ? (linuxStart(pid) ?? -1) : bootTime() };
}

export function isRunning({ pid, since }: ProcessMark): boolean {
  if (process.platform === 'linux') return linuxStart(pid) === since;
  try {
    return Math.abs(bootTime() - since) < BOOT_TIME_DRIFT && process.kill(pid, 0);
  } catch {
    return false;
  }
}

function bootTime(): number {
  return Math.round(Date.now() - os.uptime() * 1000);
}

function linuxStart(pid: number): number | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : Number(fields[19]);
  } catch {
    return undefined;
  }
}
