import { spawn } from 'node:child_process';
import { isNetworkPath } from '../project/disk';
import { endProcessTree, plainEnvironment } from '../project/processes';
import { CheckOutput } from './check-output';

export interface CheckResult {
  readonly command: string;
  /** How it failed, to follow the command in a sentence. `undefined` means that it passed. */
  readonly failure: string | undefined;
  readonly output: string;
}

export interface CheckOptions {
  readonly cwd: string;
  readonly timeoutSeconds: number;
  readonly signal?: AbortSignal | undefined;
}

export async function runChecks(commands: readonly string[], options: CheckOptions): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const command of commands) {
    options.signal?.throwIfAborted();
    const couldNotRun = (error: unknown): CheckResult => ({
      command,
      failure: `could not be run (${(error as Error).message})`,
      output: '',
    });
    results.push(await runCheck(command, options).catch(couldNotRun));
  }
  options.signal?.throwIfAborted();
  return results;
}

function runCheck(command: string, { cwd, timeoutSeconds, signal }: CheckOptions): Promise<CheckResult> {
  // cmd.exe would go on in the Windows folder instead.
  if (isNetworkPath(cwd)) {
    const failure =
      'cannot be run in a network folder. Give that folder a drive letter, and open the project from there';
    return Promise.resolve({ command, failure, output: '' });
  }
  return new Promise((resolve, reject) => {
    const child = spawn(command, {
      cwd,
      shell: true,
      env: { ...plainEnvironment(), NO_COLOR: '1' },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    const output = new CheckOutput();
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', output.add);

    let failure: string | undefined;
    const end = (): void => void (child.pid && endProcessTree(child.pid));
    const limit = setTimeout(() => {
      failure = `did not finish within the time limit of ${timeoutSeconds} s`;
      end();
    }, timeoutSeconds * 1000);
    signal?.addEventListener('abort', end);
    const finish = (): void => {
      clearTimeout(limit);
      signal?.removeEventListener('abort', end);
      child.stdout.destroy();
      child.stderr.destroy();
      resolve({ command, failure, output: output.text() });
    };

    child.on('error', (error) => {
      reject(error);
      finish();
    });
    child.on('exit', (code, killedBy) => {
      clearTimeout(limit);
      if (code !== 0) failure ??= code === null ? `was ended by ${killedBy}` : `failed with exit code ${code}`;
      // A server that the check left running would hold its output open for ever.
      if (process.platform !== 'win32') end();
      setTimeout(finish, 1000).unref();
    });
    child.on('close', finish);
  });
}
