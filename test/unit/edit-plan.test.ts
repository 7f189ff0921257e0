import fs from 'node:fs';
import { describe, expect, test, vi, onTestFinished } from 'vitest';
import { dropEdit } from '../../src/plan/edit/drop';
import type { PlanEdit } from '../../src/plan/edit/schema';
import { slugFrom } from '../../src/plan/edit/slug';
import { whereIsNow } from '../../src/plan/edit/whereabouts';
import { findItem } from '../../src/plan/find';
import { RUN_VARIABLE } from '../../src/project/processes';
import { Project } from '../../src/project/project';
import { editPlan, undoEdit } from '../../src/workflows/edit-plan';
import { goBack } from '../../src/workflows/go-back';
import { markTask } from '../../src/workflows/mark';
import { setUp } from '../../src/workflows/set-up';
import type { User } from '../../src/workflows/user';
import { claimTask, finishedWork, needsOfTitle, planOf } from '../support/edits';
import { Folder } from '../support/folder';
import { planFiles, type StepSpec } from '../support/plans';

const STEP = '.director/goals/01-goal-1/01-part-1';
const PREVIOUS = 'Needs the previous task.';
const agreeing: User = {
  choose: async ({ choices }) => Object.keys(choices)[0] as never,
  enter: async () => undefined,
  tell() {},
};

const project = (...goals: StepSpec[][]) => Folder.scratch().write(planFiles(...goals));
const edit = (folder: Folder, ...edits: PlanEdit[]) => editPlan(folder.root, edits);
const textOf = (folder: Folder, id: string) => folder.read(findItem(planOf(folder), id).file);

async function expectRefusal(folder: Folder, one: PlanEdit, message: string | RegExp) {
  const files = folder.contents();
  await expect(edit(folder, { op: 'add', kind: 'goal', title: 'Would be fine' }, one)).rejects.toThrow(message);
  expect(folder.contents()).toEqual(files);
}

describe('adding and changing', () => {
  test('builds a plan from nothing, with the headings and lists of the format', async () => {
    const folder = Folder.scratch();
    await setUp(folder.root);
    const { keys } = await edit(
      folder,
      { op: 'add', kind: 'goal', ref: 'g', title: 'People can pay', description: 'Cards work. Nothing else does.' },
      {
        op: 'add',
        kind: 'step',
        ref: 's',
        parent: 'g',
        title: 'Checkout',
        decisions: { deferred: ['Tax'], locked: ['Cards'] },
      },
      {
        op: 'add',
        kind: 'task',
        parent: 's',
        title: 'Send a receipt',
        size: 'small',
        doneWhen: ['It arrives'],
        needs: ['form'],
      },
      { op: 'add', kind: 'task', parent: 's', ref: 'form', title: 'Show the form' },
    );
    expect(keys.at(-1)).toBe('.director/goals/01-people-pay/01-checkout/tasks/02-show-form');
    expect(new Project(folder.root).problems).toEqual([]);
    expect(folder.read('.director/GAMEPLAN.md')).toContain('## Goals\n\n1. **Goal 1: People can pay** -- Cards work\n');
    expect(textOf(folder, '1')).toBe(
      '# Goal 1: People can pay\n\n## What Success Looks Like\n\nCards work. Nothing else does.\n\n## Steps\n\n1. **Step 1: Checkout**\n\n## Status\n\n**Progress:** Not started\n**Steps complete:** 0 of 1\n',
    );
    expect(textOf(folder, '1.1')).toBe(
      '---\nneeds: []\n---\n\n# Step 1: Checkout\n\n## What This Delivers\n\n## Tasks\n\n- [ ] Task 1: Send a receipt\n- [ ] Task 2: Show the form\n\n## Needs First\n\nNothing -- this can start right away.\n\n## Decisions\n\n### Locked\n\n- Cards\n\n### Deferred\n\n- Tax\n',
    );
    expect(textOf(folder, '1.1.1')).toBe(
      '---\nneeds:\n  - people-pay/checkout/show-form\n---\n\n# Task: Send a receipt\n\n## What To Do\n\n## Why It Matters\n\n## Size\n\n**Estimate:** small\n\n## Done When\n\n- [ ] It arrives\n\n## Needs First\n\nNeeds "Show the form" first.\n',
    );
  });

  test("takes the plugin's placeholders out of the gameplan", async () => {
    const placeholder = '# Gameplan\n\n> This file will be populated later\n\n## Goals\n\n_No goals defined yet._\n';
    const folder = Folder.scratch().write({ '.director/GAMEPLAN.md': placeholder });
    await edit(folder, { op: 'add', kind: 'goal', title: 'First' });
    expect(folder.read('.director/GAMEPLAN.md')).toBe('# Gameplan\n\n## Goals\n\n1. **Goal 1: First**\n');
  });

  test('changes only the lines it means to, in the encoding that the file has', async () => {
    const text = (size: string, title: string, front: string) =>
      `\uFEFF---\r\n# mine\r\nowner: Zoë\r\n${front}---\r\n# Task: ${title}\r\n\r\n## size:\r\n${size}, I think.\r\n\r\n## Notes\r\n\r\nKeep  me.  \r\n`;
    const file = `${STEP}/tasks/01-a.md`;
    const folder = project([{ tasks: ['A'] }]).write({
      [file]: Buffer.from(text('Medium', 'A', 'labels:\r\n- x\r\n'), 'utf16le'),
    });
    await edit(folder, { op: 'change', item: '1.1.1', size: 'large', title: '$& B', labels: [], priority: 0 });
    expect(fs.readFileSync(folder.path(file), 'utf16le')).toBe(text('large', '$& B', 'priority: 0\r\n'));
    expect(textOf(folder, '1.1')).toContain('- [ ] Task 1: $& B\n');
  });

  test('writes further sections and finished work, as an import does', async () => {
    const folder = project([{ tasks: ['A'] }]);
    await edit(
      folder,
      { op: 'change', item: '1.1.1', done: true },
      {
        op: 'add',
        kind: 'task',
        parent: '1.1',
        title: 'A',
        done: true,
        source: 'bd-1',
        sections: { Design: '## Size' },
      },
    );
    expect(planOf(folder).tasks.map(({ file }) => file)).toEqual([
      `${STEP}/tasks/01-a.done.md`,
      `${STEP}/tasks/02-a-2.done.md`,
    ]);
    expect(textOf(folder, '1.1.2')).toMatch(/source: bd-1\n[^]*## Design\n\n\\## Size\n$/);
  });

  test.for([
    ['Add the tip to a bill, then round it', 'add-tip-bill-then'],
    ['Crème brûlée für José', 'creme-brulee-fur-jose'],
    ['Страница входа', 'страница-входа'],
    ['ログイン画面', 'ログイン画面'],
    ['हिन्दी पृष्ठ', 'हिन्दी-पृष्ठ'],
    ['../../etc/passwd', 'etc-passwd'],
    ['🎉!', 'task'],
  ])('makes a slug of %s', ([title, slug]) => expect(slugFrom(title, 'task')).toBe(slug));

  test('says so when nothing changes, and writes nothing', async () => {
    const folder = Folder.scratch().withSample();
    const files = folder.contents();
    const result = await edit(folder, { op: 'change', item: '2.1.2', size: 'small' }, { op: 'move', item: '3' });
    expect(result).toMatchObject({ message: 'The gameplan is already like that.', undo: undefined });
    expect(folder.contents()).toEqual(files);
  });
});

describe('rearranging', () => {
  test('renumbers titles and every list, and notes travel with their entries', async () => {
    const folder = Folder.scratch().withSample();
    await edit(
      folder,
      { op: 'move', item: '3', before: '2' },
      { op: 'move', item: '2.2', before: '2.1' },
      { op: 'change', item: '2.2', title: 'Receipts' },
      { op: 'remove', item: '2.2.1' },
    );
    expect(folder.read('.director/GAMEPLAN.md')).toContain(
      '2. **Goal 2: Settle up over time** -- A running tab, cleared in a few payments\n3. **Goal 3: Pay for what you ordered** -- Shares follow who had what\n',
    );
    expect(textOf(folder, '3')).toMatch(
      /^# Goal 3: Pay[^]*\n1\. \*\*Step 1: Receipts\*\* -- Show each.*\n2\. \*\*Step 2: Who had what\*\* -- Tie/,
    );
    expect(folder.read('.director/STATE.md')).toContain(
      '\n\n### Goal 3: Pay for what you ordered\n\n- Step 1: Receipts (0/1 tasks done)\n  - [ ] Task 1: Add a tip option\n- Step 2: Who had what (0/3 tasks done)\n  - [ ] Task 1: Put names on items\n',
    );
  });

  test('takes along every other file of a step, whatever its size, and leaves no folder behind', async () => {
    const video = Buffer.alloc(6 * 1024 * 1024, 7);
    const folder = project([{ tasks: ['A'] }, { tasks: ['B'] }]);
    folder.write({ [`${STEP}/demo/video.bin`]: video, [`${STEP}/.hidden`]: 'x', [`${STEP}/tasks/notes.txt`]: 'y' });
    fs.mkdirSync(folder.path(`${STEP}/empty`));
    fs.symlinkSync('demo', folder.path(`${STEP}/link`));
    await edit(folder, { op: 'move', item: '1.1' });
    const moved = STEP.replace('01-part', '02-part');
    expect(folder.has(STEP)).toBe(false);
    expect(fs.readFileSync(folder.path(`${moved}/link/video.bin`)).equals(video)).toBe(true);
    expect(folder.read(`${moved}/.hidden`) + folder.read(`${moved}/tasks/notes.txt`)).toBe('xy');

    await edit(folder, { op: 'remove', item: '1.2' });
    expect(folder.has(moved)).toBe(false);
    await undoEdit(folder.root);
    await undoEdit(folder.root);
    expect(fs.readFileSync(folder.path(`${STEP}/link/video.bin`)).equals(video)).toBe(true);
  });

  test('pins and rewords only what would be misread, keeping the rest of the sentence', async () => {
    const folder = project([
      {
        tasks: [
          'A',
          { title: 'B', needs: 'Needs the form from the previous task, so it can be sent.' },
          { title: 'C', needs: PREVIOUS },
        ],
      },
    ]);
    const untouched = textOf(folder, '1.1.3');
    await edit(folder, { op: 'add', kind: 'task', title: 'Between', after: '1.1.1' });
    expect(textOf(folder, '1.1.3')).toMatch(
      /^---\nneeds:\n {2}- goal-1\/part-1\/a\n---\n[^]*Needs the form from "A", so it can be sent\.\n$/,
    );
    expect(textOf(folder, '1.1.4')).toBe(untouched);
    await edit(folder, { op: 'change', item: '1.1.1', title: 'Form' });
    expect(textOf(folder, '1.1.3')).toContain('from "Form", so');
  });

  test('prose that was only a mention becomes a sentence', async () => {
    const folder = project([{ tasks: ['A'] }, { needs: 'Step 1.', tasks: ['B'] }]);
    await edit(folder, { op: 'move', item: '1.1' });
    expect(textOf(folder, '1.1')).toContain('## Needs First\n\nNeeds the step "Part 1".\n');
  });

  test('a task that moves keeps what its old step needed, and pins on it follow', async () => {
    const folder = project([
      { tasks: ['A'] },
      { needs: 'Step 1.', tasks: ['B', { title: 'C', front: 'needs: [goal-1/part-2/b]' }] },
      { tasks: ['B'] },
    ]);
    await edit(folder, { op: 'change', item: '1.2.1', title: 'Mover' }, { op: 'move', item: '1.2.1', parent: '1.3' });
    expect(needsOfTitle(folder, 'Mover')).toEqual(['Part 1']);
    expect(textOf(folder, '1.2.1')).toContain('  - goal-1/part-3/b-2\n');
  });

  test('whoever needed something removed still waits for what that needed', async () => {
    const folder = project([
      { tasks: ['A', { title: 'B', needs: PREVIOUS }, 'Other', { title: 'C', needs: 'Task 2.' }] },
    ]);
    await edit(folder, { op: 'remove', item: '1.1.2' });
    expect(needsOfTitle(folder, 'C')).toEqual(['A']);
    expect(textOf(folder, '1.1.3')).toContain('Needs "A" first.');
  });

  test('the step remembers what a finished task needed, until it is open again', async () => {
    const folder = project([{ tasks: [{ title: 'A', done: true }, { title: 'B', needs: PREVIOUS, done: true }, 'C'] }]);
    const finished = finishedWork(folder);
    await edit(folder, { op: 'move', item: '1.1.3', before: '1.1.2' });
    expect(finishedWork(folder)).toEqual(finished);
    expect(textOf(folder, '1.1')).toContain('task_needs:\n  b: [goal-1/part-1/a]\n');

    await markTask(folder.root, '1.1.3', false);
    expect(needsOfTitle(folder, 'B')).toEqual(['A']);
    await edit(folder, { op: 'change', item: '1.1.2', size: 'large' });
    expect(textOf(folder, '1.1')).toMatch(/^# Step 1/);
    expect(textOf(folder, '1.1.3')).toMatch(/- goal-1\/part-1\/a\n[^]*Needs "A" first/);
  });

  test('going back and bringing back find a task that was renumbered, renamed and moved', async () => {
    const folder = project([{ tasks: ['A', 'B'] }, { tasks: ['C'] }]).withHistory();
    await markTask(folder.root, '1.1.1', true);
    await edit(
      folder,
      { op: 'add', kind: 'goal', title: 'Earlier', before: '1' },
      { op: 'change', item: '1.1', title: 'Renamed' },
    );
    await goBack(folder.root, agreeing, 'back');
    expect(planOf(folder).tasks.filter(({ done }) => done)).toEqual([]);
    await edit(folder, { op: 'change', item: '2.1.1', title: 'Moved' }, { op: 'move', item: '2.1.1', parent: '2.2' });
    await edit(
      folder,
      { op: 'add', kind: 'task', parent: '2.1', title: 'A' },
      { op: 'move', item: '2.2', parent: '1' },
    );
    await goBack(folder.root, agreeing, 'forward');
    expect(planOf(folder).tasks.filter(({ done }) => done)).toMatchObject([{ title: 'Moved', id: '1.1.2' }]);
  });

  test('a file can be followed to its new place, and back', async () => {
    const folder = project([{ tasks: ['A'] }, { tasks: ['B'] }]);
    await edit(folder, { op: 'move', item: '1.1.1', parent: '1.2' }, { op: 'move', item: '1.1' });
    const [moved, file] = [planOf(folder), '.director/goals/01-goal-1/01-part-2/tasks/02-a.md'];
    expect(whereIsNow(moved, `${STEP}/tasks/01-a.md`, undefined)).toBe(file);
    expect(whereIsNow(moved, `${STEP}/RESEARCH.md`, undefined)).toBe('.director/goals/01-goal-1/02-part-1/RESEARCH.md');
    await undoEdit(folder.root);
    expect(whereIsNow(planOf(folder), file, moved)).toBe(`${STEP}/tasks/01-a.md`);
  });

  test('a drop takes the place of a peer, or goes last into a parent', () => {
    const plan = planOf(project([{ tasks: ['A', 'B'] }, { tasks: ['C'] }]));
    const drop = (id: string, onto: string) => dropEdit(plan, findItem(plan, id), findItem(plan, onto));
    expect(drop('1.1.1', '1.1.2')).toMatchObject({ after: `${STEP}/tasks/02-b` });
    expect(drop('1.2.1', '1.1.2')).toMatchObject({ before: `${STEP}/tasks/02-b` });
    expect(drop('1.2.1', '1.1')).toMatchObject({ parent: STEP });
    expect(drop('1.2', '1.1.1')).toMatchObject({ before: STEP });
    expect(drop('1.1', '1.1.1')).toBeUndefined();
    expect(() => drop('1.1.1', '1')).toThrow('A task goes into a step.');
  });
});

describe('needs', () => {
  test('can be pinned as guessed, added and removed', async () => {
    const folder = project([{ tasks: ['A', 'B', { title: 'C', needs: 'Something vague.' }] }]);
    await edit(folder, { op: 'set-needs', item: '1.1.3' });
    expect(textOf(folder, '1.1.3')).toMatch(/part-1\/a\n.*part-1\/b\n[^]*Something vague\./);
    await edit(
      folder,
      { op: 'remove-need', item: '1.1.3', need: '1.1.1' },
      { op: 'add-need', item: '1.1.1', need: '1.1.3' },
    );
    expect([needsOfTitle(folder, 'C'), needsOfTitle(folder, 'A')]).toEqual([['B'], ['C']]);
    expect(textOf(folder, '1.1.3')).toContain('Needs "B" first.');
  });

  test('a cycle or a stray pin that is already there neither blocks edits nor is lost', async () => {
    const folder = project([
      {
        tasks: [
          { title: 'A', needs: 'Task 2.' },
          { title: 'B', front: 'needs: [goal-1/part-1/a, lost]' },
        ],
      },
      { tasks: ['C'] },
    ]);
    await edit(folder, { op: 'move', item: '1.1.1', parent: '1.2' });
    expect(textOf(folder, '1.1.1')).toContain('  - goal-1/part-2/a\n  - lost\n');
    await edit(folder, { op: 'set-needs', item: '1.1.1', needs: [] });
    expect(planOf(folder).problems).toEqual([]);
  });
});

describe('refusals change nothing', () => {
  test.for<[PlanEdit, string]>([
    [{ op: 'add-need', item: '1.1.2', need: '1.2.1' }, '"B" and "C" would wait for each other'],
    [{ op: 'add-need', item: '1.1.2', need: '1.1' }, 'one is part of the other'],
    [{ op: 'add-need', item: '1.1.2', need: 'nowhere' }, '"B" cannot need "nowhere"'],
    [{ op: 'add-need', item: '2', need: '1' }, 'cannot have needs'],
    [{ op: 'remove-need', item: '1.2.1', need: '1.1' }, 'because the step "Part 2" does'],
    [{ op: 'change', item: '1.1.1', title: 'X' }, '"A" is finished'],
    [{ op: 'move', item: '1.1.1' }, '"A" is finished'],
    [{ op: 'remove', item: '1' }, '"A" in it is finished'],
    [{ op: 'move', item: '1.1', parent: '2' }, '"A" in it is finished'],
    [{ op: 'move', item: '1.1.2', parent: '2' }, 'has to be in a step'],
    [{ op: 'change', item: '1.2', size: 'small' }, 'A step has no "size"'],
    [{ op: 'change', item: '1.1.2', sections: { 'needs first': 'x' } }, 'cannot head a further section'],
    [{ op: 'change', item: '1.1.2', title: ' ' }, 'title: This must be text of 1 to 300 characters.'],
    [{ op: 'change', item: '2.1.1', title: 'X' }, 'needs a fix first'],
  ])('%j', async ([one, message]) => {
    const folder = project(
      [{ tasks: [{ title: 'A', done: true }, 'B'] }, { needs: 'Step 1.', tasks: ['C'] }],
      [{ tasks: [{ title: 'D', front: 'priority: high' }] }],
    );
    await expectRefusal(folder, one, message);
  });

  test('a task being built keeps its file and its number, while the plan around it changes', async () => {
    const folder = project([{ tasks: ['A', { title: 'B', needs: PREVIOUS }, 'C'] }]);
    const text = textOf(folder, '1.1.2');
    await claimTask(folder, '1.1.2');
    await expectRefusal(folder, { op: 'change', item: '1.1.2', size: 'large' }, '"B" is being built');
    await expectRefusal(folder, { op: 'add', kind: 'step', title: 'X', before: '1.1' }, 'would renumber "B"');
    await edit(folder, { op: 'move', item: '1.1.1' });
    expect(planOf(folder).tasks.map(({ id, title }) => `${id} ${title}`)).toEqual(['1.1.2 B', '1.1.3 C', '1.1.4 A']);
    expect([textOf(folder, '1.1.2'), needsOfTitle(folder, 'B')]).toEqual([text, ['A']]);
  });

  test('a task stays while changes of the user are set aside for it', async () => {
    const folder = project([{ tasks: ['A', 'B'] }]);
    await claimTask(folder, '1.1.2', { phase: 'stopped', aside: 'a'.repeat(40) });
    await edit(folder, { op: 'remove', item: '1.1.1' });
    await expectRefusal(folder, { op: 'remove', item: '1.1' }, 'set aside to build "B"');
  });

  test('a builder cannot edit the plan', async () => {
    vi.stubEnv(RUN_VARIABLE, 'abc');
    onTestFinished(() => void vi.unstubAllEnvs());
    await expectRefusal(project([{ tasks: ['A'] }]), { op: 'remove', item: '1.1.1' }, 'Only the user');
  });
});

describe('undoing', () => {
  test('keeps what was done elsewhere since, and corrects the books', async () => {
    const folder = Folder.scratch().withSample().write({ '.gitignore': '.director/\n' }).withHistory();
    const { undo } = await edit(folder, { op: 'remove', item: '3' });
    await markTask(folder.root, '1.2.3', true);
    await undoEdit(folder.root, undo);
    expect(planOf(folder).goals.map(({ progress }) => `${progress.done}/${progress.total}`)).toEqual([
      '6/6',
      '0/5',
      '0/4',
    ]);
    expect(folder.read('.director/GAMEPLAN.md')).toContain('3. **Goal 3: Settle up over time**');
    expect(folder.read('.director/STATE.md')).toMatch(/### Goal 3: Settle up[^]*Marked "Add a tip to the bill" done/);
    await expect(undoEdit(folder.root, undo)).rejects.toThrow('already been undone');
  });

  test('refuses to overwrite later work, and says where the removed file is', async () => {
    const folder = project([{ tasks: ['A', 'B'] }]);
    const text = textOf(folder, '1.1.1');
    await edit(folder, { op: 'remove', item: '1.1.1' });
    fs.appendFileSync(folder.path(`${STEP}/STEP.md`), '\nMine.\n');
    const files = folder.contents();
    const error = await undoEdit(folder.root).catch((thrown) => thrown);
    expect(error.message).toContain('STEP.md has changed since');
    expect(folder.contents()).toEqual(files);
    expect(Object.values(folder.contents(folder.path(error.details)))).toContain(text);
  });

  test('refuses to take away what something else has come to need', async () => {
    const folder = project([{ tasks: ['A'] }]);
    const { undo } = await edit(folder, { op: 'add', kind: 'goal', title: 'Later' });
    await edit(folder, { op: 'add-need', item: '1.1.1', need: '2' });
    await expect(undoEdit(folder.root, undo)).rejects.toThrow('later changes to the plan build on it');
  });
});
