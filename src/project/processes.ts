import { execFile, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { errorCode } from '../plan/error';

const ON_WINDOWS = process.platform === 'win32';

/** Ends a process that was started with `detached`, and everything that it started. */
export function endProcessTree(pid: number): void {
  signal(ON_WINDOWS ? pid : -pid, 'SIGKILL');
}

/** Does nothing once the child has ended, when its id may be another process's. */
export function signalChild({ pid, exitCode, signalCode }: ChildProcess, name: NodeJS.Signals): void {
  if (pid && exitCode === null && signalCode === null) signal(pid, name);
}

/** By its full path, since Windows would prefer a program of that name in the current folder. */
export function windowsProgram(name: string): string {
  return path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}

/** On Windows any signal kills outright, leaving a process no time to end its children, so they are ended with it. */
export function signal(pid: number, name: NodeJS.Signals): void {
  if (ON_WINDOWS) {
    execFile(windowsProgram('taskkill.exe'), ['/pid', String(pid), '/t', '/f'], { windowsHide: true }, () => undefined);
    return;
  }
  try {
    process.kill(pid, name);
  } catch (error) {
    // macOS answers EPERM for a group that has only ended processes left.
    if (errorCode(error) !== 'ESRCH' && errorCode(error) !== 'EPERM') throw error;
  }
}

/** Set for Claude Code and all that it starts, so that a builder cannot use the user's own commands. */
export const RUN_VARIABLE = 'DIRECTOR_RUN';

/** Git sets these for hooks and aliases. Handed on, they would turn a command in an agent's copy on the user's folder. */
const OF_ONE_REPOSITORY = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_INDEX_FILE'];

/** Our environment without what was set only to run us or to mark a builder. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  const ours = ['ELECTRON_RUN_AS_NODE', 'GIT_REFLOG_ACTION', ...OF_ONE_REPOSITORY];
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.includes(name)));
}

/** The first program of this name on the PATH. The current folder is never searched. */
export function findOnPath(
  names: readonly string[],
  extraFolders: readonly string[] = [],
  isWanted: (program: string) => boolean = () => true,
): string | undefined {
  // Windows allows quotes around an entry.
  const listed = (process.env.PATH ?? '').split(path.delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return [...listed, ...extraFolders]
    .filter((folder) => path.isAbsolute(folder))
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .find((file) => isProgram(file) && isWanted(file));
}

export function isProgram(file: string): boolean {
  try {
    // Most places on the PATH do not have it, and an error for each is slow to make.
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    fs.accessSync(file, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
