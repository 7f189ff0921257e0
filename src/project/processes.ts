import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { errorCode } from '../plan/error';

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

/** Ends a process that was started with `detached`, and everything that it started. */
export function endProcessTree(pid: number): void {
  if (process.platform === 'win32') {
    execFile('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true }, () => undefined);
  } else {
    signal(-pid, 'SIGKILL');
  }
}

export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    // macOS answers EPERM for a group that has only ended processes left.
    if (errorCode(error) !== 'ESRCH' && errorCode(error) !== 'EPERM') throw error;
  }
}

/** Set for Claude Code and all that it starts, so that a builder cannot use the user's own commands. */
export const RUN_VARIABLE = 'DIRECTOR_RUN';

/** Our environment without what was set only to run us or to mark a builder. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  const ours = ['ELECTRON_RUN_AS_NODE', 'GIT_REFLOG_ACTION'];
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.includes(name)));
}

/** The first program of this name on the PATH. The current folder is never searched. */
export function findOnPath(names: readonly string[], extraFolders: readonly string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), ...extraFolders].filter((folder) =>
    path.isAbsolute(folder),
  );
  return folders.flatMap((folder) => names.map((name) => path.join(folder, name))).find(isProgram);
}

export function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
