import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { errorCode } from '../plan/error';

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
