/** The entry of dist/scan.js: answers one request. The grammars lie beside it. */
import { parentPort, workerData } from 'node:worker_threads';
import { DirectorError } from '../../plan/error';
import { analyse, type Request } from './analyse';
import type { Finding, Report } from './finding';

export type Reply<Found extends Finding> = Report<Found> | { readonly refusal: string };

void analyse(workerData as Request, __dirname)
  .catch((error: unknown) => {
    if (error instanceof DirectorError) return { refusal: error.message };
    throw error;
  })
  .then((reply: Reply<Finding>) => parentPort?.postMessage(reply));
