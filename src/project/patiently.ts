import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../plan/error';

const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const WAITS_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** Windows refuses to replace or delete a file while a reader, a virus scanner or the search index has it open. */
export async function patiently<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  for (const wait of process.platform === 'win32' ? WAITS_MS : []) {
    try {
      return await action();
    } catch (error) {
      if (!IN_USE.includes(errorCode(error) ?? '')) throw error;
    }
    await sleep(wait);
  }
  return action();
}
