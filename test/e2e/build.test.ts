import { beforeAll, describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project';
import { runFile } from '../../src/project/runs/record';
import {
  batchProject,
  builds,
  DIAMONDS,
  expectBuiltInOrder,
  expectNothingLeft,
  gate,
  TASKS,
  tasksNeeding,
} from '../support/batches';
import { DashboardPage } from '../support/dashboard';
import { smallProject, STEP } from '../support/director';
import { useEditor } from '../support/editor';
import { hasSharedPlans, NO_SHARED_PLANS, type Folder } from '../support/folder';
import { taskText } from '../support/plans';
import { bash, finish, hang, say, use, write, type Reply } from '../support/scripted-model';
import type { Workbench } from '../support/workbench';

const click = (window: Workbench, toast: string, name: string) =>
  window.notification(toast).getByRole('button', { name }).click();
const withoutLogs = (files: Record<string, string>) => ({
  ...files,
  '.director/STATE.md': '',
  '.director/undo.log': '',
});

describe('the sample', () => {
  const { world, folder, open } = useEditor({ node: true });

  test('Build fails a check, is fixed and saved; Go Back restores the earlier state', async () => {
    const sample = folder('tabsplit').withSample().withHistory();
    const before = sample.contents();
    const tip = (sum: string) =>
      write(sample.path('src/tip.js'), `export const addTip = (cents, percent) => ${sum};\n`);
    const check = `import assert from 'node:assert';\nimport { addTip } from '../src/tip.js';\n\nassert.equal(addTip(999, 15), 1149);\n`;
    let release = (reply: Reply) => void reply;
    world.model.play(
      write(sample.path('test/tip.test.js'), check),
      tip('cents * (1 + percent / 100)'),
      finish(),
      () => new Promise((resolve) => (release = resolve)),
      finish('A tip can be added to any amount.'),
      say('Tips now work.'),
    );

    const window = await open(sample);
    await window.treeItem('Up Next', 'Add a tip to the bill').click();
    await window.codeLens('Unlocks').waitFor();
    await window.screenshot('ready');
    await window.clickCodeLens('Build', window.page.locator('.xterm-rows'));
    await window.statusBar('Fixing: Add a tip').waitFor();
    await expect.poll(() => world.model.toolResults.at(-1)).toContain('The check "npm test" failed');
    await window.treeItem('Up Next', 'Building').waitFor();
    await window.screenshot('building');

    release(tip('cents + Math.round((cents * percent) / 100)'));
    await window.notification('"Add a tip to the bill" is done. Checks passed').waitFor();
    await expect.poll(() => window.terminalText()).toContain('Tips now work.');
    expect(await window.terminalText()).not.toMatch(/hook (error|problem)/i);
    await expect.poll(() => window.treeItem('Gameplan', 'Add a tip').getAttribute('aria-label')).toContain('Done');
    await window.codeLens('Reopen').waitFor();
    await window.screenshot('done');
    expect([sample.saves, sample.unsaved]).toEqual([['Add a tip to the bill', 'Start'], []]);
    expect(sample.read('.director/STATE.md')).toMatch(
      /Task 1\.2\.3, Add a tip to the bill -- [\d,]+ tokens \(~\$[\d.]+, estimated\)/,
    );

    await window.clickCodeLens('See changes', window.page.locator('.multiDiffEntry').filter({ hasText: 'Math.round' }));
    await window.setTheme('dark');
    await window.runCommand('Director: Go Back');
    await window.dialog().getByText('Go back to before "Add a tip to the bill"?').waitFor();
    await window.screenshot('go-back');
    await window.answer('Go Back');
    await window.notification('Went back').waitFor();
    await window.treeItem('Up Next', 'Add a tip to the bill').waitFor();
    expect([withoutLogs(sample.contents()), sample.unsaved]).toEqual([withoutLogs(before), []]);
  });
});

describe('with no Node on the PATH', () => {
  const { world, folder, open } = useEditor();

  test('a real plan is built and gone back from', async ({ skip }) => {
    skip(!hasSharedPlans, NO_SHARED_PLANS);
    const real = folder('half built').withSharedPlan('half-built');
    const config = real.read('.director/config.json').replace('{', '{ "checks": ["grep -q Install README.md"],');
    real.write({ '.director/config.json': config }).withHistory();
    const readme = (text: string) => write(real.path('README.md'), text);
    world.model.play(readme('# Plugin\n'), finish(), readme('# Plugin\n\n## Install\n'), finish());

    const window = await open(real);
    await window.treeItem('Up Next', 'Write README for dc-due-diligence').click();
    await window.codeLens('Preview brief').waitFor();
    await window.screenshot('real-plan');
    await window.clickCodeLens('Build', window.page.locator('.xterm-rows'));
    await window.notification('is done. Checks passed').waitFor();
    expect(world.model.conversation).toContain('failed with exit code 1');
    await expect
      .poll(() => window.treeItem('Gameplan', 'README for dc-due').getAttribute('aria-label'))
      .toContain('Done');
    expect([real.saves.length, real.unsaved]).toEqual([2, []]);

    await click(window, 'is done', 'Go Back');
    await window.answer('Go Back');
    await window.treeItem('Up Next', 'Write README for dc-due-diligence').waitFor();
    await window.notification('Went back').waitFor();
    const changed = real.git('diff', '--name-only', 'HEAD~2').split('\n');
    expect(changed.filter((file) => !/\/(STATE|GAMEPLAN|GOAL|STEP)\.md$/.test(file))).toEqual(['.director/undo.log']);
  });

  test('a build asks first, needs the user, outlives a reload, stops with its terminal and is continued', async () => {
    const project = smallProject({}, folder('small')).withHistory().write({ 'notes.txt': 'my edit' });
    world.model.play(write(project.path('greeting.txt'), 'hello'), bash('git tag asked'), hang);
    const window = await open(project);
    await window.runCommand('Director: Build Task...');
    await window.pick('Farewell');
    await window.dialog().getByText('"Farewell" needs "Greeting" first.').waitFor();
    await window.answer('Build Anyway');
    await window.dialog().getByText('unsaved changes in 1 file').waitFor();
    await window.screenshot('unsaved');
    await window.answer('Set Them Aside');

    await window.statusBar('Needs you: Farewell').waitFor();
    await expect.poll(() => window.terminalText()).toContain('git tag asked');
    expect(project.read('notes.txt')).not.toBe('my edit');
    await window.page.locator('.activitybar [aria-label*="1 thing for you"]').first().waitFor();
    await window.screenshot('needs-you');

    await window.reload();
    await window.statusBar('Needs you: Farewell').click();
    await expect.poll(() => window.terminalText()).toContain('git tag asked');
    await window.runCommand('Terminal: Kill the Active Terminal Instance');
    await window.notification('is not done yet, and its work is kept').waitFor();
    await window.screenshot('stopped');
    expect([project.read('greeting.txt'), project.read('notes.txt'), project.saves]).toEqual([
      'hello',
      'my edit',
      ['Start'],
    ]);

    const editStep = async () => {
      await window.openFile(`${STEP}/STEP.md`);
      await window.page.keyboard.press('Control+End');
      await window.page.keyboard.insertText('My own note');
      await window.runCommand('File: Save');
      // The editor tells Director of a save a moment after the file is written.
      const [run] = new Project(project.root).runs;
      const remembered = () => JSON.parse(project.read(runFile(run.id, 'books.json')))[`${STEP}/STEP.md`];
      await expect.poll(() => atob(remembered())).toContain('My own note');
      return finish();
    };
    world.model.play(editStep);
    await click(window, 'is not done yet', 'Continue');
    await window.answer('Set Them Aside');
    await expect.poll(() => world.model.toolResults.at(-1), { timeout: 120_000 }).toContain('done and saved');
    await window.notification('"Farewell" is done').waitFor();
    expect(world.model.conversation).toContain('Please build the task');
    expect([project.saves, project.unsaved]).toEqual([['Farewell', 'Start'], [' M notes.txt']]);
    expect(project.read(`${STEP}/STEP.md`)).toContain('My own note');
  });

  describe('agents', () => {
    let project: Folder;
    let window: Workbench;
    let dashboard: DashboardPage;
    const agent = (title: string) => dashboard.frame.getByRole('article', { name: title });
    const errors = () => window.page.locator('.notification-toast .codicon-error');

    beforeAll(async () => {
      project = batchProject(tasksNeeding(DIAMONDS), {}, folder('twelve é')).withHistory();
      window = await open(project);
      dashboard = new DashboardPage(window);
    });

    test('three build twelve tasks, through a reload and a question', async () => {
      const reloaded = gate();
      world.model.playTasks((title) => {
        const [first, last] = builds(title) as Reply[];
        if (title === 'Trunk') return [use('ask_user', { question: 'Thick or thin?' }), say('Waiting.'), first, last];
        return [first, DIAMONDS.Trunk.includes(title) ? () => reloaded.opened.then(() => last) : last];
      });
      await window.runCommand('Director: Build Everything');
      await window.dialog().getByText('Build everything: 12 tasks, up to 3 at once?').waitFor();
      await window.answer('Start Building');

      const expectThreeAtWork = async () => {
        for (const title of DIAMONDS.Trunk) await agent(title).getByText(`Write ${title.toLowerCase()}.txt`).waitFor();
        await dashboard.card('Saved').getByText('Root').waitFor();
        await window.treeItem('Agents', 'Write birch.txt').waitFor();
        await window.statusBar('Agents are building · 1/12').waitFor();
      };
      await expectThreeAtWork();
      expect(await dashboard.card('Waiting').getByRole('button').first().innerText()).toMatch(/^Trunk\s+Needs "Ash"/);
      const time = agent('Ash').locator('time');
      await expect.poll(() => time.innerText()).not.toBe(await time.innerText());
      expect(await dashboard.barriers()).toEqual([]);
      await window.screenshot('agents');
      const [home] = (new Project(project.root).runs[0].worktree?.top ?? '').split('/.local/share');

      await window.reload();
      await expectThreeAtWork();
      reloaded.open();

      await window.notification('"Trunk" needs you. Thick or thin?').waitFor();
      await window.page.locator('.activitybar [aria-label*="1 task waiting for you"]').first().waitFor();
      await agent('Trunk').getByRole('textbox', { name: 'Your answer' }).fill('Thick');
      expect(await dashboard.barriers()).toEqual([]);
      await dashboard.button('Send').click();

      await window.notification('Finished everything: 12 tasks built and saved.').waitFor({ timeout: 180_000 });
      await dashboard.card('Progress').getByText('12 of 12 tasks done').waitFor();
      expect(world.model.heardBy('Trunk')).toContain('The user says: Thick');
      expectBuiltInOrder(project, DIAMONDS);
      expectNothingLeft(project, home);
    }, 480_000);

    test('one works in a terminal, which goes away when its changes are held for the user', async () => {
      const settings = { 'director.agents.inTerminals': true, 'director.agents.holdChanges': true };
      project
        .write({
          [`${TASKS}/13-oak.md`]: taskText({ title: 'Oak' }),
          '.vscode/settings.json': JSON.stringify(settings),
        })
        .commit('Plan an oak');
      const seen = gate();
      const [first, last] = builds('Oak') as Reply[];
      world.model.playTasks(() => [first, () => seen.opened.then(() => last)]);
      // VS Code can miss a settings folder that is made in one go.
      await window.reload();
      await window.treeItem('Up Next', 'Oak').waitFor();
      await window.runCommand('Director: Build Step...');
      await window.pick('Part 1');
      await window.dialog().getByText('Each agent has a terminal').waitFor();
      await window.answer('Start Building');

      await expect.poll(() => window.terminalText()).toContain('oak.txt');
      await dashboard.button('Show Terminal', agent('Oak')).waitFor();
      seen.open();
      await window.notification('The changes for "Oak" are ready').waitFor();
      await expect.poll(() => window.terminalText()).toBe('');
      expect([await errors().count(), project.has('oak.txt')]).toEqual([0, false]);

      await dashboard.button('Approve and Save').click();
      await dashboard.button('Clear').click();
      await window.pane('Agents').waitFor({ state: 'hidden' });
      expect([project.saves[0], project.read('oak.txt'), project.unsaved]).toEqual(['Oak', 'Oak\n', []]);
    });
  });
});
