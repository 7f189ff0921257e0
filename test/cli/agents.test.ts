import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  batchProject,
  builds,
  DIAMONDS,
  expectBuiltInOrder,
  expectNothingLeft,
  gate,
  TASKS,
  tasksNeeding,
} from '../support/batches';
import { trustFolders } from '../support/claude';
import { CLI, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { finish, hang, say, titleIn, use, write, type Reply, type Turn } from '../support/scripted-model';

const { world, start, director, json } = useDirector();
const buildAll = (folder: Folder, ...args: string[]) => director(folder, 'build', '--all', '--headless', ...args);
const after =
  (first: Promise<unknown>, reply: Reply): Turn =>
  () =>
    first.then(() => reply);
const opening =
  (open: () => void, reply: Reply): Turn =>
  () => (open(), reply);
const until = (holds: () => boolean) => expect.poll(holds, { timeout: 60_000, interval: 50 }).toBe(true);

describe('a batch', () => {
  test('builds twelve tasks with three agents, with a plan that git ignores and edits of the user beside it', async () => {
    const config = { setup: ['npm ci', 'cp .env ready.log'], copy_files: ['.env'], checks: ['grep -q KEY ready.log'] };
    const folder = batchProject(tasksNeeding(DIAMONDS), config, Folder.scratch('twelve é'));
    folder.write({ '.gitignore': '.director/\n.env\n*.log\n', '.env': 'KEY=1\n' }).withHistory();
    folder.write({ 'notes.txt': 'mine\n', 'staged.txt': 'staged\n' }).git('add', 'staged.txt');
    // None of the first three may write until all three are at work.
    const three = { Ash: gate(), Birch: gate(), Cedar: gate() } as Record<string, ReturnType<typeof gate>>;
    const together = Promise.all(Object.values(three).map(({ opened }) => opened));
    world.model.playTasks((title) => {
      const [first, last] = builds(title) as Reply[];
      three[title]?.open();
      const report = title === 'Crown' ? [write(`${TASKS}/../REPORT.md`, 'Tall.\n')] : [];
      return [three[title] ? after(together, first) : first, ...report, last];
    });
    const { code, said } = await buildAll(folder, '--agents', '3');

    expect(said).toContain('Finished everything: 12 tasks built and saved.');
    expect(code).toBe(0);
    expectBuiltInOrder(folder, DIAMONDS);
    expectNothingLeft(folder, world.home, [' M notes.txt', 'A  staged.txt']);
    expect(folder.git('ls-tree', '-r', '--name-only', 'HEAD')).not.toMatch(/\.director|staged/);
    expect(folder.read(`${TASKS}/../REPORT.md`)).toBe('Tall.\n');
    expect(folder.git('log', '-1', '--format=%B')).toMatch(/Director-Cost: [\d,]+ tokens \(\$/);
  }, 240_000);

  test('goes down the longest chain first, without a gap for other work', async () => {
    const folder = batchProject([
      { title: 'Aside', front: 'priority: 4' },
      ...tasksNeeding({ Seed: [], Shoot: ['Seed'] }),
    ]).withHistory();
    world.model.playTasks(builds);
    await buildAll(folder, '--agents', '1');
    expect(folder.saves).toEqual(['Aside', 'Shoot', 'Seed', 'Start']);
  });

  test('keeps a key out of the notes, messages and ideas that land with the work', async () => {
    const folder = batchProject(['Oak', 'Yew']).withHistory();
    const text = `The key is sk-ant-api03-${'aB3'.repeat(20)}`;
    world.model.playTasks((title) => [
      use('note', { kind: 'hand-over', text }),
      use('leave_message', { task: '1.1.2', text }),
      use('record_idea', { text }),
      ...builds(title),
    ]);
    await buildAll(folder, '--agents', '1');
    expect(world.model.heardBy('Oak').match(/looks like a key or a password/g)).toHaveLength(3);
    expect(folder.saves).toEqual(['Yew', 'Oak', 'Start']);
    expect(folder.git('log', '--patch')).not.toContain('sk-ant');
  });

  test('sends a conflict, and changes that fail together, back to their agents, and goes on with the rest', async () => {
    const checks = ['test ! -e cat.txt -o ! -e dog.txt'];
    const tasks = tasksNeeding({ First: [], Second: [], Third: [], Later: ['Third'], Free: ['First'] });
    const folder = batchProject(tasks, { checks, max_retry_cycles: 1 }).withHistory();
    const begun = { Second: gate(), Third: gate() };
    const firstLanded = until(() => folder.has('cat.txt'));
    const scripts: Record<string, Turn[]> = {
      First: [
        after(Promise.all([begun.Second.opened, begun.Third.opened]), write('cat.txt', 'cat\n')),
        write('list.txt', 'first\n'),
        finish(),
      ],
      Second: [
        ...[opening(begun.Second.open, write('list.txt', 'second\n')), after(firstLanded, finish()), say('Done.')],
        ...[{ tool: 'Read', input: { file_path: 'list.txt' } }, write('list.txt', 'first\nsecond\n'), finish()],
      ],
      Third: [
        opening(begun.Third.open, write('dog.txt', 'dog\n')),
        after(firstLanded, finish()),
        say('Done.'),
        finish(),
      ],
    };
    world.model.playTasks((title) => scripts[title] ?? builds(title));
    const { code, out } = await buildAll(folder);

    expect(world.model.heardBy('Second')).toContain('collide with work that was saved meanwhile, in list.txt');
    expect(world.model.heardBy('Second')).toMatch(/<{7} saved meanwhile\n.*first\n.*={7}\n.*second\n.*>{7} this task/);
    expect(world.model.heardBy('Third')).toMatch(/passed alone, but not together[^]*"test ! -e cat.txt/);
    expect(folder.saves.sort()).toEqual(['First', 'Free', 'Second', 'Start']);
    expect(folder.read('list.txt')).toBe('first\nsecond\n');
    expect(folder.git('log', '--format=%s', '--', 'dog.txt')).toBe('');
    expect(folder.unsaved).toEqual([]);
    expect(out).toMatch(/Needs you:\n {2}1.1.3 {2}Third[^]*Later \(needs "Third" first\)/);
    expect(code).toBe(1);

    expect((await director(folder, 'agents', 'changes', '1.1.3')).out).toContain('+dog');
    folder.git('branch', 'trunk');
    expect((await director(folder, 'finish', '--base', 'trunk')).said).toContain(
      'work on "Third" is not on this branch',
    );
    // Its work outlives its copy.
    fs.rmSync(path.dirname(/^worktree (.*worktrees.*)$/m.exec(folder.git('worktree', 'list', '--porcelain'))![1]), {
      recursive: true,
    });
    const kept = /branch (\S+)\./.exec((await director(folder, 'agents', 'discard', '1.1.3', '--yes')).out)?.[1];
    expect(folder.git('show', `${kept}:dog.txt`)).toBe('dog');
    expect(folder.git('worktree', 'list').split('\n')).toHaveLength(1);
  });

  test("keeps tasks that touch the same files apart, passes notes on, and never lands over the user's edit", async () => {
    const tasks = [
      { title: 'Wide', front: 'touches: [src/**]' },
      { title: 'Narrow', front: 'touches: [src/*.txt]' },
      ...tasksNeeding({ Beside: [], Last: ['Wide'] }),
    ];
    const folder = batchProject(tasks).withHistory();
    folder.write({ 'notes.txt': 'mine\n', '.director/VISION.md': '# Vision\n\nReworded.\n' });
    const [refused, heard] = [gate(), gate()];
    let wideHadLanded = false;
    const scripts: Record<string, Turn[]> = {
      Wide: [
        opening(heard.open, write('src/wide.txt', 'wide\n')),
        after(refused.opened, finish()),
        use('note', { kind: 'hand-over', text: 'Use ## the @wide.txt file.' }),
        finish(),
      ],
      Narrow: [() => ((wideHadLanded = folder.has('src/wide.txt')), write('src/narrow.txt', 'narrow\n')), finish()],
      Beside: [
        after(heard.opened, use('reserve_files', { files: ['src/a.js'] })),
        use('leave_message', { task: '1.1.1', text: 'Mind the gap.' }),
        opening(refused.open, use('record_idea', { text: 'Prune the hedge' })),
        use('read_plan'),
        ...builds('Beside'),
      ],
      Last: [{ tool: 'Read', input: { file_path: 'notes.txt' } }, write('notes.txt', 'theirs\n'), finish()],
    };
    world.model.playTasks((title) => scripts[title]);
    const { out } = await buildAll(folder);

    expect(wideHadLanded).toBe(true);
    expect(world.model.heardBy('Beside')).toMatch(
      /task 1.1.1, "Wide", is changing src\/a.js[^]*1.1.4 Last: needs "Wide" first/,
    );
    expect(world.model.heardBy('Wide')).toContain('A message from the agent on "Beside": Mind the gap.');
    expect(world.model.heardBy('Last')).toMatch(/Task 1.1.1, Wide:[^]*Hand-over.*Use ## the @wide.txt file/);
    expect(folder.git('show', 'HEAD:.director/IDEAS.md')).toContain('Prune the hedge\n\nFound while building "Beside"');
    expect(out).toContain('Your unsaved changes in notes.txt are in the way');
    expect(folder.read('notes.txt')).toBe('mine\n');

    folder.git('checkout', 'notes.txt');
    const asked = world.model.requests.length;
    expect((await director(folder, 'agents', 'retry', '1.1.4')).code).toBe(0);
    expect(world.model.requests).toHaveLength(asked);
    expect(folder.read('notes.txt')).toBe('theirs\n');
    expect(folder.unsaved).toEqual([' M .director/VISION.md']);
  });
});

describe('the user', () => {
  test('sees the plan before any code, answers a question, and sees the changes before they land', async () => {
    const folder = batchProject(['Oak']).write({ 'private.txt': 'not for the prompt\n' }).withHistory();
    world.model.playTasks(() => [
      ...[write('early.txt', 'too soon\n'), use('note', { kind: 'plan', text: 'One file.' }), say('Waiting.')],
      ...[use('ask_user', { question: 'Red or white?' }), say('Waiting.')],
      ...builds('Oak'),
    ]);
    const inbox = async (...args: string[]) => (await json(folder, ...args)).inbox;

    expect(await inbox('build', '1.1', '--hold', 'plan', '--hold', 'diff')).toMatchObject([
      { state: 'plan', news: { details: 'One file.' }, size: { files: 0 } },
    ]);
    expect(await inbox('agents', 'approve', '1.1.1')).toMatchObject([
      { state: 'question', news: { message: 'Red or white?' } },
    ]);
    expect((await director(folder, 'agents', 'approve', '1.1.1')).said).toContain('not possible for "Oak" now');
    expect(await inbox('agents', 'reply', '1.1.1', 'White, like @private.txt')).toMatchObject([
      { state: 'diff', checks: 'passed', size: { files: 1, added: 1 } },
    ]);
    expect(world.model.heardBy('Oak')).toMatch(/Red or white|The user says: White/);
    expect(JSON.stringify(world.model.requests)).not.toContain('not for the prompt');
    expect(folder.saves).toEqual(['Start']);

    expect((await director(folder, 'agents', 'approve', '1.1.1')).code).toBe(0);
    expect(folder.saves).toEqual(['Oak', 'Start']);
    expect(folder.git('show', `HEAD:${TASKS}/01-oak.done.md`)).toContain('One file.');
  });

  test('tries a task two ways, and lands one', async () => {
    const folder = batchProject(['Oak']).withHistory();
    world.model.playTasks((_, brief) => [
      write('oak.txt', brief.includes('keep to: tall') ? 'a\nb\nc\n' : 'a\n'),
      finish(),
    ]);
    const { inbox } = await json(folder, 'build', '1.1.1', '--way', 'tall', '--way', 'short');
    expect(inbox).toMatchObject([
      { name: '1.1.1a', approach: 'tall', checks: 'passed', size: { added: 3 }, usage: { estimated: false } },
      { name: '1.1.1b', approach: 'short', checks: 'passed', size: { added: 1 } },
    ]);

    const { code, out } = await director(folder, 'agents', 'approve', '1.1.1b');
    expect([code, folder.saves, folder.read('oak.txt')]).toEqual([0, ['Oak', 'Start'], 'a\n']);
    expect(folder.git('show', `${/branch (\S+)\./.exec(out)?.[1]}:oak.txt`)).toBe('a\nb\nc');
    expect(folder.git('worktree', 'list').split('\n')).toHaveLength(1);
  });

  test('stops the agents from another terminal, and resumes their conversations', async () => {
    const folder = batchProject(['Oak', 'Yew']).withHistory();
    const stuck = gate();
    world.model.playTasks((title) => {
      const [first, last] = builds(title);
      return title === 'Oak' ? [first, () => (stuck.open(), (hang as () => Promise<Reply>)()), last] : [first, last];
    });
    const { ended } = start(folder, ['build', '--all', '--agents', '1']);
    await stuck.opened;
    expect(await json(folder, 'agents')).toMatchObject({
      state: 'running',
      agents: [{ id: '1.1.1' }],
      queue: [{ id: '1.1.2', why: 'ready' }],
    });
    expect((await director(folder, 'quick', 'Something', '--headless')).said).toContain('Agents are building here');
    await director(folder, 'agents', 'stop');
    expect(await ended).toMatchObject({ code: 1, out: expect.stringContaining('Paused') });

    expect((await director(folder, 'agents', 'resume')).code).toBe(0);
    expect(world.model.heardBy('Oak')).toMatch(/Please build the task[^]*An earlier try was cut short/);
    expect(folder.saves).toEqual(['Yew', 'Oak', 'Start']);
  });

  test.runIf(process.platform === 'linux')(
    'takes over after Ctrl-C, which lands that task and begins no other',
    async () => {
      const folder = batchProject(['Oak', 'Yew']).withHistory();
      const stuck = gate();
      const [first, last] = builds('Oak');
      world.model.playTasks(() => [first, () => (stuck.open(), (hang as () => Promise<Reply>)()), last]);
      const { pid, ended } = start(folder, ['build', '--all', '--agents', '1']);
      await stuck.opened;
      process.kill(-pid, 'SIGINT');
      await ended;

      trustFolders(world.home, folder.root);
      const command = `"${process.execPath}" "${CLI}" agents take-over 1.1.1`;
      const options = { cwd: folder.root, env: { ...world.env, TERM: 'xterm' } };
      const terminal = spawn('/usr/bin/script', ['-qfec', command, '/dev/null'], options);
      onTestFinished(() => void terminal.kill('SIGKILL'));
      expect(await text(terminal.stdout)).toContain('Done and saved: Oak');
      expect(world.model.heardBy('Oak')).toMatch(/Please build the task[^]*The user has joined/);
      expect([folder.saves, world.model.heardBy('Yew')]).toEqual([['Oak', 'Start'], '']);
    },
  );

  test('is told what would run, and what is wrong with a request', async () => {
    const tasks = tasksNeeding({ Short: [], Long: [], Longer: ['Long'] });
    const folder = batchProject(tasks, { task_budget: 2 });
    const { order, details } = await json(folder, 'build', '--all', '--dry-run', '--allow', 'WebFetch');
    expect(order.map(({ title }: { title: string }) => title)).toEqual(['Long', 'Short', 'Longer']);
    expect(details).toMatch(/use WebFetch. Anything else is denied[^]*Spending stops at \$2\.00 a task/);
    expect(fs.readdirSync(folder.root)).not.toContain('.git');
    expect(await buildAll(folder, '--agents', '0')).toMatchObject({
      code: 2,
      errors: expect.stringContaining('1 to 16'),
    });
    expect(await director(folder, 'agents', 'aprove', '1')).toMatchObject({
      code: 2,
      errors: expect.stringContaining('Use approve'),
    });
    expect((await director(folder, 'build', '1.1.3', '--agents', '2')).said).toContain('"Longer" needs "Long" first');
  });
});

describe('limits', () => {
  const asked = () => [...new Set(world.model.requests.map(titleIn))];

  test('a refused login stops every agent at once', async () => {
    const folder = batchProject(['Oak', 'Yew', 'Elm']).withHistory();
    const yew = gate();
    world.model.playTasks((title) => (title === 'Oak' ? [after(yew.opened, { status: 401 })] : (yew.open(), [hang])));
    const board = await json(folder, 'build', '--all', '--agents', '2');
    expect(board).toMatchObject({
      state: 'stopped',
      inbox: [],
      news: { message: expect.stringContaining('not logged in') },
    });
    expect(asked().sort()).toEqual(['Oak', 'Yew']);
  });

  test('a usage limit pauses the batch, a silent agent is flagged and stopped, and a spent budget starts no more', async () => {
    const folder = batchProject(['Oak', 'Yew', 'Elm'], { silent_minutes: 0.12 }).withHistory();
    world.model.playTasks((title) => (title === 'Oak' ? [{ status: 429 }, hang] : builds(title)));
    const { ended } = start(folder, ['build', '--all', '--agents', '1', '--batch-budget', '0.001']);
    await until(
      () =>
        folder.has('.director/.local/batch.json') && folder.read('.director/.local/batch.json').includes('waitUntil'),
    );
    expect((await json(folder, 'agents')).news.message).toContain('has reached a usage limit');
    expect(asked()).toEqual(['Oak']);
    await director(folder, 'agents', 'resume');

    const { errors, out } = await ended;
    expect(errors).toContain('1.1.1  Silent: Oak');
    expect(out).toContain('Its agent was silent for 7 s, and was stopped.');
    expect(out).toContain('The spending limit of $0.0010 is reached');
    expect(folder.saves).toEqual(['Yew', 'Start']);
  });

  test("a failed setup stops the batch before any agent, and a task's own budget stops it for the user", async () => {
    const folder = batchProject(['Oak'], { setup: ['exit 4'] }).withHistory();
    world.model.play();
    expect((await buildAll(folder)).out).toContain('The setup command "exit 4" failed with exit code 4');
    expect(asked()).toEqual([]);

    folder.write({ '.director/config.json': '{}' });
    world.model.playTasks(() => [write('a.txt', 'a\n'), write('b.txt', 'b\n'), ...builds('Oak')]);
    const { inbox } = await json(folder, 'build', '--all', '--task-budget', '0.001');
    expect(inbox).toMatchObject([{ state: 'failed', news: { message: expect.stringContaining('spending limit') } }]);
    expect(world.model.requests).toHaveLength(1);

    expect((await json(folder, 'agents', 'retry', '1.1.1')).inbox).toMatchObject([{ state: 'failed' }]);
    expect(world.model.requests).toHaveLength(2);
  });
});
