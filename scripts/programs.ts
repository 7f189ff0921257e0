import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { isProgram } from '../src/project/processes';

/** Every place on PATH where a program of this name could be, in the order a shell would try them. */
export function placesOnPath(name: string): string[] {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.flatMap((folder) => endings.map((ending) => path.resolve(folder, name + ending)));
}

export function findOnPath(name: string): string | undefined {
  return placesOnPath(name).find(isProgram);
}

/** Runs a program to its end and returns its standard output. A failure throws with everything it printed. */
export function runProgram(
  command: string,
  args: readonly string[],
  options: { readonly cwd?: string; readonly env?: NodeJS.ProcessEnv } = {},
): string {
  const result = spawnSync(command, args, { ...options, encoding: 'utf8', maxBuffer: 64 * 1024 * 1024 });
  if (result.error) throw new Error(`Could not run ${command}: ${result.error.message}`);
  if (result.status !== 0) {
    const ending = result.signal ?? `exit code ${String(result.status)}`;
    throw new Error(`${[command, ...args].join(' ')} failed (${ending}):\n${result.stdout}${result.stderr}`.trimEnd());
  }
  return result.stdout;
}
