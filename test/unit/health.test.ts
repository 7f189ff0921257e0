import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repairId } from '../../src/plan/health/finding';
import { asTyped } from '../../src/project/as-typed';
import { Project } from '../../src/project/project';
import { editPlan } from '../../src/workflows/edit-plan';
import { checkHealth, examine, healthWords } from '../../src/workflows/health';
import { markTask } from '../../src/workflows/mark';
import { makeRepairs, previewRepairs } from '../../src/workflows/repairs';
import { Folder, hasSharedPlans, NO_SHARED_PLANS } from '../support/folder';
import { planFiles, taskText } from '../support/plans';

const GOAL = '.director/goals/02-fair-shares';
const STEP = `${GOAL}/01-who-had-what`;
const WEIGHT = `${STEP}/tasks/02-split-by-weight.md`;
const TOTAL = `${STEP}/tasks/03-total-per-person.md`;

const sample = () => Folder.scratch().withSample();
const check = (folder: Folder) => checkHealth(new Project(folder.root));
const kinds = async (folder: Folder) => (await check(folder)).map(({ kind }) => kind);
const serious = async (folder: Folder) =>
  (await check(folder)).filter(({ severity }) => severity === 'needs-attention');
const fix = async (folder: Folder, id?: string) => makeRepairs(await previewRepairs(folder.root, {}, id));
const edit = (folder: Folder, file: string, from: string | RegExp, to: string) =>
  folder.write({ [file]: folder.read(file).replace(from, to) });
const remove = (folder: Folder, file: string) => fs.rmSync(folder.path(file), { recursive: true });
const needs = (folder: Folder) =>
  Object.fromEntries(
    [...new Project(folder.root).plan.needs].map(([owner, all]) => [
      owner.title,
      all.map(({ target }) => target.title).sort(),
    ]),
  );

test('the sample is healthy', async () => {
  expect(await check(sample().withHistory())).toEqual([]);
});

test.for(['half-built', 'just-planned', 'vision-only'] as const)(
  '%s has at most stale books',
  async (name, { skip }) => {
    skip(!hasSharedPlans, NO_SHARED_PLANS);
    const folder = Folder.scratch().withSharedPlan(name);
    const findings = await check(folder);
    expect(findings.filter(({ kind }) => kind !== 'stale-book')).toEqual([]);
    expect(healthWords(findings)).toMatch(
      name === 'half-built' ? /^The plan is healthy\. \d files could/ : /^The plan is healthy/,
    );
    await fix(folder);
    expect(await check(folder)).toEqual([]);
  },
);

test('a preview writes nothing, and is refused once one of its files has changed', async () => {
  const folder = edit(sample(), `${STEP}/STEP.md`, '[ ] Task 2', '[x] Task 2');
  const before = folder.contents();
  expect(await check(folder)).toMatchObject([{ kind: 'stale-book', severity: 'worth-checking', line: 15 }]);
  const preview = await previewRepairs(folder.root);
  expect(folder.contents()).toEqual(before);
  edit(folder, `${STEP}/STEP.md`, 'Items that', 'Things that');
  await expect(makeRepairs(preview)).rejects.toThrow('changed meanwhile');
  expect(folder.read(`${STEP}/STEP.md`)).toContain('[x] Task 2');
});

test('a missing section goes in its place, in the encoding of the file', async () => {
  const folder = sample();
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const whole = taskText({ title: 'Split in proportion' }).replace('small', 'medium');
  folder.write({ [WEIGHT]: utf16(whole.replace(/## Size[^#]*/, '').replace(/\n## Needs First[^]*/, '')) });
  const [size, other] = await check(folder);
  expect([size.message, other.message]).toEqual([
    expect.stringContaining('"Size"'),
    expect.stringContaining('"Needs First"'),
  ]);
  await fix(folder);
  expect(await kinds(folder)).toEqual(['missing-section']);
  await fix(folder, repairId(size, size.repairs[0]));
  expect(fs.readFileSync(folder.path(WEIGHT))).toEqual(utf16(whole));
});

describe('needs', () => {
  const RIGHT = 'fair-shares/who-had-what/split-by-weight';

  test.each(['02-fair-shares/01-who-had-what/tasks/02-split-by-weight.md', 'split-by-weight'])(
    '%s is put right',
    async (wrong) => {
      const folder = sample();
      const before = folder.contents();
      expect(await check(edit(folder, TOTAL, RIGHT, wrong))).toMatchObject([
        { kind: 'unknown-need', line: 4, columns: { start: 4 } },
      ]);
      await fix(folder);
      expect(folder.contents()).toEqual(before);
    },
  );

  test.each(['fair-shares/who-had-what/split-by-wieght', '2.1.2'])('for %s the user chooses', async (wrong) => {
    const folder = edit(sample(), TOTAL, RIGHT, wrong);
    const [{ repairs }] = await check(folder);
    expect(repairs.map(({ title }) => title)).toEqual([
      `Change "${wrong}" to "${RIGHT}"`,
      `Remove the need for "${wrong}"`,
    ]);
    expect((await previewRepairs(folder.root)).files).toEqual([]);
  });

  test('prose that names a step which is not there is worth checking', async () => {
    const folder = sample().write({
      [WEIGHT]: taskText({ title: 'Split in proportion', needs: 'Step 9 and Goal 1.' }),
    });
    const [finding] = await check(folder);
    expect(finding).toMatchObject({
      severity: 'worth-checking',
      message: expect.stringContaining('cannot find Step 9,'),
    });
    await fix(folder, repairId(finding, finding.repairs[0]));
    expect(needs(folder)['Split in proportion']).toEqual(['Split a bill evenly']);
  });

  test('each repair of a cycle ends it, and none is automatic', async () => {
    const circular = () => sample().write({ [WEIGHT]: taskText({ title: 'Split in proportion', needs: 'Task 3.' }) });
    const [finding] = await check(circular());
    expect(finding.repairs).toMatchObject([
      { title: 'Stop "Split in proportion" from needing "Total up each person"', automatic: false },
      { title: 'Stop "Total up each person" from needing "Split in proportion"', automatic: false },
    ]);
    for (const repair of finding.repairs) {
      const folder = circular();
      await fix(folder, repairId(finding, repair));
      expect(await check(folder)).toEqual([]);
    }
  });
});

test('new numbers for duplicates and the unnumbered change nothing that anything needs', async () => {
  const first = '.director/goals/01-goal-1/01-part-1';
  const previous = 'The previous task.';
  const folder = Folder.scratch().write({
    ...planFiles([
      {
        tasks: [
          { title: 'A', done: true },
          { title: 'B', needs: previous },
          { title: 'C', needs: previous },
        ],
      },
      { needs: 'Step 1.', tasks: ['D'] },
    ]),
    [`${first}/tasks/01-0-merged.md`]: taskText({ title: 'Merged' }),
    [`${first}/tasks/02-other.md`]: taskText({ title: 'Other', needs: previous }),
    [`${first}/tasks/loose.md`]: taskText({ title: 'Loose', needs: previous }),
    '.director/goals/01-goal-1/01-second/STEP.md': '# Step 1: Second\n',
    '.director/goals/01-goal-1/01-second/.keep': '',
    '.director/goals/01-goal-1/01-second/tasks/01-e.md': taskText({ title: 'E' }),
  });
  const before = needs(folder);
  expect(new Set((await serious(folder)).map(({ kind }) => kind))).toEqual(new Set(['duplicate-number', 'no-number']));
  await fix(folder);
  expect(await serious(folder)).toEqual([]);
  expect(needs(folder)).toEqual(before);
  expect(folder.has(`${first}/tasks/01-a.done.md`)).toBe(true);
  expect(folder.read('.director/goals/01-goal-1/03-second/STEP.md')).toContain('# Step 3: Second');
});

test('a twin is deleted if it is a copy, and kept aside if it is not', async () => {
  const folder = sample();
  const tasks = '.director/goals/01-split-a-bill/01-money-basics/tasks';
  const before = folder.contents();
  folder.write({
    [`${tasks}/01-read-amounts.md`]: folder.read(`${tasks}/01-read-amounts.done.md`),
    [`${tasks}/02-show-amounts.md`]: 'Mine',
  });
  expect(await kinds(folder)).toEqual(['twin', 'twin']);
  await fix(folder);
  expect(folder.contents()).toEqual({ ...before, [`${tasks}/02-show-amounts.md.old`]: 'Mine' });
});

test('a step without its file or any history gets a new one, and a conflict is left to the user', async () => {
  const folder = edit(sample(), WEIGHT, '## Size', '<<<<<<< HEAD\n## Size');
  remove(folder, `${STEP}/STEP.md`);
  await fix(folder);
  expect(folder.read(`${STEP}/STEP.md`)).toMatch(/^# Step 1: Who had what\n[^]*- \[ \] Task 3: Total up each person/);
  expect(await serious(folder)).toMatchObject([{ kind: 'broken-file', file: WEIGHT, repairs: [] }]);
});

describe('a lost file', () => {
  test.each([WEIGHT, `${STEP}/STEP.md`, STEP, GOAL, '.director/VISION.md'])(
    '%s comes back byte for byte',
    async (lost) => {
      for (const isSaved of [false, true]) {
        const folder = sample();
        const bytes = Buffer.from(`\uFEFF${folder.read(WEIGHT)}`, 'utf16le');
        const before = folder
          .write({ [WEIGHT]: bytes, [`${STEP}/RESEARCH.md`]: 'Notes' })
          .withHistory()
          .contents();
        remove(folder, lost);
        if (isSaved) folder.commit('Tidy up').commit('More');
        expect((await kinds(folder)).filter((kind) => kind === 'lost-file')).toHaveLength(1);
        expect(
          (await checkHealth(new Project(folder.root), { withoutHistory: true })).map(({ kind }) => kind),
        ).not.toContain('lost-file');
        await fix(folder);
        expect(folder.contents()).toEqual(before);
        expect(fs.readFileSync(folder.path(WEIGHT))).toEqual(bytes);
      }
    },
  );

  test('comes back as it last was, to where its step is now', async () => {
    const folder = sample().withHistory();
    await markTask(folder.root, '2.1.2', true);
    fs.renameSync(folder.path(GOAL), folder.path(GOAL.replace('02-', '07-')));
    const done = WEIGHT.replace('02-fair', '07-fair').replace('.md', '.done.md');
    remove(folder, done);
    await fix(folder);
    expect(folder.has(done)).toBe(true);
    expect(await serious(folder)).toEqual([]);
  });

  test('where no list is kept, is one whose deletion is neither saved nor made by Director', async () => {
    const folder = edit(sample(), `${STEP}/STEP.md`, /## Tasks[^#]*/, '').withHistory();
    remove(folder, TOTAL);
    expect(await kinds(folder)).toContain('lost-file');
    folder.git('restore', TOTAL);
    await editPlan(folder.root, [{ op: 'remove', item: TOTAL }]);
    expect(await kinds(folder)).not.toContain('lost-file');
    remove(folder, '.director/.local');
    expect(await kinds(folder.commit('Drop it'))).not.toContain('lost-file');
  });

  test('is not one that was finished, renumbered, moved, renamed or taken off its list', async () => {
    const folder = sample().withHistory();
    const paying = '.director/goals/03-settle-up/02-paying-back';
    await markTask(folder.root, '1.2.3', true);
    fs.renameSync(folder.path(WEIGHT), folder.path(`${paying}/tasks/03-split-by-weight.md`));
    fs.renameSync(folder.path(TOTAL), folder.path(`${STEP}/tasks/07-sums.md`));
    fs.renameSync(folder.path(`${GOAL}/02-clear-receipts`), folder.path(`${GOAL}/05-clear-receipts`));
    remove(folder, `${paying}/tasks/02-record-payment.md`);
    const [lost, ...others] = (await check(folder)).filter(({ kind }) => kind === 'lost-file');
    expect([lost.listedAt?.file, others]).toEqual([`${paying}/STEP.md`, []]);
    await fix(folder, repairId(lost, lost.repairs[1]));
    expect(await kinds(folder)).not.toContain('lost-file');
    expect(await kinds(folder.commit('Replan'))).not.toContain('lost-file');
  });
});

test('unsaved text is checked in place of its file, and other files only for what needs attention', () => {
  const folder = edit(sample(), `${GOAL}/GOAL.md`, '0 of 2', '1 of 2');
  const typed = new Map([
    [WEIGHT, '---\nneeds: [fair-shares/who-had-what/total-per-person]\n---\n# Task: Split\n## Size\n## Done When'],
    ['.director/config.json', '{"checks": 1}'],
  ]);
  const findings = examine(asTyped(new Project(folder.root), typed), { closely: new Set(typed.keys()) });
  expect(findings.map(({ kind }) => kind)).toEqual(['broken-file', 'circular-need', 'missing-section']);
});
