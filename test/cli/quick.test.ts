import { describe, expect, test } from 'vitest';
import { CHECK, smallProject, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { finish, say, write } from '../support/scripted-model';

const { world, director, json } = useDirector();
const greet = (folder: Folder, text = 'hello\n') => write(folder.path('greeting.txt'), text);
const texts = async (folder: Folder, ...args: string[]) =>
  (await json(folder, 'ideas', ...args)).map(({ text }: { text: string }) => text);

describe('a quick change', () => {
  test('from an idea stops, is continued, passes the checks, and is undone by going back', async () => {
    const folder = smallProject().withHistory();
    await director(folder, 'idea', 'Say hello to @notes.txt');
    world.model.play(greet(folder, 'hi\n'), finish(), say('I give up.'));
    const stopped = await director(folder, 'ideas', 'take', '1', '--headless');
    expect([stopped.code, await texts(folder)]).toEqual([1, ['Say hello to @notes.txt']]);
    expect(world.model.toolResults[1]).toContain(`The check "${CHECK}" failed`);
    expect(world.model.systemPrompt).toMatch(/Greets people\..*<task>\nSay hello to @notes\.txt/s);
    expect(world.model.conversation).not.toContain('five\nsix');
    expect((await director(folder, 'status')).out).toContain('Quick change: Say hello to @notes.txt (stopped)');

    world.model.play(greet(folder), finish('Says hello.'));
    expect((await director(folder, 'quick', '--headless')).code).toBe(0);
    expect([folder.saves, folder.unsaved]).toEqual([['[quick] Say hello to @notes.txt', 'Start'], []]);
    expect([await texts(folder), (await json(folder, 'status')).totals.done]).toEqual([[], 0]);
    expect(folder.read('.director/STATE.md')).toContain('Quick change "Say hello to @notes.txt" -- Says hello.');

    expect((await director(folder, 'undo', '--yes')).out).toContain('Went back to before "Say hello to @notes.txt"');
    expect(folder.has('greeting.txt')).toBe(false);
    expect((await director(folder, 'undo', '--redo', '--yes')).out).toContain('Brought back "Say hello to @notes.txt"');
    expect(folder.read('greeting.txt')).toBe('hello\n');
  });

  test('needs no plan, and is not done while nothing has changed', async () => {
    const folder = Folder.scratch().write({ 'a.txt': 'a' }).withHistory();
    world.model.play(finish(), greet(folder), finish());
    expect((await director(folder, 'quick', 'Greet', '--headless')).code).toBe(0);
    expect(world.model.toolResults[0]).toContain('Nothing changed');
    expect([folder.saves[0], folder.unsaved]).toEqual(['[quick] Greet', []]);
  });

  test('that sounds big says why, and can be planned or made anyway', async () => {
    const folder = smallProject().withHistory();
    const big = ['quick', 'Redesign the greeting', '--headless'];
    expect((await director(folder, ...big)).said).toMatch(/"Redesign" sounds like rework.*--route quick or blueprint/);
    world.model.play();
    await director(folder, ...big, '--route', 'blueprint');
    expect(world.model.systemPrompt).toMatch(/Round one.*<from-the-user>\nRedesign the greeting/s);

    world.model.play(greet(folder, 'hi\n'));
    await director(folder, ...big, '--route', 'quick');
    expect((await json(folder, 'what-next')).next.command).toBe('director quick');
    await director(folder, 'quick', '--dismiss');
    expect([(await json(folder, 'what-next')).next.command, folder.has('greeting.txt')]).toEqual([
      'director build 1.1.1',
      true,
    ]);
    expect((await director(folder, 'quick', '--headless')).said).toContain('Say what should change');
  });
});

test('ideas are searched, edited, deleted and brought back, in the file as it was saved', async () => {
  const entries = [
    '2026-03-03 10:00]** -- Café menu?',
    '2026-02-02 10:00]** -- Two\r\nlines',
    '2026-01-01 10:00]** -- Old',
  ];
  const original = `\uFEFF# Ideas\r\n\r\n${entries.map((entry) => `- **[${entry}\r\n`).join('\r\n')}`;
  const folder = smallProject().write({ '.director/IDEAS.md': original });
  expect(await json(folder, 'ideas', '--search', 'MENU cafe')).toMatchObject([
    { number: 1, route: 'brainstorm', reason: 'It asks a question.' },
  ]);
  await director(folder, 'ideas', 'delete', '3');
  await director(folder, 'ideas', 'delete', '2');
  expect(await texts(folder)).toEqual(['Café menu?']);
  expect((await director(folder, 'ideas', 'undo')).out).toContain('Two lines');
  await director(folder, 'ideas', 'undo');
  expect(folder.read('.director/IDEAS.md')).toBe(original);
  expect((await director(folder, 'ideas', 'undo')).said).toContain('There is no deleted idea');
  await director(folder, 'ideas', 'edit', '2', 'One $& line');
  expect(folder.read('.director/IDEAS.md')).toBe(original.replace('Two\r\nlines', () => 'One $& line'));
  expect((await director(folder, 'ideas', 'delete', '9')).said).toContain('There is no idea 9');
});
