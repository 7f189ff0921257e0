import fs from 'node:fs';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { describe, expect, test } from 'vitest';
import { CLI, GREETING, smallProject, STEP, useDirector } from '../support/director';
import { Folder, hasSharedPlans, NO_SHARED_PLANS } from '../support/folder';

const { director, json, statusOf } = useDirector();
const ids = (tasks: { id: string }[]) => tasks.map(({ id }) => id);

describe('the real plans', () => {
  test.for([
    ['half-built', [4, 10, 23, 13], ['3.1.1', '3.1.2', '3.1.3', '3.2.1'], 0],
    ['just-planned', [4, 10, 23, 0], ['1.1.1', '1.1.2', '1.1.3', '3.1.1', '3.1.2', '3.1.3'], 0],
    ['vision-only', [0, 0, 0, 0], [], 2],
  ] as const)('%s is read, and not written to', async ([name, [goals, steps, tasks, done], ready, ideas], { skip }) => {
    skip(!hasSharedPlans, NO_SHARED_PLANS);
    const folder = Folder.scratch().withSharedPlan(name);
    const before = folder.contents();
    expect(await json(folder, 'status')).toMatchObject({ totals: { goals, steps, tasks, done }, problems: [] });
    expect(ids(await json(folder, 'ready'))).toEqual(ready);
    expect((await json(folder, 'next'))?.id).toBe(ready[0]);
    expect(await json(folder, 'ideas')).toHaveLength(ideas);
    expect([folder.contents(), folder.has('.director/.local')]).toEqual([before, false]);
  });

  test('marking a task done changes only the lines that were untrue', async ({ skip }) => {
    skip(!hasSharedPlans, NO_SHARED_PLANS);
    const folder = Folder.scratch().withSharedPlan('half-built').withHistory();
    expect((await director(folder, 'done', '3.1.1')).code).toBe(0);
    const diff = folder.git('show', '--unified=0', '--format=').split('\n');
    const [removed, added] = [/^-(?!--)/, /^\+(?!\+\+)/].map((sign) =>
      diff.filter((line) => sign.test(line)).map((line) => line.slice(1)),
    );
    const label = (line: string) => /^\*\*[\w ]+:|Task \d|^###|Step \d|Marked/.exec(line)?.[0] ?? line;

    expect(folder.git('show', '--summary', '--format=')).toMatch(
      /^ rename .*01-readme-dc-due-diligence.md => .*\.done\.md\} \(100%\)$/,
    );
    expect(removed.map(label)).toEqual([
      ...['**Current Goal:', '**Current Step:', '**Next Up:'],
      ...['**Last updated:', '**Last session:', '**Current goal:', '**Current step:', '**Current task:', '**Position:'],
      ...['Task 3', 'Task 1', 'Task 2', '**Progress:', '**Steps complete:', '**Progress:', '**Steps complete:'],
      ...['Task 1', '**Progress:'],
    ]);
    const goal3InState = 6;
    expect(added).toHaveLength(removed.length + goal3InState + 1);
    expect(added).toEqual(
      expect.arrayContaining(['**Steps complete:** 3 of 3', '**Progress:** Complete', '**Progress:** In progress']),
    );
    expect(folder.unsaved).toEqual([]);
  });
});

test('the sample has true books, so that done and reopen restore it', async () => {
  const folder = Folder.scratch().withSample();
  const before = folder.contents();
  expect(await json(folder, 'status')).toMatchObject({ totals: { tasks: 15, done: 5 }, problems: [] });
  await director(folder, 'done', '1.2.3');
  expect((await director(folder, 'status')).out).toMatch(/6 of 15 tasks done[^]*█{12} 6\/6/);
  await director(folder, 'reopen', '1.2.3');
  expect({ ...folder.contents(), '.director/STATE.md': '' }).toEqual({ ...before, '.director/STATE.md': '' });
});

test('a task has the shape that other programs rely on, from any folder', async () => {
  const folder = smallProject();
  const needs = [{ id: '1.1.1', how: 'named' }];
  const task = {
    id: '1.1.2',
    title: 'Farewell',
    status: 'waiting',
    size: 'small',
    file: `${STEP}/tasks/02-farewell.md`,
    needs,
  };
  const { goals } = await json(new Folder(folder.path('src/deep')), 'status');
  expect(goals[0].steps[0].tasks[1]).toEqual(task);
  expect(await json(Folder.scratch(), '-C', folder.root, 'show', '1.1.2')).toMatchObject({
    ...task,
    doneWhen: ['It works'],
  });
  expect(ids(await json(Folder.scratch(), '-C', folder.root, 'ready'))).toEqual(['1.1.1', '1.1.3']);
  expect((await director(folder, 'show', '1.1.2')).out).toContain('needs "Greeting" first');
});

test('exit codes tell a refusal from wrong usage, and --json stays one value', async () => {
  const folder = smallProject();
  const calls = [
    ['--help'],
    ['show', '9'],
    ['done', '1.1'],
    ['idea', ' '],
    [],
    ['show'],
    ['nonsense'],
    ['ready', '--nonsense'],
  ];
  const results = await Promise.all(calls.map((args) => director(folder, ...args)));
  expect(results.map(({ code }) => code)).toEqual([0, 1, 1, 1, 2, 2, 2, 2]);
  expect(await json(Folder.scratch(), 'ready')).toEqual({
    error: { message: expect.stringContaining('director init') },
  });
});

test('init makes a plan that reads without problems, and overwrites nothing', async () => {
  const folder = Folder.scratch().write({ '.director/VISION.md': 'Mine' });
  await director(folder, 'init');
  const after = folder.contents();
  expect(Object.keys(after)).toHaveLength(6);
  expect(await json(folder, 'status')).toMatchObject({ goals: [], problems: [] });
  expect((await director(folder, 'init')).out).toContain('Already set up');
  expect([folder.contents(), folder.read('.director/VISION.md')]).toEqual([after, 'Mine']);
});

test('twenty ideas at once are all kept, exactly as typed', async () => {
  const folder = smallProject();
  const odd = [
    '$& $1 `x` "q" <img>',
    'two\n\n## lines',
    '--flag like',
    '- bullet',
    ' padded ',
    '日本語 🙂',
    '- **[2020-01-01 00:00]** -- x',
  ];
  const ideas = Array.from({ length: 20 }, (_, at) => odd[at] ?? `Idea number ${at}`);
  const results = await Promise.all(ideas.map((idea) => director(folder, 'idea', idea)));
  expect(results.map(({ code }) => code)).toEqual(ideas.map(() => 0));
  expect((await json(folder, 'ideas')).map(({ text }: { text: string }) => text).sort()).toEqual(ideas.toSorted());
});

test('books keep their encoding and line ends when a task is marked', async () => {
  const folder = smallProject();
  const asNotepad = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const step = folder.read(`${STEP}/STEP.md`);
  await director(folder.write({ [`${STEP}/STEP.md`]: asNotepad(step) }), 'done', '1.1.1');
  expect(fs.readFileSync(folder.path(`${STEP}/STEP.md`))).toEqual(asNotepad(step.replace('[ ]', '[x]')));
});

test('marking saves the plan alone, and stands when the save is turned down', async () => {
  const folder = smallProject().withHistory().write({ 'staged.txt': 's' });
  folder.git('add', 'staged.txt');
  await director(folder, 'done', '1.1.1');
  expect([folder.saves[0], folder.unsaved]).toEqual(['Mark done: Greeting', ['A  staged.txt']]);
  folder.hook('pre-commit', 'exit 1');
  expect((await director(folder, 'done', '1.1.2')).out).toContain('will go into the next save');
  expect(await statusOf(folder, '1.1.2')).toBe('done');
});

test('checks can be detected, set and shown', async () => {
  const folder = smallProject({ checks: undefined, mine: 1 }).write({ 'go.mod': '' });
  expect(await json(folder, 'checks')).toEqual([]);
  expect(await json(folder, 'checks', '--detect', 'make lint')).toEqual(['go test ./...', 'make lint']);
  expect(JSON.parse(folder.read('.director/config.json'))).toMatchObject({ mine: 1 });
});

test('on its own, the MCP server has no task to finish', async () => {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp'], cwd: smallProject().root }),
  );
  const call = (given: Record<string, unknown>) => client.callTool({ name: 'finish_task', arguments: given });
  expect(client.getServerVersion()?.name).toBe('director');
  expect((await client.listTools()).tools[0].inputSchema.required).toEqual(['summary']);
  expect(await call({})).toMatchObject({ isError: true, content: [{ text: expect.stringContaining('summary') }] });
  expect(await call({ summary: 'x' })).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining('No task') }],
  });
  await client.close();
});

describe('limits and links', () => {
  test('a file over 5 MB is a problem, and the rest works', async () => {
    const folder = smallProject();
    fs.truncateSync(folder.path(`${GREETING}.md`), 4 * 2 ** 30);
    expect((await json(folder, 'status')).problems).toMatchObject([
      { file: `${GREETING}.md`, message: expect.stringContaining('5 MB') },
    ]);
    expect(ids(await json(folder, 'ready'))).toEqual(['1.1.3']);
  });

  test.each(['.director/IDEAS.md', '.director/STATE.md', '.director/.local', `${STEP}/tasks`, '.director'])(
    'nothing is read or written through %s when it leads out of the project',
    async (link) => {
      const folder = smallProject().write({
        '.director/IDEAS.md': '- **[2026-01-01 10:00]** -- private',
        '.director/STATE.md': '',
      });
      const outside = Folder.scratch();
      fs.mkdirSync(folder.path('.director/.local'));
      fs.renameSync(folder.path(link), outside.path('moved'));
      fs.symlinkSync(outside.path('moved'), folder.path(link));
      const listing = () => [outside.contents(), fs.readdirSync(outside.root, { recursive: true })];
      const before = listing();
      const results = [
        await director(folder, 'idea', 'x'),
        await director(folder, 'done', '1.1.1'),
        await director(folder, 'init'),
        await director(folder, 'status'),
      ];
      expect(listing()).toEqual(before);
      expect(results.map(({ said }) => said).join()).toContain('leads out of the project');
    },
  );

  test('records that a cloned project brings along are ignored', async () => {
    const owner = { pid: 2, since: 0 };
    const folder = smallProject().write({
      '.director/.local/journal/manifest.json': JSON.stringify({
        stamp: '1',
        owner,
        entries: [{ file: 'planted', after: null }],
      }),
      '.director/.local/journal/0.before': 'planted',
      '.director/.local/runs/abc/run.json': '{ nonsense',
    });
    expect((await director(folder, 'done', '1.1.1')).code).toBe(0);
    expect(folder.has('planted')).toBe(false);
  });
});
