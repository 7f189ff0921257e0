import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Folder } from './folder';

type Listener = (step: string, call: string) => void;
const { onEachStep } = createRequire(import.meta.url)('./steps.cjs') as { onEachStep: (on: Listener) => () => void };

/** Runs `action` here, with a listener that hears of each write, read and program, and can throw in a write's place. */
export async function withSteps<Result>(listener: Listener, action: () => Promise<Result>) {
  const stop = onEachStep(listener);
  try {
    return await action();
  } finally {
    stop();
  }
}

/** Writes in `.local/` are many and much alike, so of those only the journal's manifest counts unless EVERY_WRITE is set. */
export const WRITE = process.env.EVERY_WRITE
  ? /^write .*my café/
  : /^write .*my café(?!.*\/\.local(?!.*\/manifest\.json))/;

/** The environment in which the command is killed just before the `at`-th step that fits the pattern. */
export function killBefore(step: RegExp, at = 1) {
  const NODE_OPTIONS = `--require ${JSON.stringify(path.join(import.meta.dirname, 'kill-switch.cjs'))}`;
  return { NODE_OPTIONS, KILL_BEFORE: step.source, KILL_AT: String(at) };
}

/** Spares a test the two seconds after which a dead process's lock is taken over. */
export function ageLock(folder: Folder) {
  if (folder.has('.director/.local/lock')) fs.utimesSync(folder.path('.director/.local/lock'), 1, 1);
}
