import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { statusJson, taskJson } from '../../src/cli/json';
import { inView } from '../../src/plan/archive';
import { findTask } from '../../src/plan/find';
import { exportGraph } from '../../src/plan/graph';
import { needsOf } from '../../src/plan/readiness';
import { waitingWords } from '../../src/plan/words';
import { asTyped } from '../../src/project/as-typed';
import { confineNeeds } from '../../src/project/neighbours';
import { Project } from '../../src/project/project';
import { archiveGoals } from '../../src/workflows/archive';
import { reachable } from '../../src/workflows/batch/task-order';
import { editPlan } from '../../src/workflows/edit-plan';
import { checkHealth } from '../../src/workflows/health';
import { markTask } from '../../src/workflows/mark';
import { gameplanText } from '../../src/workflows/planning/context';
import { Folder } from '../support/folder';
import { planFiles, taskText } from '../support/plans';

const read = (folder: Folder) => new Project(folder.root);
const ready = (folder: Folder) =>
  read(folder)
    .ready()
    .map(({ id }) => id);

describe('the archive', () => {
  const GOAL = '.director/goals/01-goal-1/GOAL.md';
  const shown = (folder: Folder) => inView(read(folder).plan).goals.map(({ id, title }) => `${id} ${title}`);
  const project = () =>
    Folder.scratch().write(
      planFiles(
        [{ tasks: [{ title: 'Coupon table', done: true }] }],
        [
          {
            tasks: [
              { title: 'Pinned', front: 'needs: [goal-1/part-1/coupon-table]' },
              { title: 'Named', needs: 'Goal 1.' },
              { title: 'Matched', needs: 'The coupon table.' },
            ],
          },
        ],
        [{ tasks: [{ title: 'Last', needs: 'Goal 2.' }] }],
      ),
    );

  test('takes a goal out of the views and briefs, and needs on it are still met', async () => {
    const folder = project();
    expect((await archiveGoals(folder.root, { archive: 'all' })).message).toBe('Archived "Outcome 1".');
    const now = read(folder);
    const needs = now.ready().map((task) => needsOf(now.plan, task).map(({ how, target }) => `${how} ${target.id}`));
    expect(needs).toEqual([['pinned 1.1.1'], ['named 1'], ['matched 1.1.1']]);
    expect(statusJson(now)).toMatchObject({
      goals: [{ id: '2' }, { id: '3' }],
      totals: { goals: 3, tasks: 5, done: 1 },
      archived: [{ id: '1' }],
      problems: [],
    });
    expect(gameplanText(now) + exportGraph(now.plan, 'mermaid')).not.toMatch(/Outcome 1|Coupon|undefined/);
    expect(JSON.parse(exportGraph(now.plan, 'json')).edges).toHaveLength(1);
  });

  test('moves no file, keeps the encoding, and is undone to the byte', async () => {
    const folder = project();
    const text = '\uFEFF# Goal 1: Café\r\n\r\n## What Success Looks Like\r\n\r\nIt works.\r\n';
    const bytes = (of: string) => Buffer.from(of, 'utf16le');
    const files = Object.keys(folder.write({ [GOAL]: bytes(text) }).contents());
    await archiveGoals(folder.root, { archive: ['1'] });
    expect(fs.readFileSync(folder.path(GOAL))).toEqual(
      bytes(text.replace('#', '---\r\narchived: true\r\n---\r\n\r\n#')),
    );
    expect(Object.keys(folder.contents())).toEqual(expect.arrayContaining(files));
    await archiveGoals(folder.root, { restore: ['1'] });
    expect(fs.readFileSync(folder.path(GOAL))).toEqual(bytes(text));
  });

  test('never hides unfinished work', async () => {
    const folder = project();
    await expect(archiveGoals(folder.root, { archive: ['1', '2'] })).rejects.toThrow('not finished: 0 of 3 tasks done');
    await expect(archiveGoals(folder.root, { archive: ['1.1'] })).rejects.toThrow('only whole goals');
    expect(shown(folder)).toHaveLength(3);
    await archiveGoals(folder.root, { archive: ['1'] });
    await markTask(folder.root, '1.1.1', false);
    expect([shown(folder).length, ready(folder)]).toEqual([3, ['1.1.1']]);
    await markTask(folder.root, '1.1.1', true);
    expect(shown(folder)).toHaveLength(2);
    await editPlan(folder.root, [{ op: 'add', kind: 'step', title: 'More', parent: '1' }]);
    expect(shown(folder)).toHaveLength(3);
  });

  test('keeps its numbers, however the rest is rearranged', async () => {
    const done = [{ tasks: [{ title: 'Old', done: true }] }];
    const folder = Folder.scratch().write(
      planFiles([{ tasks: ['A'] }], done, [{ tasks: [{ title: 'C', needs: 'Goal 2.' }] }], done),
    );
    await archiveGoals(folder.root, { archive: 'all' });
    await editPlan(folder.root, [{ op: 'add', kind: 'goal', title: 'First', before: '1' }]);
    expect(shown(folder)).toEqual(['1 First', '3 Outcome 1', '5 Outcome 3']);
    await editPlan(folder.root, [
      { op: 'remove', item: '5' },
      { op: 'remove', item: '1' },
    ]);
    await editPlan(folder.root, [{ op: 'add', kind: 'goal', title: 'New' }]);
    await archiveGoals(folder.root, { restore: 'all' });
    expect(shown(folder)).toEqual(['2 Outcome 2', '3 Outcome 1', '4 Outcome 4', '5 New']);
    expect(read(folder).problems).toEqual([]);
  });
});

describe('a need on another folder', () => {
  const PIN = '../api:goal-1/part-1/login';
  afterEach(() => confineNeeds(() => undefined));

  function folders(pin = PIN) {
    const web = Folder.scratch('web').write(
      planFiles([{ tasks: [{ title: 'Form', front: `needs: ["${pin}"]` }, 'Logo'] }]),
    );
    const api = new Folder(path.join(web.root, '../api')).write(
      planFiles([{ tasks: ['Login', 'Logout'] }, { tasks: [] }]),
    );
    return { web, api };
  }

  test('waits until it is done there, also after it was moved and archived', async () => {
    const { web, api } = folders();
    const before = read(web);
    const form = findTask(before.plan, '1.1.1');
    expect([ready(web), waitingWords(before.plan, form)]).toEqual([['1.1.2'], 'needs "Login" in api first']);
    expect(taskJson(before, form)).toMatchObject({
      needs: [],
      needsElsewhere: [{ folder: '../api', id: '1.1.1', isMet: false }],
    });
    expect([...reachable(before, before.plan.tasks).leftOut.keys()]).toEqual([form]);
    await markTask(api.root, '1.1.2', true);
    expect(before.neighbours.haveChanged()).toBe(false);
    await editPlan(api.root, [{ op: 'move', item: '1.1.1', parent: '1.2' }]);
    await markTask(api.root, '1.2.1', true);
    await archiveGoals(api.root, { archive: ['1'] });
    expect([before.neighbours.haveChanged(), ready(web)]).toEqual([true, ['1.1.1', '1.1.2']]);
  });

  test("holds a step's tasks, and a step there without tasks is not done", () => {
    const { web } = folders();
    web.write(planFiles([{ front: 'needs:\n  - ../api:goal-1/part-2', tasks: ['Form', 'Logo'] }]));
    expect([ready(web), read(web).problems]).toEqual([[], []]);
  });

  test.each([
    ['../nope:goal-1', 'there is no folder ../nope'],
    ['..:goal-1', '.. has no plan'],
    ['../api:goal-1/part-1/nope', 'the gameplan in ../api has no "goal-1/part-1/nope"'],
    ['../web:goal-1/part-1/logo', 'this very folder'],
    ['/api:goal-1', 'has to be given from this one'],
  ])('%s is a problem, and never ready', async (pin, words) => {
    const { web } = folders(pin);
    expect(ready(web)).toEqual(['1.1.2']);
    const { problems } = statusJson(read(web)) as { problems: unknown };
    expect(problems).toEqual([
      { file: expect.stringContaining('01-form.md'), line: 2, message: expect.stringContaining(words) },
    ]);
    const [finding] = await checkHealth(read(web), { withoutHistory: true });
    expect(finding).toMatchObject({ kind: 'unknown-need', repairs: [{ automatic: false }] });
  });

  test('is checked as it is typed, and outlasts edits', async () => {
    const { web } = folders();
    const { file } = findTask(read(web).plan, '1.1.2');
    const typed = (pin: string) =>
      asTyped(read(web), new Map([[file, taskText({ title: 'Logo', front: `needs: [${pin}]` })]]));
    expect([typed('../api:goal-1').problems.length, typed('../api:goal-2').problems.length]).toEqual([0, 1]);
    await editPlan(web.root, [{ op: 'move', item: '1.1.1', after: '1.1.2' }]);
    await editPlan(web.root, [{ op: 'set-needs', item: '1.1.2', needs: ['1.1.1'] }]);
    expect(findTask(read(web).plan, '1.1.2').source.settings.needs).toEqual(['goal-1/part-1/logo', PIN]);
  });

  test('is not looked for outside an untrusted workspace, by name or through a link', async () => {
    const { web, api } = folders();
    await markTask(api.root, '1.1.1', true);
    fs.symlinkSync(api.root, web.path('link'), 'junction');
    web.write(
      planFiles([
        {
          tasks: [PIN, 'link:goal-1/part-1/login'].map((pin, at) => ({
            title: ['Form', 'Logo'][at],
            front: `needs: [${pin}]`,
          })),
        },
      ]),
    );
    confineNeeds(() => [web.root]);
    const outside = { message: expect.stringContaining('outside this workspace') };
    expect([ready(web), read(web).problems]).toMatchObject([[], [outside, outside]]);
    confineNeeds(() => [web.root, api.root]);
    expect(ready(web)).toEqual(['1.1.1', '1.1.2']);
  });
});
