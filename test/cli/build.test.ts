import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratchPath } from '../support/claude';
import { CHECK, CLI, GREETING, smallProject, STEP, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { planFiles, taskText } from '../support/plans';
import { bash, finish, hang, say, write } from '../support/scripted-model';

const { world, start, director, json, statusOf } = useDirector();
const greet = (folder: Folder, text = 'hello\n') => write(folder.path('greeting.txt'), text);
const build = (folder: Folder, ...args: string[]) => director(folder, 'build', '--headless', ...args);

describe('a build that goes well', () => {
  test('fails a check, is fixed, and ends as one save with code and plan', async () => {
    const folder = smallProject().withHistory();
    world.model.play(
      greet(folder, 'hi\n'),
      finish(),
      greet(folder),
      finish('Says hello.', ['Lower case']),
      say('Bye.'),
    );
    const { code, said } = await build(folder);

    expect(said).toContain('"Greeting" is done. Checks passed, progress saved.');
    expect(code).toBe(0);
    expect(world.model.toolResults[1]).toContain(`The check "${CHECK}" failed with exit code 1`);
    expect(folder.saves).toEqual(['Greeting', 'Start']);
    expect(folder.unsaved).toEqual([]);
    expect(folder.git('show', '--name-status', '--format=').split('\n')).toEqual([
      'A\t.director/STATE.md',
      'M\t.director/goals/01-goal-1/01-part-1/STEP.md',
      `R100\t${GREETING}.md\t${GREETING}.done.md`,
      'M\t.director/goals/01-goal-1/GOAL.md',
      'A\tgreeting.txt',
    ]);
    expect(folder.git('log', '-1', '--format=%(trailers:key=Director-Task,valueonly)')).toBe('goal-1/part-1/greeting');
    const state = folder.read('.director/STATE.md');
    expect(state).toContain('Built "Greeting" -- Says hello.');
    expect(state).toContain('Lower case (task 1.1.1)');
    expect(state).toMatch(/\*\*Total:\*\* 5,500 tokens \(\$0\.\d+\)/);
    expect(await statusOf(folder, '1.1.2')).toBe('ready');
  });

  test('offers the model our tool and the brief, and lets it run the checks', async () => {
    const folder = smallProject({ checks: ['touch a.log && rm a.log', 'sh -c "test -f greeting.txt || (exit 3)"'] });
    folder.write({
      [`${GREETING}.md`]: taskText({
        title: 'Greeting @notes.txt',
        front: 'checks: [git init -q --bare /dev/null/x || true]',
      }),
    });
    folder.withHistory();
    world.model.play(
      greet(folder),
      bash('sh -c "test -f greeting.txt || (exit 3)"'),
      bash('git init -q --bare /dev/null/x || true'),
      finish(),
    );
    const { code, said } = await build(folder, '--model', 'claude-haiku-4-5');

    expect(said).not.toContain('denied');
    expect(code).toBe(0);
    const [request] = world.model.requests;
    expect(request.tools.map(({ name }) => name).filter((name) => name.includes('director'))).toEqual([
      'mcp__director__finish_task',
    ]);
    expect(request.model).toContain('haiku');
    expect(world.model.systemPrompt).toContain('Greets people.');
    expect(world.model.systemPrompt).toContain('# Task: Greeting @notes.txt');
    expect(JSON.stringify(request)).not.toContain('five\\nsix');
  });

  test("folds the builder's own commits into the save, and keeps the user's", async () => {
    const folder = smallProject().withHistory();
    const userCommits = () => (folder.write({ 'mine.txt': 'mine' }).commit('Mine'), greet(folder));
    world.model.play(
      userCommits,
      bash('git add -A && git commit -qm wip && git commit -q --amend -m wip2'),
      write(folder.path('b.txt'), 'b'),
      bash('git add -A && git commit -qm more'),
      finish(),
    );
    expect((await build(folder, '--allow', 'Bash')).code).toBe(0);
    expect(folder.saves).toEqual(['Greeting', 'Mine', 'Start']);
    expect(folder.git('show', '--name-only', '--format=')).toMatch(/b\.txt\ngreeting\.txt$/);
    expect(folder.unsaved).toEqual([]);
  });

  test('says so when it saves unchecked', async () => {
    const folder = smallProject({ checks: undefined, cost_tracking: false }).withHistory();
    world.model.play(greet(folder), finish());
    expect((await build(folder)).out).toContain('saved unchecked');
    expect(folder.read('.director/STATE.md')).toContain('**Total:** 0 tokens');
  });

  test('works with hooks switched off', async () => {
    const folder = smallProject().write({ '.claude/settings.json': '{ "disableAllHooks": true }' }).withHistory();
    world.model.play(greet(folder), finish());
    expect((await build(folder)).code).toBe(0);
  });

  test('works with the plan kept out of git', async () => {
    const folder = smallProject().write({ '.gitignore': '.director/\n' }).withHistory();
    world.model.play(greet(folder), finish());
    expect((await build(folder)).code).toBe(0);
    expect(folder.git('show', '--name-only', '--format=')).toBe('greeting.txt');
    expect(await statusOf(folder, '1.1.1')).toBe('done');
  });

  test('saves only the project when it is a subfolder of its repository', async () => {
    const top = Folder.scratch();
    const folder = smallProject({}, new Folder(top.path('apps/web')));
    top.withHistory().write({ 'staged.txt': 'staged', 'loose.txt': 'loose' }).git('add', 'staged.txt');
    world.model.play(greet(folder), finish());
    expect((await build(folder)).code).toBe(0);
    expect(top.unsaved).toEqual(['A  staged.txt', '?? loose.txt']);
    expect((await director(folder, 'undo', '--yes')).code).toBe(0);
    expect([folder.has('greeting.txt'), top.unsaved]).toEqual([false, ['A  staged.txt', '?? loose.txt']]);
  });

  test('counts a document in the step folder as work', async () => {
    const folder = smallProject({ checks: [] }).withHistory();
    world.model.play(write(folder.path(`${STEP}/OUTLINE.md`), '# Outline\n'), finish());
    expect((await build(folder)).code).toBe(0);
  });
});

describe('done is earned', () => {
  const expectNotDone = async (folder: Folder, result: { code: number | null }) => {
    expect(result.code).toBe(1);
    expect(await statusOf(folder, '1.1.1')).toBe('ready');
    expect(folder.has(`${GREETING}.done.md`)).toBe(false);
    expect(folder.saves).toEqual(['Start']);
  };

  test('not by saying so', async () => {
    const folder = smallProject().withHistory();
    world.model.play(greet(folder), say('The task is complete.'));
    const result = await build(folder);
    await expectNotDone(folder, result);
    expect(result.out).toContain('without handing the work in');
    expect(world.model.conversation).toContain('not done until finish_task');
    expect(folder.read('greeting.txt')).toBe('hello\n');
  });

  test('not by changing nothing', async () => {
    const folder = smallProject({ checks: [] }).withHistory();
    world.model.play(finish());
    await expectNotDone(folder, await build(folder));
    expect(world.model.toolResults[0]).toContain('Nothing changed');
  });

  test.each([[[]], [[finish()]]])('not by renaming the task file (then %j)', async (then) => {
    const folder = smallProject().withHistory();
    let whileRenamed;
    const look = async () => ((whileRenamed = await statusOf(folder, '1.1.1')), greet(folder));
    world.model.play(bash(`mv ${GREETING}.md ${GREETING}.done.md`), look, ...then);
    const result = await build(folder, '--allow', 'Bash');
    await expectNotDone(folder, result);
    expect(whileRenamed).toBe('building');
    expect(result.out).toContain('have been put back');
  });

  test('not by weakening the checks', async () => {
    const folder = smallProject().withHistory();
    const config = folder.read('.director/config.json');
    const edit = write(folder.path('.director/config.json'), '{}');
    const read = { tool: 'Read', input: { file_path: folder.path('.director/config.json') } };
    world.model.play(
      greet(folder, 'hi'),
      read,
      edit,
      bash(`echo '{"checks":["true"]}' > .director/config.json`),
      finish(),
      finish(),
    );
    await expectNotDone(folder, await build(folder, '--allow', 'Bash'));
    const [, , denied, , first, second] = world.model.toolResults;
    expect(denied).toContain('Director keeps this file itself');
    expect(first).toContain('put back: config.json');
    expect(second).toContain(`The check "${CHECK}" failed`);
    expect(folder.read('.director/config.json')).toBe(config);
  });

  test("not by calling the user's own commands", async () => {
    const folder = smallProject().withHistory();
    world.model.play(bash(`"${process.execPath}" "${CLI}" done 1.1.3`));
    await build(folder, '--allow', 'Bash');
    expect(world.model.toolResults[0]).toContain('Only the user can mark a task done');
    expect(await statusOf(folder, '1.1.3')).toBe('ready');
  });

  test('failures go back max_retry_cycles times, then to the user', async () => {
    const folder = smallProject({
      max_retry_cycles: 1,
      checks: ['echo ran >> ../runs; echo broken; exit 2'],
    }).withHistory();
    world.model.play(greet(folder), ...Array.from({ length: 200 }, () => finish()));
    const result = await build(folder);
    await expectNotDone(folder, result);
    expect(folder.read('../runs')).toBe('ran\nran\n');
    expect(world.model.requests.length).toBeLessThan(20);
    expect(result.out).toMatch(/does not pass after 2 tries[^]*broken/);
  });

  test("the task's own checks count, and one that cannot run or never ends has failed", async () => {
    const folder = smallProject({ check_timeout_seconds: 1, checks: ['sleep 600'] });
    folder
      .write({ [`${GREETING}.md`]: taskText({ title: 'Greeting', front: 'checks: [no-such-program]' }) })
      .withHistory();
    world.model.play(greet(folder), finish());
    await expectNotDone(folder, await build(folder));
    expect(world.model.toolResults[1]).toMatch(/time limit of 1 s[^]*"no-such-program" failed with exit code 127/);
  });

  test('secrets and .env files go back to the builder, and never reach the history', async () => {
    const folder = smallProject().withHistory();
    const key = `sk-ant-api03-${'aB3'.repeat(20)}`;
    const leak = bash(`echo A=1 > .env; echo "const key = '${key}'" > api.js; git add -A; git commit -qm leak`);
    const mend = bash('echo .env > .gitignore; git rm -q --cached .env; echo "const key = env.KEY" > api.js');
    world.model.play(greet(folder), leak, finish(), mend, finish());
    expect((await build(folder, '--allow', 'Bash')).code).toBe(0);
    expect(world.model.toolResults[2]).toMatch(
      /\.env is a file for private[^]*api\.js:1 holds what looks like an Anthropic/,
    );
    expect(world.model.toolResults[2]).not.toContain(key);
    expect(folder.git('log', '--patch')).not.toMatch(/sk-ant|A=1/);
    expect(folder.read('.env')).toBe('A=1\n');
  });

  test('what changes after the checks is not saved', async () => {
    const folder = smallProject().withHistory();
    world.model.play(greet(folder), finish(), bash('echo broken > greeting.txt'));
    const result = await build(folder, '--allow', 'Bash');
    await expectNotDone(folder, result);
    expect(result.out).toContain('changed after the checks');
  });

  test('a changed check script is pointed out', async () => {
    const folder = smallProject({ checks: ['npm test'] })
      .write({ 'package.json': '{"scripts":{"test":"exit 1"}}' })
      .withHistory();
    world.model.play(bash(`echo '{"scripts":{"test":"exit 0"}}' > package.json`), finish());
    const env = { PATH: scratchPath(world.home, { node: true }), npm_config_update_notifier: 'false' };
    const { out } = await start(folder, ['build', '--headless', '--allow', 'Bash'], env).ended;
    expect(out).toContain('changed what the check "npm test" does');
  });
});

describe('before a build', () => {
  test('a waiting task says what it needs, and is built on a yes', async () => {
    const folder = smallProject().withHistory();
    world.model.play(greet(folder), finish());
    const refused = await build(folder, '1.1.2');
    expect([refused.code, world.model.requests.length]).toEqual([1, 0]);
    expect(refused.errors).toContain('"Farewell" needs "Greeting" first.');
    expect((await build(folder, '1.1.2', '--yes')).code).toBe(0);
    expect(world.model.systemPrompt).toContain('although it needs "Greeting" first');
  });

  test('unsaved changes stop it, or are saved first', async () => {
    const folder = smallProject().withHistory().write({ 'notes.txt': 'edited' });
    world.model.play(greet(folder), finish());
    expect((await build(folder)).errors).toMatch(/unsaved changes in 1 file.*--unsaved save or set-aside/);
    expect((await build(folder, '--yes')).code).toBe(0);
    expect(folder.saves).toEqual(['Greeting', 'Save your changes before "Greeting"', 'Start']);
    expect(folder.git('show', '--name-only', '--format=', 'HEAD^')).toBe('notes.txt');
  });

  test('unsaved secrets are not saved first', async () => {
    const folder = smallProject().withHistory().write({ '.env.local': 'A=1' });
    expect((await build(folder, '--yes')).errors).toContain('.env.local is a file for private settings');
    expect(folder.saves).toEqual(['Start']);
  });

  test.each([
    ['is done', [finish()], []],
    ['stops', [], ['?? greeting.txt']],
  ])('changes set aside are out of sight, and back when it %s', async (_, ending, left) => {
    const folder = smallProject()
      .withHistory()
      .write({ 'notes.txt': 'edited', 'staged.txt': 's', 'new/idea.txt': 'n' });
    folder.git('add', 'staged.txt');
    let seen;
    world.model.play(() => ((seen = folder.unsaved), greet(folder)), ...ending);
    await build(folder, '--unsaved', 'set-aside');
    expect(seen).toEqual([]);
    expect(folder.unsaved).toEqual([' M notes.txt', 'A  staged.txt', ...left, '?? new/idea.txt']);
    expect([folder.read('notes.txt'), folder.git('stash', 'list')]).toEqual(['edited', '']);
  });

  test('changes that collide with the task stay safe in the stash', async () => {
    const folder = smallProject().withHistory().write({ 'greeting.txt': 'my own\n' });
    world.model.play(greet(folder), finish());
    const { code, out } = await build(folder, '--unsaved', 'set-aside');
    expect([code, folder.read('greeting.txt')]).toEqual([0, 'hello\n']);
    expect(out).toContain('safe, but still set aside');
    expect(folder.git('show', 'stash@{0}:greeting.txt')).toBe('my own');
  });

  test('without a repository it offers to make one', async () => {
    const folder = smallProject().write({ '.env': 'A=1', 'node_modules/a/index.js': '' });
    world.model.play(greet(folder), finish());
    expect((await build(folder)).errors).toContain('Start a history for this project?');
    expect(folder.has('.git')).toBe(false);
    const identity = { GIT_AUTHOR_NAME: 'T', GIT_COMMITTER_NAME: 'T', EMAIL: 't@example.com' };
    expect((await start(folder, ['build', '--headless', '--yes'], identity).ended).code).toBe(0);
    expect(folder.saves).toHaveLength(2);
    expect(folder.git('ls-files')).not.toMatch(/\.env|node_modules|\.local/);
  });

  test.each([
    [{ DIRECTOR_CLAUDE: '/no/such/claude' }, /not at \/no\/such\/claude.*DIRECTOR_CLAUDE/],
    [{ ANTHROPIC_API_KEY: undefined }, /not logged in.*claude auth login/],
  ])('a missing or logged-out Claude Code gets the fix (%j)', async (env, message) => {
    const folder = smallProject().withHistory().write({ 'notes.txt': 'edited' });
    const { code, errors } = await start(folder, ['build', '--headless', '--yes'], env).ended;
    expect([code, folder.saves]).toEqual([1, ['Start']]);
    expect(errors).toMatch(message);
  });

  test('a broken config, a broken task, a done task and a missing terminal are refused', async () => {
    const folder = Folder.scratch().write(
      planFiles([{ tasks: [{ title: 'A', done: true }, { title: 'B', front: 'needs: [' }, 'C'] }]),
    );
    expect((await build(folder, '1.1.1')).errors).toContain('already done');
    expect((await build(folder, '1.1.2', '--yes')).errors).toMatch(/needs a fix in the plan first.*02-b\.md:\d/);
    expect((await director(folder, 'build')).errors).toContain('--headless');
    folder.write({ '.director/config.json': '{\n"checks": "npm test" }' });
    expect((await build(folder, '--yes')).errors).toContain('config.json:2: "checks" should be a list');
  });
});

describe('when things go wrong', () => {
  test('a denied tool is named, with how to allow it', async () => {
    const folder = smallProject().withHistory();
    world.model.play(bash('git tag v1'));
    expect((await build(folder)).out).toMatch(
      /denied permission for Bash \(git tag v1\)[^]*--allow 'Bash\(git tag v1\)'/,
    );
    world.model.play(bash('git tag v1'));
    await build(folder, '--allow', 'Bash(git tag v1)');
    expect(folder.git('tag')).toBe('v1');
  });

  test.each([
    [401, 'not logged in'],
    [429, 'usage limit'],
  ])('an answer of %i is put in words', async (status, words) => {
    world.model.play({ status }, { status }, { status });
    const { code, out } = await build(smallProject().withHistory());
    expect([code, out]).toEqual([1, expect.stringContaining(words)]);
  });

  test('a failing commit hook loses nothing, and continuing only saves', async () => {
    const folder = smallProject().withHistory();
    folder.hook('pre-commit', 'echo "lint says no"; exit 1');
    world.model.play(greet(folder), finish());
    const { code, out } = await build(folder);
    expect([code, folder.unsaved]).toEqual([1, ['?? greeting.txt']]);
    expect(out).toMatch(/passed, but is not saved yet.*commit hooks[^]*lint says no/);

    fs.rmSync(folder.path('.git/hooks/pre-commit'));
    world.model.play();
    expect((await build(folder)).code).toBe(0);
    expect([folder.saves, folder.unsaved, world.model.requests]).toEqual([['Greeting', 'Start'], [], []]);
  });

  test('a missing git identity is named and loses nothing', async () => {
    const folder = smallProject().withHistory();
    folder.git('config', '--unset', 'user.email');
    folder.git('config', 'user.useConfigOnly', 'true');
    world.model.play(greet(folder), finish());
    const { code, out } = await build(folder);
    expect([code, folder.unsaved]).toEqual([1, ['?? greeting.txt']]);
    expect(out).toContain('git config --global user.email');
  });

  test.each(['SIGKILL', 'SIGINT'] as const)(
    'a build is not started twice, and is continued after %s',
    async (signal) => {
      const folder = smallProject().withHistory();
      world.model.play(greet(folder, 'hel'), hang);
      const first = start(folder, ['build', '--headless']);
      await expect.poll(() => world.model.requests.length, { timeout: 30_000 }).toBe(2);
      expect(await statusOf(folder, '1.1.1')).toBe('building');
      expect((await json(folder, 'next')).id).toBe('1.1.3');
      for (const args of [
        ['build', '1.1.1', '--headless'],
        ['build', '1.1.3', '--headless'],
        ['done', '1.1.1'],
        ['undo'],
      ]) {
        expect((await director(folder, ...args, '--yes')).errors).toContain('being built');
      }

      process.kill(-first.pid, signal);
      await first.ended;
      await expect.poll(() => statusOf(folder, '1.1.1')).toBe('ready');
      expect([folder.read('greeting.txt'), folder.saves]).toEqual(['hel', ['Start']]);

      world.model.play(bash('echo hello > greeting.txt'), finish());
      expect((await build(folder, '--allow', 'Bash')).code).toBe(0);
      expect(world.model.conversation).toContain('carry on');
      expect([folder.saves, folder.unsaved]).toEqual([['Greeting', 'Start'], []]);
    },
  );

  test('ideas and tasks that the user changes meanwhile are kept', async () => {
    const folder = smallProject().withHistory();
    const meanwhile = async () => {
      await director(folder, 'idea', 'Later');
      await director(folder, 'done', '1.1.3');
      folder.write({ [`${STEP}/tasks/02-farewell.md`]: taskText({ title: 'Goodbye' }) });
      return finish();
    };
    world.model.play(greet(folder), meanwhile);
    const { code, out } = await build(folder);
    expect([code, out.includes('put back')]).toEqual([0, false]);
    expect((await json(folder, 'ready')).map(({ title }: { title: string }) => title)).toEqual(['Goodbye']);
    expect(await json(folder, 'ideas')).toHaveLength(1);
  });
});
