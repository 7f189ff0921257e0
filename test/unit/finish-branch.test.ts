import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { addFinishCommand } from '../../src/cli/commands/finish';
import { Session } from '../../src/cli/session';
import { RUN_VARIABLE } from '../../src/project/processes';
import { finishBranch } from '../../src/workflows/branch/finish';
import type { User } from '../../src/workflows/user';
import { scratchPath } from '../support/claude';
import { Folder } from '../support/folder';

/** Each of the two files is fine alone. */
const CHECK = 'test ! -e left.txt || test ! -e right.txt';

let bin: Folder;
beforeEach(() => {
  bin = new Folder(scratchPath(Folder.scratch().root, { node: false }));
  vi.stubEnv('PATH', bin.root);
  vi.stubEnv('GIT_CONFIG_GLOBAL', os.devNull);
});
afterEach(() => void vi.unstubAllEnvs());

function project(files: Record<string, string> = {}, checks = [CHECK]) {
  const config = { '.director/config.json': JSON.stringify({ checks }) };
  return Folder.scratch()
    .write({ ...config, 'notes.txt': 'one\n', '.gitignore': '.env\nnode_modules\n', ...files })
    .withHistory();
}

function onBranch(main = project()) {
  main.git('switch', '--create', 'feature');
  return main.write({ 'left.txt': 'left\n' }).commit('Add left');
}

function inWorktree(main = project()) {
  const folder = path.join(main.root, '../the branch');
  main.git('worktree', 'add', '-b', 'feature', folder, 'main');
  return { main, branch: new Folder(folder).write({ 'left.txt': 'left\n' }).commit('Add left') };
}

function finish(folder: Folder, answers: Record<string, string>, whileAsked?: (topic: string) => void) {
  const user: User = {
    choose: async ({ topic, choices }) => {
      whileAsked?.(topic);
      if (!(answers[topic] in choices)) throw new Error(`Asked about ${topic}: ${Object.keys(choices).join()}`);
      return answers[topic] as never;
    },
    enter: async () => undefined,
    tell() {},
  };
  const confirmLoss = async () => (whileAsked?.('loss'), answers.typed);
  return finishBranch({ folder: folder.root, confirmLoss, during: (_, work) => work() }, user);
}

const branches = (folder: Folder) => folder.git('for-each-ref', '--format=%(refname:short)', 'refs/heads').split('\n');
const current = (folder: Folder) => folder.git('branch', '--show-current');

describe('before the choice', () => {
  test('failing checks stop it, with their output', async () => {
    const folder = onBranch(project({}, ['echo no good; exit 3']));
    await expect(finish(folder, {})).rejects.toMatchObject({
      message: expect.stringContaining('feature fails the check'),
      details: expect.stringMatching(/exit code 3\nno good/),
    });
  });

  test('the base itself, no branch, no history and a builder are refused', async () => {
    const folder = onBranch();
    folder.git('switch', 'main');
    await expect(finish(folder, {})).rejects.toThrow('You are on main');
    folder.git('switch', '--detach');
    await expect(finish(folder, {})).rejects.toThrow('on no branch');
    await expect(finish(Folder.scratch(), {})).rejects.toThrow('no history');
    vi.stubEnv(RUN_VARIABLE, 'abc');
    await expect(finish(folder, {})).rejects.toThrow('Only the user');
  });

  test('the base is where the branch began, else the nearest trunk, else asked for', async () => {
    const folder = project();
    folder.git('switch', '--create', 'develop');
    folder.commit('Develop').git('switch', '--create', 'release');
    onBranch(folder);
    expect(await finish(folder, { action: 'keep' })).toMatchObject({ base: 'release', action: 'keep' });
    folder.git('reflog', 'expire', '--expire=all', '--all');
    expect((await finish(folder, { action: 'keep' })).base).toBe('develop');
    folder.git('branch', '--force', 'main', 'develop');
    await expect(finish(folder, {})).rejects.toMatchObject({ message: 'Asked about base: main,develop,release' });
    expect(current(folder)).toBe('feature');
  });
});

describe('merging', () => {
  test('in the main checkout it ends on the base, without the branch', async () => {
    const folder = onBranch();
    await finish(folder, { action: 'merge' });
    expect([current(folder), branches(folder), folder.saves]).toEqual(['main', ['main'], ['Add left', 'Start']]);
    expect(folder.unsaved).toEqual([]);
  });

  test('from a worktree it updates the base where that is open, around unsaved edits, and removes the worktree', async () => {
    const { main, branch } = inWorktree();
    main.write({ 'other.txt': '' }).commit('Other').write({ 'notes.txt': 'typing\n', '.env': 'A=1' });
    branch.write({ '.env': 'A=1', 'node_modules/a.js': '' });
    expect((await finish(branch, { action: 'merge' })).continueIn).toBe(main.root);
    expect([main.saves[0], main.read('left.txt')]).toEqual(["Merge branch 'feature' into main", 'left\n']);
    expect([main.unsaved, branches(main), branch.has('.')]).toEqual([[' M notes.txt'], ['main'], false]);
  });

  test('a result that fails leaves the base, the branch and unsaved changes as they were', async () => {
    const { main, branch } = inWorktree();
    main.write({ 'right.txt': '' }).commit('Add right');
    branch.write({ 'notes.txt': 'typing\n', 'new.txt': '' });
    const state = () => [main.git('for-each-ref'), main.contents(), branch.contents(), branch.unsaved, current(branch)];
    const before = state();
    await expect(finish(branch, { action: 'merge', unsaved: 'leave-out' })).rejects.toThrow(
      'Together, feature and main fail',
    );
    expect(state()).toEqual(before);
  });

  test('checks that the base has gained count too, even if they change files', async () => {
    const { main, branch } = inWorktree();
    const checks = ['echo changed > notes.txt; test ! -e left.txt'];
    main.write({ '.director/config.json': JSON.stringify({ checks }), 'notes.txt': 'two\n' }).commit('Stricter');
    await expect(finish(branch, { action: 'merge' })).rejects.toThrow('Together');
    expect([current(branch), branch.unsaved, main.saves[0]]).toEqual(['feature', [], 'Stricter']);
  });

  test('a conflict, or an unsaved file in the way, merges nothing', async () => {
    const { main, branch } = inWorktree();
    main.write({ 'left.txt': 'mine\n' });
    await expect(finish(branch, { action: 'merge' })).rejects.toThrow('are in the way');
    expect(main.read('left.txt')).toBe('mine\n');
    main.commit('Mine');
    await expect(finish(branch, { action: 'merge' })).rejects.toThrow('both changed left.txt');
    expect([main.saves[0], current(branch), branch.unsaved]).toEqual(['Mine', 'feature', []]);
  });

  test('a base that moves during the checks is not merged into', async () => {
    const moveMain =
      'git symbolic-ref -q HEAD || git update-ref refs/heads/main $(git commit-tree -p main -m Late main^{tree})';
    const folder = onBranch(project({}, [moveMain]));
    await expect(finish(folder, { action: 'merge' })).rejects.toThrow('main changed while the checks ran');
    expect([current(folder), folder.git('log', '-1', '--format=%s', 'main')]).toEqual(['feature', 'Late']);
  });

  test('unsaved changes are committed, but never a secret', async () => {
    const folder = onBranch().write({ 'notes.txt': 'two\n', '.env.production': 'KEY=1' });
    await expect(finish(folder, { action: 'merge', unsaved: 'save' })).rejects.toThrow('.env.production');
    fs.rmSync(folder.path('.env.production'));
    await finish(folder, { action: 'merge', unsaved: 'save' });
    expect(folder.git('show', 'main:notes.txt')).toBe('two');
  });

  test('a worktree with files of its own goes only with consent, and what was left out is in the stash', async () => {
    const { main, branch } = inWorktree();
    branch.write({ '.env': 'ONLY=here', 'notes.txt': 'typing\n' });
    const { notices } = await finish(branch, { action: 'merge', unsaved: 'leave-out', folder: 'keep' });
    expect(notices[0].message).toContain('holds .env');
    expect([main.saves[0], branch.has('.env'), main.git('show', 'stash:notes.txt')]).toEqual([
      'Add left',
      true,
      'typing',
    ]);
    await finish(branch, { action: 'merge', folder: 'remove' });
    expect(branch.has('.')).toBe(false);
  });

  test('the main checkout is finished while the base is open in a worktree', async () => {
    const folder = onBranch();
    const home = new Folder(path.join(folder.root, '../home'));
    folder.git('worktree', 'add', home.root, 'main');
    const { notices } = await finish(folder, { action: 'merge' });
    expect(notices[0].message).toContain('is on no branch');
    expect([home.has('left.txt'), home.unsaved, branches(folder)]).toEqual([true, [], ['main']]);
  });

  test("a plan that git ignores lends the main checkout's checks to a worktree", async () => {
    const { branch } = inWorktree(project({ '.gitignore': '.director\n' }, ['test ! -e left.txt']));
    await expect(finish(branch, {})).rejects.toThrow('feature fails the check');
  });
});

describe('a pull request', () => {
  function withRemote(folder: Folder) {
    const remote = new Folder(path.join(folder.root, '../remote.git'));
    remote.git('init', '--bare');
    folder.git('remote', 'add', 'origin', remote.root);
    return remote;
  }
  function standInForGh(script: string) {
    bin.write({ gh: `#!/bin/sh\n${script}\n` });
    fs.chmodSync(bin.path('gh'), 0o755);
  }

  test("is opened by gh with the project's template, and the worktree stays", async () => {
    const template = Buffer.from('\uFEFF## Tested\r\n\r\n- [ ] By hand\r\n', 'utf16le');
    const { main, branch } = inWorktree();
    branch.write({ '.github/PULL_REQUEST_TEMPLATE.md': template }).commit('--add `a` $(template)');
    const remote = withRemote(main);
    standInForGh('printf "%s\\n" "$@" > "$0.args"; cat > "$0.body"; echo https://example.com/pull/7');
    expect((await finish(branch, { action: 'pull-request' })).url).toBe('https://example.com/pull/7');
    expect(bin.read('gh.args').trim().split('\n')).toEqual(
      'pr create --base main --head feature --title Feature --body-file -'.split(' '),
    );
    expect(bin.read('gh.body')).toBe('- Add left\n- --add `a` $(template)\n\n## Tested\n\n- [ ] By hand');
    expect(remote.git('rev-parse', 'feature')).toBe(branch.git('rev-parse', 'HEAD'));

    standInForGh('printf "a pull request for branch already exists:\\nhttps://example.com/pull/7\\n" >&2; exit 1');
    expect((await finish(branch, { action: 'pull-request' })).notices[0].message).toContain('updates its pull request');
  });

  test('is a link without gh or when gh fails, and never holds a password', async () => {
    const folder = onBranch();
    const remote = withRemote(folder);
    folder.git('config', 'remote.origin.pushurl', remote.root);
    const url = 'https://github.com/me/app/compare/main...feature?quick_pull=1&title=Add+left';
    folder.git('config', 'remote.origin.url', 'git@github.com:me/app.git');
    expect((await finish(folder, { action: 'pull-request' })).url).toBe(url);
    folder.git('config', 'remote.origin.url', 'https://me:word@github.com/me/app');
    standInForGh('echo "Run gh auth login" >&2; exit 4');
    expect(await finish(folder, { action: 'pull-request' })).toMatchObject({
      url,
      notices: [{ details: 'Run gh auth login' }],
    });
  });

  test('needs a remote, and never forces a push', async () => {
    const folder = onBranch();
    await expect(finish(folder, { action: 'pull-request' })).rejects.toThrow('Add a remote');
    const remote = withRemote(folder);
    folder.git('push', 'origin', 'feature');
    folder.git('commit', '--amend', '--message', 'Reworded');
    await expect(finish(folder, { action: 'pull-request' })).rejects.toThrow('could not be pushed');
    expect(remote.git('log', '-1', '--format=%s', 'feature')).toBe('Add left');
  });
});

describe('discarding', () => {
  test('takes the very word, and only for what was listed', async () => {
    const folder = onBranch();
    await expect(finish(folder, { action: 'discard', typed: 'yes' })).rejects.toThrow('is kept');
    const late = (topic: string) => void (topic === 'loss' && folder.write({ 'late.txt': '' }));
    await expect(finish(folder, { action: 'discard', typed: 'discard' }, late)).rejects.toThrow('changed while');
    const { notices } = await finish(folder, { action: 'discard', typed: 'discard' });
    expect([current(folder), branches(folder), folder.unsaved, folder.git('stash', 'list')]).toEqual([
      'main',
      ['main'],
      [],
      '',
    ]);

    for (const [, command] of notices[0].details?.matchAll(/^git (.*)$/gm) ?? []) folder.git(...command.split(' '));
    expect([folder.saves[0], folder.unsaved]).toEqual(['Add left', ['?? late.txt']]);
  });

  test('without a terminal, flags choose and --yes never does', async () => {
    const { main, branch } = inWorktree();
    branch.write({ 'new.txt': '', '.env': 'A=1' });
    const session = new Session(() => ({ C: branch.root, yes: true }));
    const report = vi.spyOn(session, 'report').mockReturnValue();
    vi.spyOn(session, 'mention').mockReturnValue();
    const listen = vi.spyOn(process, 'on').mockReturnThis();
    const run = (...args: string[]) => {
      const program = new Command();
      addFinishCommand(program, session);
      return program.parseAsync(['finish', ...args], { from: 'user' });
    };
    await expect(run()).rejects.toThrow('add --action merge or pull-request or keep or discard');
    await expect(run('--base', 'mian')).rejects.toThrow('no branch named mian');
    await expect(run('--action', 'merge')).rejects.toThrow('add --unsaved save or leave-out');
    await expect(run('--action', 'discard')).rejects.toMatchObject({
      message: expect.stringMatching(/loses the branch, 1 commit, 1 unsaved change and its folder.*--confirm discard/),
      details: expect.stringMatching(/Add left[^]*new\.txt[^]*\.env/),
    });
    expect(branch.has('new.txt')).toBe(true);
    await run('--action', 'discard', '--confirm', 'discard');
    listen.mockRestore();
    expect(report.mock.lastCall?.[1]).toMatchObject({ action: 'discard', branch: 'feature', base: 'main' });
    expect([branch.has('.'), branches(main), main.saves]).toEqual([false, ['main'], ['Start']]);
  });
});
