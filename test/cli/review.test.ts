import { expect, test } from 'vitest';
import { awaitOutcome, submitProposal } from '../../src/workflows/review/propose';
import { useDirector } from '../support/director';
import { Folder } from '../support/folder';

const { director, json } = useDirector();

const propose = (folder: Folder) =>
  submitProposal(folder.root, {
    title: 'Skip the tab',
    workflow: 'pivot',
    edits: [
      { op: 'change', item: '2.1.2', size: 'large' },
      { op: 'remove', item: '3', reason: 'Nobody keeps a tab.' },
    ],
    checks: ['npm test', 'npm run lint'],
  });

test('review shows a proposal, approves part of it and undoes that', async () => {
  const folder = Folder.scratch().withSample().withHistory();
  const files = folder.contents();
  await propose(folder);
  const { out } = await director(folder, 'review');
  expect(out).toContain(
    'Changed:\n  [1] Task 2.1.2: Split in proportion\n      Size:\n        - small\n        + large',
  );
  expect(out).toContain('Removed:\n  [2] Goal 3: Settle up over time\n      Reason: Nobody keeps a tab.');
  expect(out).toContain('npm run lint  (before any task is done)');

  expect(await director(folder, 'review', '--approve', '--without', '9')).toMatchObject({
    code: 1,
    errors: expect.stringContaining('no change "9"'),
  });
  expect((await director(folder, 'review', '--approve', '--without', '1,checks')).code).toBe(0);
  expect([(await json(folder, 'status')).totals.goals, (await json(folder, 'show', '2.1.2')).size]).toEqual([
    2,
    'small',
  ]);
  expect((await director(folder, 'review', '--undo')).out).toContain('Undone: Approved "Skip the tab"');
  expect(folder.contents()).toEqual(files);
  expect(await json(folder, 'review')).toEqual({ waiting: [], review: null });
});

test('with several waiting it asks which, and a comment reaches whoever waits in another process', async () => {
  const folder = Folder.scratch().withSample();
  const [first, second] = [await propose(folder), await propose(folder)];
  const outcome = awaitOutcome(folder.root, first.id, AbortSignal.timeout(60_000));
  expect(await director(folder, 'review', '--approve')).toMatchObject({
    code: 1,
    errors: expect.stringContaining(second.id),
  });
  expect((await director(folder, 'review', first.id, '--approve', '--discard')).code).toBe(2);
  await director(folder, 'review', first.id, '--comment', 'Keep the tab.');
  expect((await outcome).text).toContain('Keep the tab.');
  expect((await director(folder, 'review', '--discard')).out).toContain('Discarded "Skip the tab"');
});
