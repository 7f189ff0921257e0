import { describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project';
import { runFile } from '../../src/project/runs/record';
import { smallProject, STEP } from '../support/director';
import { useEditor } from '../support/editor';
import { hasSharedPlans, NO_SHARED_PLANS } from '../support/folder';
import { bash, finish, hang, say, write, type Reply } from '../support/scripted-model';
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
});
