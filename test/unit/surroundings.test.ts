/** The changes to a plan, in whatever state its folder and its repository are. */
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project';
import { captureIdea } from '../../src/workflows/capture-idea';
import { editPlan } from '../../src/workflows/edit-plan';
import { goBack } from '../../src/workflows/go-back';
import { markTask } from '../../src/workflows/mark';
import { agreeing, approve, CHANGES, stateOf, stopInRebase, twoTasks } from '../support/changes';
import { planOf } from '../support/edits';
import { Folder } from '../support/folder';
import { bead, bringBeads } from '../support/importing';

const SAVED = ['done', 'apply', 'undo', 'import'];

describe.each(SAVED)('%s', (name) => {
  const { prepare, make } = CHANGES[name];

  test("is saved on a detached HEAD in a subfolder, past a dead writer's lock, and leaves the rest alone", async () => {
    const outer = Folder.scratch('dépôt [1]').write({ 'other.txt': 'one\n' });
    const folder = twoTasks(new Folder(outer.path("apps/-设计 l'été")));
    outer.withHistory();
    await prepare?.(folder);
    outer.git('switch', '--detach');
    outer.write({ 'other.txt': 'two\n' }).git('add', 'other.txt');
    fs.mkdirSync(folder.path('.director/.local/lock'), { recursive: true });
    fs.utimesSync(folder.path('.director/.local/lock'), 1, 1);
    const main = outer.git('rev-parse', 'main');
    await make(folder);
    expect([outer.git('rev-parse', 'HEAD^', 'main'), outer.unsaved]).toEqual([`${main}\n${main}`, ['M  other.txt']]);
    expect(new Project(folder.root).problems).toEqual([]);
  });
});

const DISTURBANCES = {
  'a rebase': ['middle of combining', stopInRebase],
  'a locked index': ['Another program', (folder: Folder) => folder.write({ '.git/index.lock': '' })],
} as const;

test.each([
  ...SAVED.map((name) => [name, 'a rebase'] as const),
  ['done', 'a locked index'],
  ['undo', 'a locked index'],
] as const)('%s leaves git alone during %s, and says so', async (name, disturbance) => {
  const [{ prepare, make }, [words, disturb]] = [CHANGES[name], DISTURBANCES[disturbance]];
  const folder = twoTasks().withHistory();
  await prepare?.(folder);
  disturb(folder);
  const gitState = () => [folder.saves, folder.git('ls-files', '--stage'), fs.readdirSync(folder.path('.git'))];
  const [before, git] = [stateOf(folder), gitState()];
  if (name === 'undo') {
    await expect(make(folder)).rejects.toThrow(words);
    expect(stateOf(folder)).toEqual(before);
  } else {
    expect(JSON.stringify(await make(folder))).toMatch(new RegExp(`will go into the next save.*${words}`));
    expect(stateOf(folder)).not.toEqual(before);
  }
  expect(gitState()).toEqual(git);
});

test('a lock from a clock that ran ahead, or from a clone, holds nobody up', async () => {
  const ahead = twoTasks().write({ '.director/.local/lock-owner': `${process.pid} -5` });
  fs.mkdirSync(ahead.path('.director/.local/lock'));
  fs.utimesSync(ahead.path('.director/.local/lock'), 4e9, 4e9);
  const [file, full] = ['lock', 'lock/kept'].map((name) => {
    const folder = twoTasks().write({ [`.director/.local/${name}`]: '' });
    fs.utimesSync(folder.path('.director/.local/lock'), 1, 1);
    return folder;
  });
  for (const { root } of [file, full, ahead]) {
    await captureIdea(root, 'Prune');
    expect(new Project(root).ideas).toHaveLength(1);
  }
});

test('going back refuses if the branch was switched while it asked', async () => {
  const folder = twoTasks().withHistory();
  await markTask(folder.root, '1.1.2', true);
  folder.git('branch', 'earlier');
  await markTask(folder.root, '1.1.1', true);
  const choose: typeof agreeing.choose = (question) => (folder.git('switch', 'earlier'), agreeing.choose(question));
  await expect(goBack(folder.root, { ...agreeing, choose }, 'back')).rejects.toThrow('changed meanwhile');
  expect([folder.saves, folder.unsaved]).toEqual([['Mark done: Elm', 'Start'], []]);
});

test("writers at the same time keep each other's changes, and only one makes the same change", async () => {
  const folder = twoTasks().withHistory();
  const { root } = folder;
  await CHANGES.apply.prepare?.(folder);
  const results = await Promise.allSettled([
    ...[approve(folder), approve(folder), captureIdea(root, 'Prune')],
    ...[1, 2].map(() => markTask(root, 'goal-1/part-1/oak', true)),
    editPlan(root, [{ op: 'add', kind: 'goal', title: 'More' }]),
  ]);
  expect(results.flatMap((one) => (one.status === 'rejected' ? String(one.reason) : []))).toEqual([
    expect.stringContaining('already been approved'),
  ]);
  const { plan, ideas, problems } = new Project(root);
  expect(plan.tasks.map(({ title, done }) => `${title} ${done}`)).toEqual(['Elm false', 'Oak true']);
  expect([plan.goals.length, ideas.length, problems]).toEqual([2, 1, []]);
  expect(folder.saves.sort()).toEqual(['Mark done: Oak', 'Plan: Swap', 'Start']);
});

test('a title in any script is imported, finished, saved and gone back from as it was written', async () => {
  const titles = ['設定を保存', 'حفظ الإعدادات', 'सेटिंग सहेजें', '👩‍👩‍👧 🎉', 'Cafe\u0301 İß', '#1 "$&" -- x', '𠮷'.repeat(90)];
  const folder = twoTasks().withHistory();
  await bringBeads(folder, ...titles.map((title, at) => bead(`t${at}`, { title })));
  const tasks = planOf(folder).tasks.slice(2);
  expect(tasks.map(({ title }) => title)).toEqual(titles);
  for (const { id, title, step, number } of tasks) {
    await markTask(folder.root, id, true);
    expect(folder.read(step.file)).toContain(`- [x] Task ${number}: ${title}\n`);
    expect(folder.saves[0]).toBe(`Mark done: ${title}`);
  }
  await goBack(folder.root, agreeing, 'back');
  expect(planOf(folder).tasks.flatMap(({ title, done }) => (done ? title : []))).toEqual(titles.slice(0, -1));
  expect([folder.saves[0], folder.unsaved]).toEqual([`Go back: ${titles.at(-1)}`, [' M issues.jsonl']]);
}, 90_000);
