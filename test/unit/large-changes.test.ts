import fs from 'node:fs';
import { expect, test } from 'vitest';
import { rewritePlan } from '../../src/plan/edit/rewrite';
import { JOURNAL_FILE } from '../../src/plan/layout';
import { changePlan } from '../../src/project/change-plan';
import { MAX_FILE_BYTES } from '../../src/project/disk';
import { Draft } from '../../src/project/draft';
import { applyRewrite, originalOf } from '../../src/project/edits/apply';
import { rememberUndo } from '../../src/project/edits/undo';
import { applyChange, type Content } from '../../src/project/journal';
import { settlePlan } from '../../src/project/lock';
import { editPlan, undoEdit } from '../../src/workflows/edit-plan';
import { Folder } from '../support/folder';
import { withSteps } from '../support/killing';
import { planFiles } from '../support/plans';

const twoGoals = () => Folder.scratch().write(planFiles([{ tasks: ['A', 'B'] }], [{ tasks: ['C'] }]));

test('a change that is cut short is rolled back, however long the list of its files', async () => {
  const folder = twoGoals().write({ 'kept.txt': 'old' });
  const before = folder.contents();
  const contents = new Map<string, Content>([['kept.txt', Buffer.from('new')]]);
  for (let at = 0; at * 200 < MAX_FILE_BYTES; at++) contents.set(String(at).padStart(200, 'x'), null);
  let isReadOnly = false;
  const run = () => {
    isReadOnly = true;
    return Promise.reject(new Error('Not saved'));
  };
  const failing = withSteps(
    (step) => {
      if (isReadOnly && step.startsWith('write')) throw new Error('Read-only');
    },
    () => applyChange(folder.root, contents, { id: '', run }),
  );
  await expect(failing).rejects.toThrow('Read-only');
  isReadOnly = false;
  expect(fs.statSync(folder.path(JOURNAL_FILE)).size).toBeGreaterThan(MAX_FILE_BYTES);
  await settlePlan(folder.root);
  expect(folder.contents()).toEqual(before);
}, 60_000);

test('an edit can be undone, however long its record', async () => {
  const folder = twoGoals();
  const before = folder.contents();
  const id = await changePlan(folder.root, async (draft) => {
    const rewrite = rewritePlan(originalOf(draft.project), [{ op: 'move', item: '2', before: '1' }]);
    await applyRewrite(draft, rewrite);
    return rememberUndo(draft, rewrite, { summary: 'Moved', proposal: 'x'.repeat(MAX_FILE_BYTES) });
  });
  await undoEdit(folder.root, id);
  expect(folder.contents()).toEqual(before);
});

test('an edit reads no file of the plan twice', async () => {
  const folder = twoGoals();
  const read: string[] = [];
  await withSteps(
    (step) => void (/^read .*goals/.test(step) && read.push(step)),
    () => editPlan(folder.root, [{ op: 'change', item: '1.1.2', title: 'Other' }]),
  );
  expect(read.length).toBeGreaterThan(7);
  expect(read).toEqual([...new Set(read)]);
});

test('a draft shows each edit, and keeps the goals that it leaves alone', async () => {
  const draft = new Draft(twoGoals().root);
  const before = (await draft.readProject()).plan;
  const [a, , c] = before.tasks;
  draft.write(c.file, '# Task: Other\n');
  expect(draft.project.plan.goals[0]).toBe(before.goals[0]);
  draft.set(a.file, null);
  expect(draft.project.plan.tasks.map(({ title }) => title)).toEqual(['B', 'Other']);
});

test('a step that is only an empty folder can be removed, and is gone from the books', async () => {
  const folder = twoGoals();
  const empty = '.director/goals/02-goal-2/02-later';
  fs.mkdirSync(folder.path(empty));
  await editPlan(folder.root, [
    { op: 'remove', item: '2.2' },
    { op: 'change', item: '1.1.1', title: 'Other' },
  ]);
  expect(folder.has(empty)).toBe(false);
  expect(folder.read('.director/goals/02-goal-2/GOAL.md')).toContain('0 of 1');
});
