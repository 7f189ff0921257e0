import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod/mini';
import { assemblePlan } from '../../src/plan/assemble';
import type { PlanEdit } from '../../src/plan/edit/schema';
import { findItem } from '../../src/plan/find';
import type { Plan } from '../../src/plan/model';
import { PROPOSE_PLAN_INPUT, proposalFrom, type ProposePlanInput } from '../../src/plan/review/input';
import type { Proposal } from '../../src/plan/review/proposal';
import { RUN_VARIABLE } from '../../src/project/processes';
import { Project } from '../../src/project/project';
import { editPlan } from '../../src/workflows/edit-plan';
import { markTask } from '../../src/workflows/mark';
import {
  approveProposal,
  discardProposal,
  reviewProposal,
  sendBack,
  undoApproval,
} from '../../src/workflows/review/decide';
import { awaitOutcome, previewProposal, submitProposal } from '../../src/workflows/review/propose';
import { waitingProposals } from '../../src/workflows/review/waiting';
import { setUp } from '../../src/workflows/set-up';
import {
  anyMoves,
  anyPlan,
  claimTask,
  editsFor,
  finishedWork,
  inScratch,
  itemsOf,
  needsOfTitle,
  planOf,
  unlessRefused,
} from '../support/edits';
import { Folder } from '../support/folder';

const task = (title: string, more: object = {}) => ({
  ...{ title, description: `Make ${title}.`, why: 'People ask for it.', size: 'small' as const },
  ...{ doneWhen: ['It shows', 'It works', 'It is tested'], needs: [], ...more },
});
const propose = (folder: Folder, input: Omit<ProposePlanInput, 'title'>) =>
  submitProposal(folder.root, proposalFrom(PROPOSE_PLAN_INPUT.parse({ title: 'New course', ...input }), 'pivot'));
const shapeOf = (plan: Plan) =>
  itemsOf(plan).map((item) => [
    item.file,
    item.title,
    item.kind !== 'goal' && plan.needs.get(item)?.map(({ target }) => target.key),
  ]);

const REVISION = {
  steps: [
    {
      goal: '2',
      title: 'Sharing',
      description: 'A link.',
      tasks: [
        task('Make a link', { ref: 'link', checks: ['npm run links'] }),
        task('Open a link', { needs: ['link'] }),
      ],
    },
  ],
  change: [{ item: '2.1.2', size: 'large' as const, why: 'Fairness.' }],
  move: [{ item: '3.2.1', parent: '3.1' }],
  remove: [{ item: '3.2', reason: 'Banks do this.' }],
  checks: ['npm test', 'npm run lint'],
};

describe('a first plan', () => {
  test('is agreed in two rounds, and reads back in the format with no problems', async () => {
    const folder = Folder.scratch();
    await setUp(folder.root);
    const goals = ['People can pay', 'Build refunds'].map((title) => ({ title, description: 'It works.' }));
    const first = await propose(folder, {
      goals,
      overview: 'Money first.\n\n## Goals',
      vision: '# Vision\n\nA shop.',
      setup: ['npm ci'],
    });
    expect(first.warnings).toEqual([{ change: '2', message: expect.stringContaining('names an activity') }]);
    await approveProposal(folder.root, first.id);
    const tasks = [task('Show the form', { ref: 'form', touches: ['src/**'] }), task('Charge', { needs: ['form'] })];
    const second = await propose(folder, {
      steps: [
        {
          goal: '1',
          ref: 'pay',
          title: 'Checkout',
          description: 'A page.',
          decisions: { locked: ['Cards only'] },
          tasks,
        },
        { goal: '2', title: 'Giving back', description: 'A button.', needs: ['pay'], tasks: [task('Refund')] },
      ],
    });
    expect(second.warnings.map(({ message }) => message)).toContain(
      'The step "Giving back" has 1 task; 2 to 7 usually works best.',
    );
    await approveProposal(folder.root, second.id);

    const project = new Project(folder.root);
    const textOf = (id: string) => folder.read(findItem(project.plan, id).file);
    const headings = (text: string) => text.match(/^#+ .*/gm)?.join(' ');
    expect(project.problems).toEqual([]);
    expect(project.ready().map(({ title }) => title)).toEqual(['Show the form']);
    expect(headings(textOf('1.1.2'))).toBe(
      '# Task: Charge ## What To Do ## Why It Matters ## Size ## Done When ## Needs First',
    );
    expect(textOf('1.1.2')).toMatch(
      /^---\nneeds:\n {2}- people-pay\/checkout\/show-form\n[^]*\*\*Estimate:\*\* small[^]*- \[ \] It shows[^]*Needs "Show the form" first/,
    );
    expect(headings(textOf('1.1'))).toBe(
      '# Step 1: Checkout ## What This Delivers ## Tasks ## Needs First ## Decisions ### Locked',
    );
    expect(textOf('2.1')).toMatch(
      /- people-pay\/checkout\n[^]*- \[ \] Task 1: Refund[^]*Needs the step "Checkout" first/,
    );
    expect(textOf('1')).toMatch(
      /^# Goal 1: People can pay\n\n## What Success Looks Like[^]*## Steps\n\n1\. \*\*Step 1: Checkout\*\* -- A page\n\n## Status\n\n\*\*Progress:\*\* Not started\n\*\*Steps complete:\*\* 0 of 1/,
    );
    expect(headings(folder.read('.director/GAMEPLAN.md'))).toBe('# Gameplan ## Overview ## Goals ## Current Focus');
    expect(folder.read('.director/GAMEPLAN.md')).toMatch(
      /Money first[^]*2\. \*\*Goal 2: Build refunds\*\* -- It works[^]*\*\*Next Up:\*\* Show the form/,
    );
    expect(folder.read('.director/VISION.md')).toBe('# Vision\n\nA shop.\n');
    expect(JSON.parse(folder.read('.director/config.json'))).toMatchObject({ setup: ['npm ci'], config_version: 1 });
  });

  test("the tool's schema is JSON Schema, and gives a model no way to finish a task", () => {
    const schema = z.toJSONSchema(PROPOSE_PLAN_INPUT);
    expect(schema).toMatchObject({
      required: ['title'],
      properties: { goals: { description: expect.stringContaining('New goals') } },
    });
    expect(PROPOSE_PLAN_INPUT.safeParse({ title: 'x', change: [{ item: '1.1.1', done: true }] }).success).toBe(false);
  });
});

describe('a revision', () => {
  test('is shown as a delta, and changes nothing while it waits', async () => {
    const folder = Folder.scratch().withSample();
    const files = folder.contents();
    const review = await propose(folder, REVISION);
    expect(folder.contents()).toEqual(files);
    expect(waitingProposals(folder.root)).toMatchObject([{ id: review.id, title: 'New course', changes: 7 }]);
    expect(reviewProposal(folder.root, review.id)).toEqual(review);
    expect(review.changes).toMatchObject([
      { id: '1', kind: 'added', what: 'step', after: { id: '2.3' }, dependsOn: [] },
      { id: '2', kind: 'added', title: 'Make a link', dependsOn: ['1'] },
      {
        id: '3',
        dependsOn: ['1', '2'],
        fields: expect.arrayContaining([{ label: 'Needs', before: '', after: '"Make a link"' }]),
      },
      {
        kind: 'changed',
        fields: [
          { label: 'Why It Matters', after: 'Fairness.' },
          { label: 'Size', before: 'small', after: 'large' },
        ],
      },
      { id: '5', kind: 'moved', before: { id: '3.2.1' }, after: { id: '3.1.3', parent: 'A running tab' } },
      { kind: 'removed', title: 'Paying back', reason: 'Banks do this.', dependsOn: ['5'] },
      { id: 'checks', kind: 'changed' },
    ]);
    expect(review.commands.map(({ command }) => command)).toEqual(['npm run links', 'npm run lint']);
    expect(review.alreadyDone).toHaveLength(5);
  });

  test('is approved in one save without what was unticked, and undone in another', async () => {
    const folder = Folder.scratch().withSample().withHistory();
    const files = folder.write({ 'mine.txt': 'unsaved' }).contents();
    const { id } = await propose(folder, REVISION);
    const outcome = awaitOutcome(folder.root, id, new AbortController().signal);
    const shown = reviewProposal(folder.root, id, ['2', 'checks']);
    expect([shown.leftOut, shown.commands]).toEqual([['2', 'checks', '3'], []]);
    await approveProposal(folder.root, id, ['2', 'checks']);

    expect(shapeOf(planOf(folder))).toEqual(shapeOf(assemblePlan(JSON.parse(JSON.stringify(shown.plan)))));
    expect(findItem(planOf(folder), '2.3')).toMatchObject({ title: 'Sharing', tasks: [] });
    expect(new Project(folder.root).config.checks).toEqual(['npm test']);
    expect([folder.saves, folder.unsaved]).toEqual([['Plan: New course', 'Start'], ['?? mine.txt']]);
    expect(await outcome).toMatchObject({
      state: 'approved',
      text: expect.stringContaining('"Open a link" (not added)'),
    });
    await expect(approveProposal(folder.root, id)).rejects.toThrow('already been approved');

    await undoApproval(folder.root);
    expect(folder.contents()).toEqual(files);
    expect([folder.saves[0], folder.unsaved]).toEqual(['Undo plan: New course', ['?? mine.txt']]);
  });

  test('stands when its save is turned down, and says so', async () => {
    const folder = Folder.scratch().withSample().withHistory();
    folder.hook('pre-commit', 'exit 1');
    const { notes } = await approveProposal(folder.root, (await propose(folder, REVISION)).id);
    expect(notes[0].message).toContain('will go into the next save');
    expect(needsOfTitle(folder, 'Open a link')).toEqual(['Make a link']);
  });

  test('still means the same tasks after the plan was renumbered and built on', async () => {
    const folder = Folder.scratch().withSample();
    const { id } = await propose(folder, REVISION);
    await editPlan(folder.root, [
      { op: 'move', item: '3', before: '2' },
      { op: 'move', item: '2.1.2', before: '2.1.1' },
    ]);
    await markTask(folder.root, '1.2.3', true);
    await approveProposal(folder.root, id);
    expect(findItem(planOf(folder), '3.1.1')).toMatchObject({
      title: 'Split in proportion',
      source: { size: 'large' },
    });
    expect(planOf(folder).steps.map(({ title }) => title)).not.toContain('Paying back');
  });

  const edited =
    (...edits: PlanEdit[]) =>
    (folder: Folder) =>
      editPlan(folder.root, edits);
  test.for<[string, string, (folder: Folder) => unknown]>([
    ['4', 'edited', edited({ op: 'change', item: '2.1.2', size: 'medium' })],
    ['4', 'moved or removed', edited({ op: 'remove', item: '2.1.2' })],
    ['4', 'finished', (folder) => markTask(folder.root, '2.1.2', true)],
    ['4', 'being built', (folder) => claimTask(folder, '2.1.2')],
    ['6', 'edited', edited({ op: 'add', kind: 'task', parent: '3.2', title: 'Mine' })],
    ['1', 'added', edited({ op: 'add', kind: 'step', parent: '2', title: 'Sharing' })],
    ['checks', 'edited', (folder) => folder.write({ '.director/config.json': '{"checks":["make"]}' })],
  ])('is refused once the subject of change %s is %s, until that is left out', async ([change, reason, meanwhile]) => {
    const folder = Folder.scratch().withSample();
    const { id } = await propose(folder, REVISION);
    await meanwhile(folder);
    const files = folder.contents();
    const conflicts = reviewProposal(folder.root, id).changes.filter(({ conflict }) => conflict);
    expect(conflicts).toMatchObject([{ id: change, conflict: expect.stringContaining(reason) }]);
    await expect(approveProposal(folder.root, id)).rejects.toThrow('The plan has changed since this was proposed');
    expect(folder.contents()).toEqual(files);
    expect((await approveProposal(folder.root, id, [change])).message).toMatch(/^Approved "New course", without/);
  });
});

describe('the proposer', () => {
  const add = (fields: object) => ({ op: 'add', kind: 'task', parent: '2.1', ...task('New'), ...fields });
  test.for<[string, object]>([
    ['is finished', { edits: [{ op: 'change', item: '1.1.1', why: 'x' }] }],
    ['is being built', { edits: [{ op: 'remove', item: '1.2.3', reason: 'x' }] }],
    ['would wait for each other', { edits: [add({ ref: 'a', needs: ['b'] }), add({ ref: 'b', needs: ['a'] })] }],
    ['"New" cannot need "9.9"', { edits: [add({ needs: ['9.9'] })] }],
    ['lacks why and doneWhen', { edits: [add({ why: undefined, doneWhen: [] })] }],
    ['needs a "reason"', { edits: [{ op: 'remove', item: '3' }] }],
    ['unsafe title', { edits: [add({ title: '../../outside' })] }],
    ['outside the project', { edits: [add({ touches: ['/etc/*'] })] }],
    ['one line of visible text', { edits: [], checks: ['npm test\nnpm publish'] }],
    ['already names something else', { edits: [add({ ref: '2.1' })] }],
    ['Only passing checks or the user', { edits: [add({ done: true })] }],
    ['An import cannot set commands', { workflow: 'import', edits: [add({ checks: ['make'] })] }],
    ['edits[0]: There is no field "slug"', { edits: [add({ slug: 'x' })] }],
    ['holds no change', { edits: [] }],
  ])('is told: %s', async ([message, given]) => {
    const folder = Folder.scratch().withSample();
    await claimTask(folder, '1.2.3');
    await expect(submitProposal(folder.root, { title: 'T', workflow: 'pivot', ...given } as Proposal)).rejects.toThrow(
      message,
    );
    expect(waitingProposals(folder.root)).toEqual([]);
  });

  test('can try an import of bare, finished records without leaving a trace', () => {
    const folder = Folder.scratch().withSample();
    const edits: PlanEdit[] = [{ op: 'add', kind: 'task', parent: '3.1', title: 'Old', done: true, source: 'bd-1' }];
    const review = previewProposal(folder.root, { title: 'Import', workflow: 'import', edits });
    expect(review.changes[0].fields.map(({ label, after }) => `${label}: ${after}`)).toEqual([
      'Source: bd-1',
      'Done: yes',
    ]);
    expect(folder.has('.director/.local')).toBe(false);
  });

  test('learns of a comment or a refusal, even after giving up waiting', async () => {
    const folder = Folder.scratch().withSample();
    const [first, second] = [await propose(folder, REVISION), await propose(folder, REVISION)];
    await expect(awaitOutcome(folder.root, first.id, AbortSignal.timeout(20))).rejects.toThrow(/abort/);
    await expect(sendBack(folder.root, first.id, ' ')).rejects.toThrow('The comment is empty');
    await sendBack(folder.root, first.id, 'Keep paying back.');
    await discardProposal(folder.root, second.id);
    const outcomes = await Promise.all(
      [first, second].map(({ id }) => awaitOutcome(folder.root, id, new AbortController().signal)),
    );
    expect(outcomes).toMatchObject([
      { state: 'sent-back', text: expect.stringContaining('Keep paying back.') },
      { state: 'discarded' },
    ]);
    expect(waitingProposals(folder.root)).toEqual([]);
  });

  test('cannot approve, and a proposal that is damaged or came with a copy does not count', async () => {
    const folder = Folder.scratch().withSample();
    const { id } = await propose(folder, REVISION);
    vi.stubEnv(RUN_VARIABLE, 'abc');
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(approveProposal(folder.root, id)).rejects.toThrow('Only the user can approve');

    const file = `.director/.local/proposals/${id}.json`;
    expect(
      waitingProposals(
        Folder.scratch()
          .withSample()
          .write({ [file]: folder.read(file) }).root,
      ),
    ).toEqual([]);
    expect(
      waitingProposals(folder.write({ [file]: folder.read(file).replace('"op":"move"', '"op":"run"') }).root),
    ).toEqual([]);
  });
});

test('no accepted proposal changes a byte of finished work, it does what was shown, and undoing restores the plan', async () => {
  let accepted = 0;
  const holds = fc.asyncProperty(anyPlan, anyMoves, fc.nat(5), (files, moves, untick) =>
    inScratch(files, async (folder) => {
      const finished = finishedWork(folder);
      const proposal = {
        title: 'Any',
        workflow: 'pivot',
        edits: editsFor(planOf(folder), moves),
        overview: moves[0].text,
      };
      const review = await unlessRefused(submitProposal(folder.root, proposal));
      const unticked = review?.changes.slice(untick, untick + 1).map(({ id }) => id);
      const shown = review && reviewProposal(folder.root, review.id, unticked);
      if (shown && !shown.blocked) {
        accepted++;
        await approveProposal(folder.root, shown.id, unticked);
        expect(finishedWork(folder)).toEqual(finished);
        expect(shapeOf(planOf(folder))).toEqual(shapeOf(assemblePlan(shown.plan)));
        await undoApproval(folder.root);
      }
      expect(folder.contents()).toEqual(files);
    }),
  );
  await fc.assert(holds, { seed: 4, numRuns: 60, endOnFailure: true });
  expect(accepted).toBeGreaterThan(15);
}, 120_000);
