import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { DirectorError, errorCode } from '../plan/error';
import { JOURNAL_FILE } from '../plan/layout';
import { hasAbandonedChange, recoverChange } from './journal';
import { isRunning, markProcess } from './liveness';
import { localPath } from './local';
import { patiently } from './patiently';
import { keepLocalSettingsOutOfGit } from './settings';

const STALE_MS = 10_000;
/** For a lock whose owner is known and gone: the least that the library allows. */
const ORPHANED_MS = 2000;
/** A save holds the lock while the project's commit hooks run. */
const PATIENCE_MS = 120_000;

const holding = new AsyncLocalStorage<{ root: string; held: boolean }>();

/** Runs `action` as the only writer of a plan, across processes. A change that a crash cut short is settled first. */
export async function withLock<Result>(root: string, action: () => Result | Promise<Result>): Promise<Result> {
  const outer = holding.getStore();
  if (outer?.held && outer.root === root) return action();
  const release = await acquire(localPath(root, 'lock'), localPath(root, 'lock-owner'));
  const hold = { root, held: true };
  try {
    await recoverChange(root);
    keepLocalSettingsOutOfGit(root);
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

/** A lock goes stale when it is not refreshed, unless its owner is alive and only busy, or was asleep. */
async function acquire(file: string, ownerFile: string): Promise<() => Promise<void>> {
  const { lock } = (await import('proper-lockfile')).default;
  const options = { lockfilePath: file, realpath: false, update: ORPHANED_MS / 2, onCompromised: () => undefined };
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline) {
    // On Windows a lock that is just being removed answers EPERM.
    const attempt = patiently(() => lock(file, { ...options, stale: staleAfter(ownerFile) }));
    const release = await attempt.catch((error: unknown) => {
      const code = errorCode(error);
      // Something stale that is no lock of ours stands in its place, as a clone can bring along.
      if (code === 'ENOTDIR' || code === 'ENOTEMPTY') fs.rmSync(file, { recursive: true, force: true });
      else if (code === 'ELOCKED') startAgeing(file, ownerFile);
      else throw error;
      return null;
    });
    if (!release) {
      await sleep(5 + 35 * Math.random());
      continue;
    }
    const { pid, since } = markProcess(process.pid);
    await fs.promises.writeFile(ownerFile, `${pid} ${since}`).catch(() => undefined);
    return async () => {
      await fs.promises.rm(ownerFile, { force: true }).catch(() => undefined);
      await release();
    };
  }
  throw new DirectorError('Another Director window or command is still changing this plan. Try again in a moment.');
}

/** After the clock is put back, a dead writer's lock would count as fresh until its time came round again. */
function startAgeing(file: string, ownerFile: string): void {
  const now = new Date();
  const isAhead = (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > now.getTime() + STALE_MS;
  if (isAhead && staleAfter(ownerFile) < Infinity) fs.utimesSync(file, now, now);
}

function staleAfter(ownerFile: string): number {
  try {
    const [pid = 0, since = 0] = fs.readFileSync(ownerFile, 'utf8').split(' ').map(Number);
    if (!(pid > 0)) return STALE_MS;
    return isRunning({ pid, since }) ? Infinity : ORPHANED_MS;
  } catch {
    return STALE_MS;
  }
}
