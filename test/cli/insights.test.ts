import fs from 'node:fs';
import { expect, test } from 'vitest';
import { smallProject, STEP, useDirector } from '../support/director';
import { Folder } from '../support/folder';

const { director, json } = useDirector();

test('insights gives task ids to programs and reasons to people', async () => {
  const folder = smallProject();
  expect(await json(folder, 'insights')).toMatchObject({
    criticalPath: ['1.1.1', '1.1.2'],
    cycles: [],
    forecast: null,
  });
  expect((await director(folder, 'insights')).out).toContain('2 tasks have to be built one after another');
  folder.write({ [`${STEP}/tasks/01-greeting.md`]: '# Task: Greeting\n\n## Needs First\n\nTask 2.\n' });
  expect(await json(folder, 'insights')).toMatchObject({ criticalPath: ['1.1.3'], cycles: [['1.1.1', '1.1.2']] });
});

test('graph writes each format, and refuses others', async () => {
  const folder = smallProject();
  expect((await director(folder, 'graph')).out).toContain('task_1_1_1 --> task_1_1_2');
  expect((await director(folder, 'graph', '--format', 'dot')).out).toMatch(/^digraph/);
  expect((await json(folder, 'graph')).edges).toEqual([{ from: '1.1.1', to: '1.1.2', how: 'named' }]);
  expect(await director(folder, 'graph', '--format', 'svg')).toMatchObject({
    code: 2,
    errors: expect.stringContaining('mermaid'),
  });
});

test('resume tells each outside change once', async () => {
  const folder = smallProject().withHistory();
  expect((await json(folder, 'resume')).next).toMatchObject({ id: '1.1.1', action: 'build' });
  folder.write({ 'notes.txt': 'new' }).commit('Rewrite the notes');
  expect((await director(folder, 'resume')).out).toContain('1 save was made: "Rewrite the notes".');
  expect((await json(folder, 'resume')).changes).toEqual([]);
});

test('doctor shows its repairs, and makes them only when told to', async () => {
  const folder = Folder.scratch().withSample().withHistory();
  expect(await director(folder, 'doctor', '--json')).toMatchObject({ code: 0, out: '{"problems":[],"fixed":[]}\n' });
  const file = '.director/goals/03-settle-up/02-paying-back/tasks/02-record-payment.md';
  fs.rmSync(folder.path(file));
  const found = await director(folder, 'doctor', '--json');
  expect([found.code, JSON.parse(found.out).problems[0]]).toMatchObject([1, { kind: 'lost-file', file, line: 1 }]);

  const unasked = await director(folder, 'doctor', '--fix');
  expect([unasked.code, folder.has(file)]).toEqual([1, false]);
  expect(unasked.errors).toMatch(/Bring "Record a payment" back[^]*add --yes/);
  expect(await director(folder, 'doctor', '--fix', '--yes')).toMatchObject({
    code: 0,
    out: expect.stringContaining('healthy'),
  });
  expect(folder.unsaved).toEqual([]);
});
