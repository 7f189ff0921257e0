/** Beads' own command. A project that keeps its issues in Dolt has no file that is sure to be up to date. */
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { DirectorError } from '../plan/error';
import { findOnPath, plainEnvironment } from '../project/processes';
import type { Batch } from './batch';
import { readBeads } from './formats/beads';
import { jsonRecords, MAX_BYTES } from './records';

export const BEADS_FOLDER = '.beads';

const PATIENCE_MS = 120_000;

/** The program, if it is installed and this folder uses Beads. */
export function findBd(folder: string): string | undefined {
  if (!fs.existsSync(path.join(folder, BEADS_FOLDER))) return undefined;
  return findOnPath([process.platform === 'win32' ? 'bd.exe' : 'bd']);
}

export async function readThroughBd(bd: string, folder: string): Promise<Batch> {
  const text = await run(
    bd,
    folder,
    ['export'],
    'Beads could not list its issues. See whether "bd export" works in this folder.',
  );
  return readBeads(jsonRecords(text, 'the output of bd export', 'lines'));
}

export async function closeThroughBd(bd: string, folder: string, id: string): Promise<void> {
  // bd would take such an id as a flag, and then close the issue that was touched last.
  if (id.startsWith('-')) throw new DirectorError(`"${id}" cannot be given to bd. Close that issue in Beads.`);
  await run(bd, folder, ['close', id, '--reason', 'Finished in Director'], `Beads did not close ${id}.`);
}

function run(bd: string, cwd: string, args: readonly string[], failure: string): Promise<string> {
  const options = { cwd, env: plainEnvironment(), timeout: PATIENCE_MS, maxBuffer: MAX_BYTES, windowsHide: true };
  return new Promise((resolve, reject) => {
    execFile(bd, args, options, (error, out, errors) => {
      if (error) reject(new DirectorError(failure, { details: errors.trim() || error.message }));
      else resolve(out);
    }).stdin?.end();
  });
}
