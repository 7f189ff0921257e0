import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { isNetworkPath } from '../project/disk';
import { endProcessTree, plainEnvironment } from '../project/processes';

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

/** The start of the output usually names the first error, and the end sums up. */
const KEEP_START = 2000;
const KEEP_END = 6000;

export async function runChecks(commands: readonly string[], options: CheckOptions): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const command of commands) {
    options.signal?.throwIfAborted();
    results.push(await runCheck(command, options));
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
  return new Promise((resolve) => {
    const child = spawn(command, {
      cwd,
      shell: true,
      env: { ...plainEnvironment(), NO_COLOR: '1' },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    const output = new TrimmedOutput();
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
      failure = `could not be run (${error.message})`;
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

class TrimmedOutput {
  private start = '';
  private end = '';
  private length = 0;

  readonly add = (chunk: string): void => {
    const room = KEEP_START - this.start.length;
    this.start += chunk.slice(0, room);
    this.end = (this.end + chunk.slice(room)).slice(-KEEP_END);
    this.length += chunk.length;
  };

  text(): string {
    const dropped = this.length - this.start.length - this.end.length;
    const gap = dropped > 0 ? `\n[... ${dropped} characters left out ...]\n` : '';
    return stripVTControlCharacters(this.start + gap + this.end).trim();
  }
}
