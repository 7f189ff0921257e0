import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { previewBatch, type BatchRequest } from '../../src/workflows/batch/start';
import { hasMarkers, labelMarkers } from '../../src/workflows/build/conflict-markers';
import { batchProject, tasksNeeding } from '../support/batches';
import { Folder } from '../support/folder';
import type { TaskSpec } from '../support/plans';

describe('conflict markers', () => {
  const conflict = (saved: string, own: string) =>
    `<<<<<<< ${saved}\r\ncaf\xe9\r\n=======\r\ntea\r\n>>>>>>> ${own}\r\n`;
  const [asGitWrites, inWords] = [conflict('a'.repeat(40), 'b'.repeat(40)), conflict('saved meanwhile', 'this task')];

  test('are labelled in words, with every other byte kept', () => {
    const file = Folder.scratch().path('menu.txt');
    fs.writeFileSync(file, asGitWrites, 'latin1');
    labelMarkers(file);
    expect(fs.readFileSync(file, 'latin1')).toBe(inWords);
  });

  test("are found under either label, and a project's own are left alone", () => {
    expect([asGitWrites, inWords, conflict('HEAD', 'topic')].map(hasMarkers)).toEqual([true, true, false]);
  });
});

describe('the preview', () => {
  const settings = { permissionMode: 'acceptEdits', allowedTools: [], cliScript: '' };
  const preview = (tasks: (string | TaskSpec)[], request: Partial<BatchRequest>) =>
    previewBatch({ root: batchProject(tasks).root, settings, ...request });
  const order = (tasks: (string | TaskSpec)[], maxAgents: number) =>
    preview(tasks, { maxAgents })
      .order.map(({ title }) => title)
      .join(' ');

  test.each([
    [1, 'Seed Shoot Tree Fence Gate'],
    [2, 'Seed Fence Shoot Gate Tree'],
    [3, 'Seed Fence Gate Shoot Tree'],
  ])('lists the tasks as %i agents would start them', (agents, expected) => {
    const tasks = tasksNeeding({ Seed: [], Shoot: ['Seed'], Tree: ['Shoot'], Fence: [], Gate: [] });
    expect(order(tasks, agents)).toBe(expected);
  });

  test('lists a task that shares files with an earlier one after those that start at once', () => {
    const sharing = ['Oak', 'Yew'].map((title) => ({ title, front: 'touches: [trees.txt]' }));
    expect(order([...sharing, 'Gate'], 3)).toBe('Oak Gate Yew');
  });

  test('writes limits as costs are written', () => {
    expect(preview(['Oak'], { taskBudget: 2, budget: 7.5 }).detail).toContain('$2.00 a task and $7.50 in all');
  });
});
