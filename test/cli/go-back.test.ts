import fs from 'node:fs';
import { expect, test } from 'vitest';
import { GREETING, smallProject, useDirector } from '../support/director';
import type { Folder } from '../support/folder';
import { bash, finish } from '../support/scripted-model';

const { world, start, director, json, statusOf } = useDirector();
const undo = (folder: Folder, ...args: string[]) => director(folder, 'undo', '--yes', ...args);

/** Builds the greeting, which adds a file, edits a line, deletes a file and adds a program. */
async function built(prepare: (folder: Folder) => unknown = () => undefined) {
  const folder = smallProject().write({ 'old/gone.txt': 'old' });
  prepare(folder);
  folder.withHistory();
  const before = folder.contents();
  const work =
    'echo hello > greeting.txt; sed -i.bak s/one/ONE/ notes.txt; rm -r old *.bak; mkdir bin; cp "$SHELL" bin/run';
  world.model.play(bash(work), finish());
  expect((await director(folder, 'build', '--headless', '--allow', 'Bash')).code).toBe(0);
  return { folder, before };
}

const withoutLogs = (files: Record<string, string>) => ({
  ...files,
  '.director/STATE.md': '',
  '.director/undo.log': '',
});

test('going back asks, restores the earlier state, is logged, and can be undone', async () => {
  const { folder, before } = await built();
  const [after, hash] = [folder.contents(), folder.git('rev-parse', '--short=7', 'HEAD')];
  const asked = await director(folder, 'undo');
  expect([asked.code, folder.contents()]).toEqual([1, after]);
  expect(asked.errors).toContain('Go back to before "Greeting"?');

  expect((await undo(folder)).code).toBe(0);
  expect(withoutLogs(folder.contents())).toEqual(withoutLogs(before));
  expect([folder.has('bin'), folder.unsaved, folder.saves[0]]).toEqual([false, [], 'Go back: Greeting']);
  expect(folder.read('.director/undo.log')).toMatch(
    new RegExp(`^\\[\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d\\] Undid: Greeting \\(${hash}\\)\\n$`),
  );
  expect((await undo(folder)).errors).toContain('no saved task to go back from');

  expect((await undo(folder, '--redo')).code).toBe(0);
  expect(withoutLogs(folder.contents())).toEqual(withoutLogs(after));
  expect([fs.statSync(folder.path('bin/run')).mode & 0o100, folder.unsaved]).toEqual([0o100, []]);
  expect((await undo(folder)).code).toBe(0);
  expect(await statusOf(folder, '1.1.1')).toBe('ready');
});

test('later commits, unsaved edits and ideas are kept', async () => {
  const { folder } = await built((one) => one.write({ '.director/IDEAS.md': '# Ideas\n' }));
  const edit = (file: string, from: string, to: string) =>
    folder.write({ [file]: folder.read(file).replace(from, to) });
  edit('notes.txt', 'four', 'FOUR');
  edit('.director/STATE.md', 'Last session:**', 'Last session:** plugin').commit('session: update timestamps');
  edit('notes.txt', 'seven', 'SEVEN').write({ 'staged.txt': 's', 'loose.txt': 'l' }).git('add', 'staged.txt');
  await director(folder, 'idea', 'Keep me');

  expect((await undo(folder)).code).toBe(0);
  expect(folder.read('notes.txt')).toBe('one\ntwo\nthree\nFOUR\nfive\nsix\nSEVEN\n');
  expect(folder.unsaved).toEqual([' M notes.txt', 'A  staged.txt', '?? loose.txt']);
  expect(folder.saves).toEqual(['Go back: Greeting', 'session: update timestamps', 'Greeting', 'Start']);
  expect(await json(folder, 'ideas')).toMatchObject([{ text: 'Keep me' }]);
});

test('nothing changes when it cannot finish', async () => {
  const { folder } = await built();
  const refused = async (words: string) => {
    const state = () => [folder.contents(), folder.saves, folder.unsaved];
    const before = state();
    const { code, errors } = await undo(folder);
    expect([code, errors]).toEqual([1, expect.stringContaining(words)]);
    expect(state()).toEqual(before);
  };
  folder.hook('pre-commit', 'exit 1');
  await refused('commit hooks');
  fs.rmSync(folder.path('.git/hooks/pre-commit'));
  folder.write({ '.git/info/exclude': 'old/', 'old/gone.txt': 'ignored, and precious' });
  await refused('would overwrite old/gone.txt');
  folder.write({ 'greeting.txt': 'hello there\n' });
  await refused('Your unsaved edits change the same lines');
  folder.commit('Mine');
  await refused('Later saves changed the same lines as "Greeting", in greeting.txt');
});

test('it goes back task by task, also with the plan out of git and the task renumbered', async () => {
  const { folder } = await built((one) => one.write({ '.gitignore': '.director/\n' }));
  world.model.play(bash('echo bye > farewell.txt'), finish());
  await director(folder, 'build', '--headless', '--allow', 'Bash');
  fs.renameSync(
    folder.path(`${GREETING}.done.md`),
    folder.path(`${GREETING.replace('01-greeting', '09-greeting')}.done.md`),
  );
  await undo(folder);
  expect([folder.has('farewell.txt'), folder.has('greeting.txt')]).toEqual([false, true]);
  await undo(folder);
  expect([folder.has('greeting.txt'), (await json(folder, 'status')).totals.done]).toEqual([false, 0]);
});

test('a task that was marked by hand opens again, and git revert is understood', async () => {
  const folder = smallProject().withHistory();
  await director(folder, 'done', '1.1.1');
  await undo(folder);
  expect(await statusOf(folder, '1.1.1')).toBe('ready');
  folder.git('revert', '--no-edit', 'HEAD');
  expect(await statusOf(folder, '1.1.1')).toBe('done');
  await undo(folder);
  expect(await statusOf(folder, '1.1.1')).toBe('ready');
});

test.each([
  ['pre-commit', 'done', true],
  ['post-commit', 'ready', false],
])('killed at %s, it is found wholly %s', async (hook, status, hasWork) => {
  const { folder } = await built();
  folder.hook(hook, 'kill -9 0');
  expect((await start(folder, ['undo', '--yes']).ended).code).toBeNull();
  const longAgo = new Date(Date.now() - 60_000);
  fs.utimesSync(folder.path('.director/.local/lock'), longAgo, longAgo);
  expect([await statusOf(folder, '1.1.1'), folder.has('greeting.txt'), folder.unsaved]).toEqual([status, hasWork, []]);
});
