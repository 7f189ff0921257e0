import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { questionsIn, readVision } from '../../src/plan/overview/vision';
import { changePlan, setDone, updateBooks } from '../../src/project/change-plan';
import { newId } from '../../src/project/git/history';
import { openRepository } from '../../src/project/git/repository';
import { snapshot } from '../../src/project/git/trees';
import { Project } from '../../src/project/project';
import { markTask } from '../../src/workflows/mark';
import { readOverview } from '../../src/workflows/overview';
import { markVisit, readResume } from '../../src/workflows/resume';
import { prepareSave } from '../../src/workflows/save';
import { savesOf, taskChanges } from '../../src/workflows/task-changes';
import { GREETING, smallProject, STEP } from '../support/director';
import { Folder, hasSharedPlans, NO_SHARED_PLANS } from '../support/folder';
import { taskText } from '../support/plans';

const overview = (folder: Folder, withoutHistory = false) => readOverview(new Project(folder.root), { withoutHistory });
const rename = (folder: Folder, from: string, to: string) => fs.renameSync(folder.path(from), folder.path(to));
const noon = (date: string) => new Date(`${date}T12:00`).getTime();

function commitOn(folder: Folder, date: string, subject: string) {
  folder.git('add', '--all');
  folder.git('commit', '--date', new Date(noon(date)).toISOString(), '--message', subject);
}

function started(folder = smallProject()) {
  folder.withHistory().git('commit', '--amend', '--no-edit', '--date', new Date(noon('2026-03-01')).toISOString());
  return folder;
}

/** As the plugin finishes a task: the work and the renamed file in one commit, without trailers. */
function finishAsPlugin(folder: Folder, key: string, date: string, file: string) {
  rename(folder.write({ [file]: 'hello\n' }), `${key}.md`, `${key}.done.md`);
  commitOn(folder, date, `Add ${file}`);
}

/** The save that ends a build, without the builder. */
async function finishAsDirector(folder: Folder, at: number, tokens: number) {
  const repository = (await openRepository(folder.write({ [`built-${at}.txt`]: 'hello\n' }).root))!;
  const task = new Project(folder.root).plan.tasks[at];
  const usage = { tokens, dollars: 0.5, estimated: false };
  const words = { subject: task.title, cost: `${tokens} tokens ($0.50)` };
  const completion = prepareSave(repository, { id: newId(), kind: 'built', task }, words, {
    tree: await snapshot(repository),
  });
  await changePlan(
    folder.root,
    async (draft) => {
      setDone(draft, task, true);
      const cost = { label: `Task ${task.id}, ${task.title}`, usage, rate: 10 };
      await updateBooks(draft, { activity: `Built "${task.title}" -- It works.`, cost });
    },
    { completion },
  );
}

describe('from the files', () => {
  test('the sample', async () => {
    const found = await overview(Folder.scratch().withSample(), true);
    expect(found).toMatchObject({
      name: 'Tabsplit',
      vision: expect.stringMatching(/^Turns a shared bill.*machine\.$/),
    });
    expect(found.questions[0]).toEqual({
      text: 'Should one tab hold several currencies, for trips abroad?',
      file: '.director/VISION.md',
      line: 37,
    });
    expect(found.activity[0]).toMatchObject({
      date: '2026-03-04',
      text: 'Add the split command',
      task: expect.stringMatching(/02-split-command$/),
    });
    expect(found.progress.map(({ done }) => done)).toEqual([1, 2, 3, 4, 5, 5]);
    expect(found.costs).toBeUndefined();
  });

  test('a plan that the plugin wrote', async ({ skip }) => {
    skip(!hasSharedPlans, NO_SHARED_PLANS);
    const found = await overview(Folder.scratch().withSharedPlan('half-built'));
    expect(found.name).toBe('Shipfast');
    expect(found.questions.map(({ line }) => line)).toEqual([68, 69, 70]);
    expect(found.activity).toHaveLength(13);
    expect(found.costs).toMatchObject({ total: { tokens: 113_400, estimated: true }, unplaced: { tokens: 113_400 } });
  });

  test('hints are not a vision, and markers in code or behind a tick are not questions', () => {
    expect(readVision('# Vision\n\n## Project Name\n\n_What do you call it?_\n')).toEqual({});
    const text =
      'Use `[UNCLEAR]`.\n```\n[UNCLEAR] a\n```\n- [x] [UNCLEAR] b\n- **[UNCLEAR]** Which\n  colour?\n- Fonts [UNCLEAR: serif?]';
    expect(questionsIn('f', text).map((one) => [one.line, one.text])).toEqual([
      [6, 'Which colour?'],
      [8, 'Fonts serif?'],
    ]);
  });

  test("the plugin's costs go to goals and steps by title, whatever their numbers are now", async () => {
    const lines = [
      '**Total:** ~320K tokens (~$3.20)',
      '### Goal 7: Outcome 1',
      '~57,000 tokens ($0.86)',
      '- Step 9: Part 1 -- ~20000 tokens',
    ];
    const { costs } = await overview(
      smallProject().write({ '.director/STATE.md': `## Cost Summary\n\n${lines.join('\n')}\n` }),
    );
    expect(costs?.byKey).toEqual({
      '.director/goals/01-goal-1': { tokens: 57_000, dollars: 0.86, estimated: true },
      [STEP]: { tokens: 20_000, dollars: 0.2, estimated: true },
    });
    expect(costs?.unplaced?.tokens).toBe(263_000);
  });
});

describe('from the history', () => {
  test("the plugin's work keeps its date and its save through renumbering", async () => {
    const folder = started();
    finishAsPlugin(folder, GREETING, '2026-03-02', 'greeting.txt');
    const moved = STEP.replace('01-part', '04-part');
    rename(folder, STEP, moved);
    commitOn(folder.write({ [`${moved}/tasks/04-more.md`]: taskText({ title: 'More' }) }), '2026-03-05', 'Replan');
    rename(folder, `${moved}/tasks/01-greeting.done.md`, `${moved}/tasks/09-greeting.done.md`);

    const { progress, history } = await overview(folder);
    expect(progress.slice(0, -1)).toEqual([
      { at: noon('2026-03-01'), done: 0, total: 3 },
      { at: noon('2026-03-02'), done: 1, total: 3 },
      { at: noon('2026-03-05'), done: 1, total: 4 },
    ]);
    expect(history.finished).toEqual({ [`${moved}/tasks/09-greeting`]: noon('2026-03-02') });
    expect(history.written[`${moved}/tasks/02-farewell`]).toBe(noon('2026-03-01'));
    const [commit, parent] = folder.git('rev-parse', 'HEAD~', 'HEAD~2').split('\n');
    const files = [{ file: 'greeting.txt', status: 'added' }];
    expect(await savesOf(folder.root, '1.4.9')).toEqual([
      { commit, parent, subject: 'Add greeting.txt', date: noon('2026-03-02'), files },
    ]);
    expect(await taskChanges(folder.root, '1.4.9')).toMatchObject({ before: parent, after: commit, files });
    expect((await overview(folder, true)).progress).toEqual([]);
  });

  test('a task that was finished on a branch shows its own save, and none once that is reverted', async () => {
    const folder = started();
    folder.git('switch', '--create', 'side');
    finishAsPlugin(folder, GREETING, '2026-03-02', 'greeting.txt');
    folder.write({ 'other.txt': 'x' }).commit('Other work').git('switch', 'main');
    folder.git('merge', '--no-ff', '--no-edit', 'side');
    const saves = await savesOf(folder.root, '1.1.1');
    expect(saves).toMatchObject([{ subject: 'Add greeting.txt', files: [{ file: 'greeting.txt' }] }]);
    folder.git('revert', '--no-edit', saves[0].commit);
    expect(await savesOf(folder.root, '1.1.1')).toEqual([]);
  });

  test('a project in a folder of its repository, whose first save holds finished work', async () => {
    const top = Folder.scratch();
    const folder = smallProject({}, new Folder(top.path('apps/hello')));
    rename(folder, `${GREETING}.md`, `${GREETING}.done.md`);
    started(top);
    finishAsPlugin(folder, `${STEP}/tasks/03-colours`, '2026-03-03', 'colours.txt');
    expect(Object.keys((await overview(folder)).history.finished)).toEqual([`${STEP}/tasks/03-colours`]);
    await expect(taskChanges(folder.root, '1.1.1')).rejects.toThrow('No save');
    expect((await taskChanges(folder.root, '1.1.3')).files).toEqual([{ file: 'colours.txt', status: 'added' }]);
  });

  test.each([
    ['in the history', ''],
    ['ignored by git', '.director/\n'],
  ])("Director's builds give costs, dates and saves, with the plan %s", async (_, ignored) => {
    const folder = started(smallProject().write({ '.gitignore': ignored }));
    await finishAsDirector(folder, 0, 1000);
    await finishAsDirector(folder, 1, 2000);
    const moved = STEP.replace('01-part', '02-part');
    rename(folder, STEP, moved);

    const costs = {
      [moved]: { tokens: 3000, dollars: 1, estimated: false },
      [`${moved}/tasks/02-farewell`]: { tokens: 2000 },
    };
    expect((await overview(folder, true)).costs).toMatchObject({ byKey: costs, unplaced: undefined });
    const found = await overview(folder.write({ '.director/STATE.md': '' }));
    expect(found.costs).toMatchObject({ byKey: costs, total: { tokens: 3000 } });
    expect(found.progress.map(({ done }) => done).slice(-3)).toEqual([1, 2, 2]);
    expect(await savesOf(folder.root, '1.2.2')).toMatchObject([
      { subject: 'Farewell', files: [{ file: 'built-1.txt' }] },
    ]);
  });

  test('a broken history leaves the rest of the overview', async () => {
    const found = await overview(started().write({ '.git/config': '[broken' }));
    expect(found).toMatchObject({
      vision: 'Greets people.',
      historyProblem: { message: expect.stringContaining('history') },
    });
  });
});

describe('resume', () => {
  const inDays = (days: number) => new Date(Date.now() + days * 86_400_000);

  test('tells what others did since the last visit, and leaves out what Director did', async () => {
    const folder = started();
    await markVisit(new Project(folder.root), {}, inDays(-0.001));
    await markTask(folder.root, '1.1.3', true);
    finishAsPlugin(folder, GREETING, '2026-03-02', 'greeting.txt');
    folder.commit('session: update timestamps');
    folder.write({ 'notes.txt': 'edited', [`${STEP}/tasks/04-more.md`]: taskText({ title: 'More' }) });

    const resume = await readResume(new Project(folder.root), {}, inDays(3));
    expect(resume).toMatchObject({ afterBreak: true, greeting: 'Welcome back. You were last here 3 days ago.' });
    expect(resume.leftOff).toEqual([
      'Last: Marked "Colours" done.',
      '2 of 4 tasks done.',
      'Next up is "Farewell", in the step "Part 1".',
    ]);
    expect(resume.changes).toEqual([
      '1 task was finished: "Greeting".',
      '1 task was added: "More".',
      '1 save was made: "Add greeting.txt".',
      '1 file was changed: greeting.txt.',
      '1 file was edited but not saved to the history: notes.txt.',
    ]);

    await markVisit(new Project(folder.root));
    expect(await readResume(new Project(folder.root))).toMatchObject({ afterBreak: false, changes: [] });
    expect(folder.unsaved.join()).not.toContain('.local');
  });

  test('sees changes to the plan without git, and ignores a damaged mark', async () => {
    const folder = smallProject();
    await markVisit(new Project(folder.root));
    fs.rmSync(folder.path(`${STEP}/tasks/03-colours.md`));
    expect((await readResume(new Project(folder.root))).changes).toEqual(['1 task was removed: "Colours".']);
    folder.write({ '.director/.local/visit.json': '{"at":' });
    expect(await readResume(new Project(folder.root))).toMatchObject({ afterBreak: false, changes: [] });
  });
});
