import fs from 'node:fs';
import os from 'node:os';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { readRejection, Remote, replay } from '../../src/project/git/remote';
import { openRepository, type Repository } from '../../src/project/git/repository';
import { snapshot } from '../../src/project/git/trees';
import { assertFitForAgents, strayRepositories } from '../../src/project/git/worktrees';
import { Folder } from '../support/folder';

beforeEach(() => void vi.stubEnv('GIT_CONFIG_GLOBAL', os.devNull));
afterEach(() => void vi.unstubAllEnvs());

async function project() {
  const folder = Folder.scratch().write({ 'a.txt': 'one\n' }).withHistory();
  return { folder, repository: (await openRepository(folder.root)) as Repository };
}

async function shared() {
  const { folder, repository } = await project();
  const origin = Folder.scratch('remote.git');
  folder.git('clone', '--bare', '.', origin.root);
  folder.git('remote', 'add', 'origin', origin.root);
  const remote = new Remote(repository, 'origin', 'main');
  await remote.fetch();
  return { folder, origin, remote };
}

test.for([
  ['[rejected] (fetch first)', 'overtaken'],
  ['[rejected] (stale info)', 'overtaken'],
  ["[remote rejected] (cannot lock ref 'refs/heads/main': is at 1a but expected 2b)", 'overtaken'],
  ['[remote rejected] (protected branch hook declined)', 'refused'],
  ['[remote rejected] (push declined due to repository rule violations)', 'refused'],
  ['[remote rejected] (failure)', undefined],
  ['[remote rejected] (Internal Server Error)', undefined],
  ['[remote failure] (remote failed to report status)', undefined],
])('a push that ends in %s counts as %s', ([reason, outcome]) => {
  expect(readRejection(`To somewhere\n!\t1a:refs/heads/main\t${reason}\nDone`)).toBe(outcome);
});

test('a lock left on the remote does not pass for a race for ever', async () => {
  const { folder, origin, remote } = await shared();
  origin.write({ 'refs/heads/main.lock': '' });
  const commit = folder.commit('Next').git('rev-parse', 'HEAD');
  expect([await remote.push(commit), await remote.push(commit)]).toEqual(['overtaken', 'overtaken']);
  await expect(remote.push(commit)).rejects.toMatchObject({ details: expect.stringContaining('main.lock') });
});

test("the user's tags are not pushed, whatever the settings", async () => {
  const { folder, origin, remote } = await shared();
  folder.git('config', 'push.followTags', 'true');
  folder.commit('Next').git('tag', '--message', 'Mine', 'mine');
  expect(await remote.push(folder.git('rev-parse', 'HEAD'))).toBe('pushed');
  expect(origin.git('tag')).toBe('');
});

test('a commit that was taken off the remote stops the sharing until the user has followed', async () => {
  const { folder, origin, remote } = await shared();
  await remote.push(folder.write({ 'oops.txt': 'private' }).commit('Oops').git('rev-parse', 'HEAD'));
  await remote.fetch();
  origin.git('update-ref', 'refs/heads/main', 'main^');
  await expect(remote.fetch()).rejects.toThrow('taken saves off');
  await expect(remote.fetch()).rejects.toThrow('taken saves off');
  folder.git('pull', '--rebase', 'origin', 'main');
  expect([await remote.fetch(), folder.saves]).toEqual([folder.git('rev-parse', 'HEAD'), ['Start']]);
});

test('saves that arrive in a squashed pull request are not made again', async () => {
  const { folder, repository } = await project();
  const messages = ['Two\n\nDirector-Save: built aa', 'Three\n\nDirector-Save: built bb'];
  for (const message of messages) folder.write({ 'a.txt': message }).commit(message);
  const body = `Both (#1)\n\n* ${messages.join('\n\n* ')}\n\n---------\n\nCo-authored-by: Test <test@example.com>`;
  const squashed = folder.git('commit-tree', '-m', body, '-p', 'HEAD~2', 'HEAD^{tree}');
  expect(await replay(repository, 'HEAD', squashed)).toBe(squashed);
});

test('saves that are made again are signed if the user signs', async () => {
  const { folder, repository } = await project();
  const theirs = folder.git('commit-tree', '-m', 'Theirs', '-p', 'HEAD', 'HEAD^{tree}');
  folder.write({ 'b.txt': 'mine' }).commit('Mine');
  const signer = "cat >/dev/null; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2; echo signature";
  folder.hook('signer', signer);
  folder.git('config', 'gpg.program', folder.path('.git/hooks/signer'));
  folder.git('config', 'commit.gpgSign', 'true');
  expect(folder.git('cat-file', 'commit', await replay(repository, 'HEAD', theirs))).toContain('gpgsig signature');
});

test('git is not waited for once it has ended, whatever a hook left running', async () => {
  const { folder, repository } = await project();
  folder.hook('post-commit', 'sleep 600 &\necho $! > .git/left');
  onTestFinished(() => void process.kill(Number(folder.read('.git/left'))));
  await repository.run(['commit', '--allow-empty', '--message', 'Next']);
  expect(folder.saves).toEqual(['Next', 'Start']);
});

test('started from a git hook, commands still work on the folder that they are given', async () => {
  const [{ folder }, other] = [await project(), await project()];
  vi.stubEnv('GIT_DIR', other.folder.path('.git'));
  expect((await openRepository(folder.root))?.gitFolder).toBe(folder.path('.git'));
});

test('a branch named "director" is named before any agent starts', async () => {
  const { folder, repository } = await project();
  await assertFitForAgents(repository);
  folder.git('branch', 'director');
  await expect(assertFitForAgents(repository)).rejects.toThrow('Rename it');
});

test('a new folder with a history of its own is found, unless it is a submodule', async () => {
  const { folder, repository } = await project();
  for (const name of ['web app', 'lib']) new Folder(folder.path(name)).write({ 'b.txt': 'work' }).withHistory();
  folder.write({ '.gitmodules': '[submodule "lib"]\n\tpath = lib\n' }).git('add', '--all');
  const strays = async () => strayRepositories(repository, 'HEAD', await snapshot(repository));
  expect(await strays()).toEqual(['web app']);
  fs.rmSync(folder.path('web app/.git'), { recursive: true });
  folder.git('rm', '--cached', '--force', '--ignore-unmatch', 'web app');
  expect(await strays()).toEqual([]);
});
