import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { markProcess } from '../../src/project/liveness';
import { withLock } from '../../src/project/lock';
import { Folder } from '../support/folder';

test('a lock that is not refreshed is taken over only once its owner is gone', async () => {
  const { pid, since } = markProcess(process.ppid);
  const folder = Folder.scratch().write({ '.director/.local/lock-owner': `${pid} ${since}` });
  fs.mkdirSync(folder.path('.director/.local/lock'));
  fs.utimesSync(folder.path('.director/.local/lock'), 0, 0);
  const taken = withLock(folder.root, () => 'taken');
  expect(await Promise.race([taken, sleep(500, 'waiting')])).toBe('waiting');
  folder.write({ '.director/.local/lock-owner': `${pid} ${since - 1_000_000}` });
  expect(await taken).toBe('taken');
});
