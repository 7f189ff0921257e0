import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { signal, windowsProgram } from './processes';

/** A process, told apart from a later one that is given the same id. */
export interface ProcessMark {
  readonly pid: number;
  /** On Linux its start in clock ticks; elsewhere a time at which it was running, or else the machine's start. */
  readonly since: number;
}

const BOOT_TIME_DRIFT = 120_000;
const CLOCK_SLACK = 5000;
/** Asking when a process started takes a program, so it is done in the background, and only for marks that are polled. */
const FIRST_LOOK_MS = 3000;
const LOOK_EVERY_MS = 60_000;

const nextLooks = new Map<string, number>();
const reused = new Set<string>();

export function markProcess(pid: number): ProcessMark {
  return { pid, since: process.platform === 'linux' ? (linuxStart(pid) ?? -1) : Date.now() };
}

/** Cheap. Except on Linux, it can take a stranger with the same id for ours, until the next look. */
export function isRunning(mark: ProcessMark): boolean {
  if (process.platform === 'linux') return linuxStart(mark.pid) === mark.since;
  const key = keyOf(mark);
  if (reused.has(key) || mark.since < bootTime() - BOOT_TIME_DRIFT || !exists(mark.pid)) return false;
  const due = nextLooks.get(key);
  if (due === undefined) {
    nextLooks.set(key, Date.now() + FIRST_LOOK_MS);
  } else if (Date.now() >= due) {
    nextLooks.set(key, Date.now() + LOOK_EVERY_MS);
    void lookAt(mark);
  }
  return true;
}

/** Asks the system, for when a mistake would matter. `isRunning` learns from the answer. */
export async function isSurelyRunning(mark: ProcessMark): Promise<boolean> {
  if (process.platform !== 'linux' && isRunning(mark)) await lookAt(mark);
  return isRunning(mark);
}

/** Signals a process that is not our child, unless its id has gone to another. Windows reuses ids within seconds. */
export async function signalMarked(mark: ProcessMark, name: NodeJS.Signals): Promise<void> {
  if (await isSurelyRunning(mark)) signal(mark.pid, name);
}

async function lookAt(mark: ProcessMark): Promise<void> {
  const namesOnlyTheBoot = Math.abs(mark.since - bootTime()) < CLOCK_SLACK;
  if (!namesOnlyTheBoot && (await startOf(mark.pid)) > mark.since + CLOCK_SLACK) reused.add(keyOf(mark));
}

/** `NaN` if the system does not say. */
function startOf(pid: number): Promise<number> {
  const script = `(Get-Process -Id ${pid}).StartTime.ToUniversalTime().ToString('r')`;
  const [program, args] =
    process.platform === 'win32'
      ? [windowsProgram('WindowsPowerShell/v1.0/powershell.exe'), ['-NoProfile', '-NonInteractive', '-Command', script]]
      : ['/bin/ps', ['-o', 'lstart=', '-p', String(pid)]];
  const options = { env: { ...process.env, TZ: 'UTC', LC_ALL: 'C' }, timeout: 10_000, windowsHide: true };
  return new Promise<number>((resolve) => {
    execFile(program, args, options, (error, out) => {
      resolve(error ? NaN : Date.parse(`${out.replace('GMT', '').trim()} GMT`));
    }).stdin?.end();
  }).catch(() => NaN);
}

function keyOf({ pid, since }: ProcessMark): string {
  return `${pid} ${since}`;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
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
