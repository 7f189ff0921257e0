import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import { DirectorError, errorCode } from '../plan/error';
import { JOURNAL_FILE } from '../plan/layout';
import { hasAbandonedChange, recoverChange } from './journal';
import { localPath } from './local';

const STALE_MS = 10_000;
/** About two minutes in all: a save holds the lock while the project's commit hooks run. */
const RETRIES = { retries: 800, minTimeout: 10, maxTimeout: 150, factor: 1.3, randomize: true };

const holding = new AsyncLocalStorage<{ root: string; held: boolean }>();

/** Runs `action` as the only writer of a plan, across processes. A change that a crash cut short is settled first. */
export async function withLock<Result>(root: string, action: () => Result | Promise<Result>): Promise<Result> {
  const outer = holding.getStore();
  if (outer?.held && outer.root === root) return action();
  const release = await acquire(localPath(root, 'lock'));
  const hold = { root, held: true };
  try {
    await recoverChange(root);
    return await holding.run(hold, action);
  } finally {
    hold.held = false;
    await release().catch(() => undefined);
  }
}

/** For readers: makes sure that the plan is wholly before or wholly after a change that a crash cut short. */
export async function settlePlan(root: string): Promise<void> {
  if (fs.existsSync(`${root}/${JOURNAL_FILE}`) && hasAbandonedChange(root)) await withLock(root, () => undefined);
}

async function acquire(file: string): Promise<() => Promise<void>> {
  const { lock } = (await import('proper-lockfile')).default;
  // A lock is compromised when the machine sleeps while it is held; the default would crash the process.
  const options = { lockfilePath: file, realpath: false, stale: STALE_MS, onCompromised: () => undefined };
  try {
    return await lock(file, options);
  } catch (error) {
    if (errorCode(error) !== 'ELOCKED') throw error;
  }
  return lock(file, { ...options, retries: RETRIES }).catch((error: unknown) => {
    if (errorCode(error) !== 'ELOCKED') throw error;
    throw new DirectorError('Another Director window or command is still changing this plan. Try again in a moment.');
  });
}
