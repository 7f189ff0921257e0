/** The scan as the rest of Director calls it. The work happens in dist/scan.js, on a thread of its own. */
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { DirectorError, errorCode } from '../../plan/error';
import type { Request } from './analyse';
import type { Finding, Report, TidyFinding } from './finding';
import type { Reply } from './worker';

export interface ScanOptions {
  /** Files and folders, relative to the project. The whole project is read, and findings are limited to these. */
  readonly paths?: readonly string[] | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Scans the project as if these files held this text. `null` is a file that is not there. */
  readonly asIf?: Request['asIf'];
}

export function scanProject(root: string, options: ScanOptions = {}): Promise<Report> {
  return inWorker('scan', root, options);
}

export function measureTidiness(root: string, options: ScanOptions = {}): Promise<Report<TidyFinding>> {
  return inWorker('tidiness', root, options);
}

async function inWorker<Found extends Finding>(
  job: Request['job'],
  root: string,
  { paths, signal, asIf }: ScanOptions,
): Promise<Report<Found>> {
  signal?.throwIfAborted();
  const request: Request = { job, root, paths, asIf };
  // Syntax trees are many and short-lived: with room for them, far less time goes to collecting garbage.
  const resourceLimits = { maxYoungGenerationSizeMb: 192 };
  const worker = new Worker(bundle(), { workerData: request, execArgv: [], resourceLimits });
  try {
    const [reply] = (await once(worker, 'message', { signal })) as [Reply<Found>];
    if ('refusal' in reply) throw new DirectorError(reply.refusal);
    return reply;
  } catch (error) {
    signal?.throwIfAborted();
    if (errorCode(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new DirectorError('This project is too large to scan. Add the folders that are not its code to .gitignore.');
  } finally {
    await worker.terminate();
  }
}

/** Beside whichever bundle this is part of or, when run from source, in the checkout's dist/. */
function bundle(): string {
  const beside = path.join(__dirname, 'scan.js');
  return fs.existsSync(beside) ? beside : path.join(__dirname, '../../../dist/scan.js');
}
