import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  batchProject,
  builds,
  expectBuiltInOrder,
  expectNothingLeft,
  gate,
  TASKS,
  tasksNeeding,
} from '../support/batches';
import { useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { ageLock, killBefore } from '../support/killing';
import { titleIn, use, type Reply } from '../support/scripted-model';

const { world, start, director, json } = useDirector();
const BUILD = ['build', '--all', '--headless'];

describe('a dispatcher that is killed', () => {
  test('at each stage of landing loses no work, and lands nothing twice', async () => {
    const folder = batchProject(['Oak'], {}, Folder.scratch('killed é')).withHistory();
    const working = gate();
    const [writes, finishes] = builds('Oak') as Reply[];
    world.model.playTasks(() => [writes, () => (working.open(), new Promise<Reply>(() => undefined)), finishes]);
    const first = start(folder, BUILD);
    await working.opened;
    process.kill(first.pid, 'SIGKILL');
    folder.write({ 'meanwhile.txt': 'new\n' }).git('add', 'meanwhile.txt');
    folder.git('commit', '--amend', '--no-edit');

    const stages = {
      'rebasing the files': /read-tree --reset -u/,
      'checking again': /^run test ! -e/,
      'making the commit': / commit --quiet/,
      'putting the files in place': /^write .*oak\.done\.md(?<!worktrees.*)$/,
      'moving the branch': /director: landed/,
      'updating the index': /update-index -q --refresh/,
      'forgetting the copy': /worktree remove/,
      'deleting its branch': /branch --delete/,
    };
    const saved = [];
    for (const [stage, step] of Object.entries(stages)) {
      ageLock(folder);
      // The copy's own index comes first.
      const at = stage === 'updating the index' ? 2 : 1;
      const { code, errors } = await start(folder, ['agents', 'resume'], killBefore(step, at)).ended;
      expect([stage, code, errors]).toEqual([stage, null, expect.stringContaining('Killed before')]);
      saved.push(folder.saves.length - 1);
    }
    ageLock(folder);

    expect((await director(folder, ...BUILD)).code).toBe(0);
    expect(saved).toEqual([0, 0, 0, 0, 0, 1, 1, 1]);
    expect(world.model.heardBy('Oak')).toContain('An earlier try was cut short');
    expectBuiltInOrder(folder, { Oak: [] });
    expect(folder.read('meanwhile.txt')).toBe('new\n');
    expectNothingLeft(folder, world.home);
  });
});

describe('several machines', () => {
  function clonesOf(origin: Folder, ...names: string[]) {
    const remote = Folder.scratch('remote.git');
    origin.git('clone', '--bare', '.', remote.root);
    const clones = names.map((name) => {
      const clone = Folder.scratch(name);
      clone.git('clone', '--config', 'user.name=Test', '--config', 'user.email=test@example.com', remote.root, '.');
      return clone;
    });
    return { remote, clones };
  }

  test('three clones that race on one remote build every task exactly once', async () => {
    const needs = { Ash: [], Birch: [], Cedar: [], Elm: [], Trunk: ['Ash', 'Birch', 'Cedar'] };
    const origin = batchProject(tasksNeeding(needs), { share_through: 'origin' }).withHistory();
    const { remote, clones } = clonesOf(origin, 'one', 'two', 'three');
    // Nobody finishes until each clone has a task, so all three land at the same moment.
    const [allBegun, begun] = [gate(), new Set()];
    world.model.playTasks((title) => {
      if (begun.add(title).size === 3) allBegun.open();
      const [writes, finishes] = builds(title) as Reply[];
      return [writes, use('record_idea', { text: `Water the ${title}` }), () => allBegun.opened.then(() => finishes)];
    });
    const results = await Promise.all(clones.map((clone) => director(clone, ...BUILD, '--agents', '1')));

    expect(results.map(({ code, said }) => code || said.includes('Finished'))).toEqual([true, true, true]);
    const begins = world.model.requests.filter(({ messages }) => !messages.some(({ role }) => role === 'assistant'));
    expect(begins.map(titleIn).sort()).toEqual(Object.keys(needs).sort());
    expect(remote.git('for-each-ref', '--format=%(refname)')).toBe('refs/heads/main');
    const built = remote.saves.filter((subject) => subject !== 'Save notes and ideas');
    expect(built.sort()).toEqual([...Object.keys(needs), 'Start'].sort());
    expect(remote.git('rev-list', '--merges', 'main')).toBe('');
    for (const clone of clones) {
      expect(clone.git('rev-parse', 'HEAD')).toBe(remote.git('rev-parse', 'main'));
      expect(clone.unsaved).toEqual([]);
    }
    expect(await json(clones[0], 'ideas')).toHaveLength(5);
    expect(await json(clones[0], 'doctor')).toMatchObject({ problems: [] });
  }, 240_000);

  test('a protected branch gets a branch to review, and a claim counts until it expires', async () => {
    const { remote, clones } = clonesOf(batchProject(['Oak']).withHistory(), 'one', 'two');
    const [one, two] = clones;
    fs.writeFileSync(remote.path('hooks/update'), '#!/bin/sh\ntest "$1" != refs/heads/main\n', { mode: 0o755 });
    world.model.playTasks(builds);
    const { code, out } = await director(one, ...BUILD, '--share');
    const branch = /was pushed to (\S+)\./.exec(out)?.[1];
    expect([code, remote.saves, remote.git('show', `${branch}:oak.txt`)]).toEqual([0, ['Start'], 'Oak']);

    const { queue } = await json(two, ...BUILD, '--share');
    expect(queue).toMatchObject([{ why: expect.stringContaining('waits in a pull request from') }]);

    const [ref, claim] = remote.git('for-each-ref', '--format=%(refname) %(subject)', 'refs/director').split(/ (.*)/);
    const expired = JSON.stringify({ ...JSON.parse(claim), expires: new Date(Date.now() - 1000).toISOString() });
    two.git('push', '--force', 'origin', `${two.git('commit-tree', '-m', expired, 'HEAD^{tree}')}:${ref}`);
    fs.rmSync(remote.path('hooks/update'));
    world.model.playTasks(builds);
    expect((await director(two, 'agents', 'resume')).code).toBe(0);
    expect(remote.saves).toEqual(['Oak', 'Start']);

    // From here on plain git, too, combines their books.
    one.git('fetch');
    one.git('reset', '--hard', 'origin/main');
    await director(one, 'reopen', '1.1.1');
    one.write({ [`${TASKS}/02-yew.md`]: '# Task: Yew\n', [`${TASKS}/03-elm.md`]: '# Task: Elm\n' });
    await director(one, 'doctor', '--fix', '--yes');
    one.commit('More').git('push');
    two.git('pull');
    for (const [clone, id] of [
      [one, '1.1.2'],
      [two, '1.1.3'],
    ] as const) {
      await director(clone, 'idea', `From ${id}`);
      await director(clone, 'done', id);
    }
    one.git('push');
    two.git('pull', '--rebase');
    await director(two, 'done', '1.1.1');
    expect(two.read(`${TASKS}/../STEP.md`).match(/^- .*/gm)).toEqual([
      '- [x] Task 1: Oak',
      '- [x] Task 2: Yew',
      '- [x] Task 3: Elm',
    ]);
    expect(two.read('.director/STATE.md').match(/Task 1: Oak|\*\*Position:|Step 1: Part 1/g)).toHaveLength(3);
    expect(await json(two, 'ideas')).toHaveLength(2);
  });
});
