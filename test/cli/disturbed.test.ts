/** Builds whose surroundings change under them. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { batchProject, builds, expectNothingLeft, gate } from '../support/batches';
import { stateOf, stopInRebase, twoTasks } from '../support/changes';
import { CLI, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { ageLock } from '../support/killing';
import { finish, write, type Reply } from '../support/scripted-model';

const { world, director, json } = useDirector();
const BUILD = ['build', '--all', '--headless'];

/** The system itself refuses every write: no file may grow past nothing. */
function withoutRoom(folder: Folder, ...args: string[]) {
  const options = { cwd: folder.root, env: world.env, encoding: 'utf8' } as const;
  const limited = ['-c', 'ulimit -f 0 && exec "$@"', 'sh', process.execPath, CLI, ...args];
  const { status, signal, stdout, stderr } = spawnSync('sh', limited, options);
  return { code: status ?? signal, said: stdout + stderr };
}

test('agents in a subfolder wait out a branch switch, a rebase, a locked index and a disk without room', async () => {
  const title = '木を植える شجرة 🌳';
  const outer = Folder.scratch('dépôt');
  const folder = batchProject([title], {}, new Folder(outer.path('apps/my trées')));
  outer.withHistory();
  fs.mkdirSync(folder.path('.director/.local/lock'), { recursive: true });
  ageLock(folder);
  const [working, switched] = [gate(), gate()];
  world.model.playTasks(() => [
    write('木.txt', 'tree\n'),
    () => (working.open(), switched.opened.then(() => finish())),
  ]);
  const building = director(folder, ...BUILD);
  await Promise.race([working.opened, building]);
  const [second, idea] = [await director(folder, ...BUILD), await director(folder, 'idea', 'Prune')];
  outer.git('switch', '--create', 'other');
  switched.open();
  const stopped = (words: string) => ({ code: 1, said: expect.stringContaining(words) });
  expect(await building).toMatchObject(stopped('Switch back'));
  expect([second, idea]).toMatchObject([stopped('Agents are building'), { code: 0 }]);

  outer.git('switch', 'main');
  stopInRebase(outer);
  expect(await director(folder, 'agents', 'resume')).toMatchObject(stopped('middle of combining'));
  outer.git('rebase', '--continue');
  outer.write({ '.git/index.lock': '' });
  expect(await director(folder, 'agents', 'resume')).toMatchObject(stopped('Another program'));
  fs.rmSync(outer.path('.git/index.lock'));
  // The library that locks has the limit's signal end the process.
  expect(withoutRoom(folder, 'agents', 'resume').code).toBe('SIGXFSZ');
  ageLock(folder);
  expect([outer.saves, outer.unsaved]).toEqual([['Mine', 'Start'], []]);

  expect(await director(folder, 'agents', 'resume')).toMatchObject({ code: 0 });
  expect([outer.saves, outer.git('log', '--format=%s', 'other')]).toEqual([[title, 'Mine', 'Start'], 'Start']);
  expect([folder.read('木.txt'), await json(folder, 'ideas')]).toMatchObject(['tree\n', [{ text: 'Prune' }]]);
  expectNothingLeft(folder, world.home);
}, 240_000);

test('agents build on a detached HEAD, and move no branch', async () => {
  const folder = batchProject(['Oak']).withHistory();
  folder.git('switch', '--detach');
  world.model.playTasks(builds);
  expect(await director(folder, ...BUILD)).toMatchObject({ code: 0 });
  expect([folder.saves, folder.git('log', '--format=%s', 'main')]).toEqual([['Oak', 'Start'], 'Start']);
  expectNothingLeft(folder, world.home);
});

test('a build is not saved on a branch that was switched to meanwhile', async () => {
  const folder = batchProject(['Oak']).withHistory();
  const [writes, finishes] = builds('Oak') as Reply[];
  const switching =
    (...args: string[]) =>
    () => (folder.git('switch', ...args), finishes);
  world.model.playTasks(() => [writes, switching('--create', 'other'), switching('main')]);
  expect(await director(folder, 'build', '--headless')).toMatchObject({ code: 0 });
  expect(world.model.heardBy('Oak')).toContain('The build began on main');
  expect([folder.saves, folder.git('log', '--format=%s', 'other')]).toEqual([['Oak', 'Start'], 'Start']);
});

test('with no room to write, a change says so and leaves the plan as it was, which can still be read', () => {
  const folder = twoTasks().withHistory();
  const before = stateOf(folder);
  expect(withoutRoom(folder, 'done', '1.1.1')).toEqual({ code: 1, said: expect.stringContaining('Free some space') });
  expect(withoutRoom(folder, 'next')).toEqual({ code: 0, said: expect.stringContaining('Oak') });
  expect(stateOf(folder)).toEqual(before);
  spawnSync(process.execPath, [CLI, 'done', '1.1.1'], { cwd: folder.root, env: world.env });
  expect([folder.saves, folder.git('ls-files', '.director/.local'), folder.unsaved]).toEqual([
    ['Mark done: Oak', 'Start'],
    '',
    [],
  ]);
});
