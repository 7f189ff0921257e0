import { describe, expect, test } from 'vitest';
import { checklistWords } from '../../src/plan/inspection/checklist';
import { verdictWords } from '../../src/plan/inspection/report';
import { readInspection } from '../../src/project/inspections';
import { Project } from '../../src/project/project';
import { dismissFindings, findingsWith } from '../../src/workflows/dismiss';
import { editPlan } from '../../src/workflows/edit-plan';
import { checklistOf, markChecklist } from '../../src/workflows/inspect/checklist';
import { keepForLater } from '../../src/workflows/inspect/chosen';
import { Evidence } from '../../src/workflows/inspect/evidence';
import { inspect, show } from '../../src/workflows/inspect/inspect';
import { conditionsOf, filesIn, scopeNamed } from '../../src/workflows/inspect/scope';
import { Folder } from '../support/folder';
import { BILL, builtSample, CHECKLIST, EVIDENCE } from '../support/inspecting';

const quietly = { signal: new AbortController().signal, onProgress: () => undefined };
const listOf = ({ root }: Folder, name: string) => checklistOf(new Project(root), scopeNamed(new Project(root), name));

test('a scope has the files that its tasks saved, or else the whole project', async () => {
  const project = new Project(builtSample({}).root);
  const files = (name?: string) => filesIn(project, scopeNamed(project, name));
  expect(scopeNamed(project, undefined).title).toBe('Step 1.2: A first real bill');
  expect(await files()).toEqual(['src/bill.js', 'src/cli.js', 'src/tip.js']);
  expect([await files('all'), await files('2.1')]).toEqual([undefined, undefined]);
  expect(await files('parseBill')).toEqual(['src/bill.js', 'src/cli.js', 'test/bill.test.js']);
  await expect(files('seBill(')).rejects.toThrow('No task or file');
  await expect(files('zebra')).rejects.toThrow('No task or file mentions "zebra"');
  expect(() => scopeNamed(project, '9.9')).toThrow('There is no "9.9"');
  const decisions = conditionsOf(project, scopeNamed(project, '1.2').tasks).filter(({ kind }) => kind === 'decision');
  expect(decisions.map(({ text }) => text)).toEqual([
    'A bill is plain text with one item a line, price last',
    'Round a tip to the nearest cent, halves up',
  ]);

  const withoutHistory = new Project(Folder.scratch().withSample().root);
  expect(await filesIn(withoutHistory, scopeNamed(withoutHistory, '1.1'))).toBeUndefined();
});

test('cancelling a check keeps what came before it, and claims no more', async () => {
  const folder = builtSample({ checks: ['true', 'sleep 60'] }).write({ 'src/tip.js': '' });
  const stop = new AbortController();
  const onProgress = (doing: string) => void (doing.includes('2 of 2') && setTimeout(() => stop.abort(), 50));
  await expect(inspect(folder.root, '1.2', { signal: stop.signal, onProgress })).rejects.toThrow(/abort/i);
  const shown = await show(new Project(folder.root), readInspection(folder.root, 'work')!);
  expect(shown.checks.map(({ state }) => state)).toEqual(['passed', 'not-run']);
  expect(verdictWords(shown)).toContain('Nothing needs attention so far.');
});

test('a finding becomes a task or an idea, or is dismissed', async () => {
  const folder = builtSample({ checks: ['echo "## Done When"; false'] });
  const inspection = await inspect(folder.root, undefined, quietly);
  const { fingerprint } = inspection.findings.find(({ kind }) => kind === 'unresolved-import')!;
  await keepForLater(folder.root, [fingerprint], 'idea');
  expect(new Project(folder.root).ideas[0]?.text).toContain('src/tip.js:1');
  await keepForLater(folder.root, [fingerprint, 'check-1'], 'task');
  const added = new Project(folder.root).ready().filter(({ title }) => title.startsWith('Fix: '));
  expect(added.map(({ id }) => id)).toEqual(['1.2.4', '1.2.5']);
  await expect(keepForLater(folder.root, ['check-2'], 'task')).rejects.toThrow('has not failed');

  await dismissFindings(folder.root, await findingsWith(folder.root, [fingerprint]));
  const shown = await show(new Project(folder.root), inspection);
  expect([shown.dismissed, shown.findings.some((one) => one.fingerprint === fingerprint)]).toEqual([1, false]);
});

test('evidence has to be in the project, on or near its line', () => {
  const folder = Folder.scratch().withSample().write({ '../outside.txt': 'secret\n' });
  expect(new Evidence(folder.root).place({ ...EVIDENCE, line: 6 })).toEqual({ file: 'src/bill.js', line: 4 });
  const faults = [
    [{ file: 'src/gone.js' }, 'There is no file'],
    [{ file: '../outside.txt', line: 1, quote: 'secret' }, 'There is no file'],
    [{ file: 'src' }, 'There is no file'],
    [{ line: 19 }, 'has only 18 lines'],
    [{ quote: 'function addTip' }, 'does not say'],
  ] as const;
  for (const [wrong, fault] of faults) {
    const evidence = new Evidence(folder.root);
    evidence.place({ ...EVIDENCE, ...wrong });
    expect(() => evidence.assertSound()).toThrow(fault);
  }
});

describe('a checklist', () => {
  test('comes from the Done When items of every task, up to the length for its scope', async () => {
    const folder = builtSample({});
    const lists = await Promise.all(['1.2', '1', 'all'].map((name) => listOf(folder, name)));
    expect(lists.map(({ items }) => items.length)).toEqual([7, 10, 12]);
    expect(lists.map(({ items }) => new Set(items.map(({ action }) => action)).size)).toEqual([3, 6, 6]);
    expect(folder.unsaved).toEqual([]);
  });

  test('goes out of date with the files in scope only, item by item, and moves with its step', async () => {
    const folder = builtSample({});
    await markChecklist(folder.root, '1.2', [
      { item: 1, result: 'pass' },
      { item: 2, result: 'fail', note: 'Said $& and\n## Files\n- [x] no' },
    ]);
    folder.write({ 'README.md': 'Other', 'src/bill.js': folder.read('src/bill.js').replaceAll('\n', '\r\n') });
    expect(checklistWords(await listOf(folder, '1.2'))).toBe('1 of 7 passed, 1 failed');

    folder.write({ 'src/tip.js': '' });
    await markChecklist(folder.root, '1.2', [{ item: 1, result: 'pass' }]);
    await editPlan(folder.root, [
      { op: 'add', kind: 'task', parent: '1.2', title: 'More' },
      { op: 'add', kind: 'step', before: '1.2', title: 'Earlier' },
    ]);
    const { items } = await listOf(folder, '1.3');
    expect(items.slice(0, 3).map(({ isOutOfDate }) => isOutOfDate)).toEqual([false, true, false]);
    expect(items[1]?.note).toBe('Said $& and ## Files - [x] no');
  });

  test('written by hand keeps its words and its encoding', async () => {
    const mine = '\uFEFF# Mine\r\n\r\nAsk Sam too.\r\n\r\n* [X] Open it\r\n- [ ] Close it\r\n';
    const folder = builtSample({}).write({ [CHECKLIST]: mine });
    await markChecklist(folder.root, `${BILL}`, [{ item: 2, result: 'skip' }]);
    expect(folder.read(CHECKLIST)).toContain(`${mine.replace('[ ]', '[-]')}  - Tried: `);
    expect(checklistWords(await listOf(folder, '1.2'))).toBe('1 of 2 passed, 1 skipped');
    await expect(markChecklist(folder.root, '1.2', [{ item: 3, result: 'pass' }])).rejects.toThrow('no item 3');
  });
});
