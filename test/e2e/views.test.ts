import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { GREETING, smallProject } from '../support/director';
import { useEditor } from '../support/editor';
import { runHostSuite } from '../support/host-suite';
import { planFiles, taskText } from '../support/plans';

const GONE = { state: 'hidden' } as const;

describe('the views', () => {
  const settings = { 'files.watcherExclude': { '**/.director/**': true }, 'director.claudePath': '/no/such/claude' };
  const { folder, open } = useEditor({ settings });

  test('lead on from an empty folder, and follow the disk whoever changes it', async () => {
    const project = folder('empty');
    const window = await open(project);
    await window.pane('Up Next').getByRole('button', { name: 'Set Up Project' }).waitFor();
    await window.screenshot('welcome');
    await window.pane('Up Next').getByRole('button', { name: 'Set Up Project' }).click();
    await window
      .pane('Up Next')
      .getByRole('button', { name: /Vision/ })
      .waitFor();
    await window.screenshot('set-up');

    const idea = '$(bug) [x](command:a) <b>as typed</b>';
    await window.page.keyboard.press('Control+k');
    await window.page.keyboard.press('Control+;');
    await window.type(idea);
    await window.treeItem('Ideas', idea).waitFor();

    project.write(planFiles([{ tasks: ['Greeting', { title: 'Farewell', needs: 'Task 1' }] }]));
    await window.treeItem('Gameplan', 'needs "Greeting" first').waitFor();
    project.write({ [`${GREETING}.md`]: taskText({ title: 'Hello $(bug)' }) });
    await window.treeItem('Up Next', 'Hello $(bug)').waitFor();
    expect(await window.statusBar('Next: Hello').locator('.codicon-bug').count()).toBe(0);

    const moved = `${GREETING.replace('01-goal-1', '02-moved')}.md`;
    fs.renameSync(project.path('.director/goals/01-goal-1'), project.path('.director/goals/02-moved'));
    await window.openFile(moved);
    await window.treeItem('Gameplan', 'Hello').and(window.page.locator('[aria-selected="true"]')).waitFor();
    project.write({ [moved]: '# Task: Clash\n\n<<<<<<< HEAD\n' });
    await window.treeItem('Up Next', '01-greeting.md:3').waitFor();
    await window.codeLens('Waiting').or(window.codeLens('Needs a fix')).waitFor();
    await window.screenshot('problem');

    fs.renameSync(project.path('.director'), project.path('away'));
    await window.pane('Up Next').getByRole('button', { name: 'Set Up Project' }).waitFor();
    fs.renameSync(project.path('away'), project.path('.director'));
    await window.treeItem('Ideas', idea).waitFor();
  });

  test('show each project of a workspace, and send each action to the right one', async () => {
    const [one, two] = [smallProject({}, folder('first')), smallProject({}, folder('second'))];
    two.write({ [`${GREETING}.md`]: taskText({ title: 'Second greeting' }) });
    const holder = folder('.').write({
      'both.code-workspace': JSON.stringify({ folders: [{ path: 'first' }, { path: 'second' }] }),
    });
    const window = await open(holder.path('both.code-workspace'));

    const row = window.treeItem('Up Next', 'Second greeting');
    await row.hover();
    await window.screenshot('multi-root');
    await row.getByRole('button', { name: 'Mark Done' }).click();
    await row.waitFor(GONE);
    expect([one.has(`${GREETING}.done.md`), two.has(`${GREETING}.done.md`)]).toEqual([false, true]);

    await window.runCommand('Director: Capture Idea');
    await window.pick('second');
    await window.page.getByPlaceholder('What came to mind').waitFor();
    await window.type('For the second');
    await expect.poll(() => [one.has('.director/IDEAS.md'), two.has('.director/IDEAS.md')]).toEqual([false, true]);

    await window.runCommand('Director: Go to Task...');
    await window.pick('Second greeting');
    await window.clickCodeLens('Reopen', window.codeLens('Preview brief'));
    await window.clickCodeLens(
      'Preview brief',
      window.page.locator('.view-line', { hasText: /You.are.building.one.task/ }),
    );
    expect(two.has(`${GREETING}.md`)).toBe(true);

    await window.openFile('.director/goals/01-goal-1/GOAL.md');
    await window.codeLens('0 of 3 tasks done').waitFor();
    await window.clickCodeLens('Build next: Greeting', window.notification('Claude Code is not at'));
    await window
      .notification('Claude Code is not at /no/such/claude')
      .getByRole('button', { name: 'Open Setting' })
      .waitFor();

    const front = 'needs: [../second:goal-1/part-1/greeting]';
    one.write({ [`${GREETING}.md`]: taskText({ title: 'Greeting', front }) });
    const waiting = window.treeItem('Gameplan', 'needs "Second greeting" in second first');
    await waiting.waitFor();
    fs.renameSync(two.path(`${GREETING}.md`), two.path(`${GREETING}.done.md`));
    await waiting.waitFor(GONE);
  });
});

describe('an untrusted folder', () => {
  const { folder, open } = useEditor({ trust: true, settings: {} });

  test('can be browsed, and runs nothing', async () => {
    const project = smallProject({}, folder('cloned')).withHistory();
    smallProject({}, folder('outside'));
    const front = 'needs: [../outside:goal-1]';
    project.write({ [`${GREETING.replace('01-greeting', '04-far')}.md`]: taskText({ title: 'Far', front }) });
    project.git('config', 'core.fsmonitor', 'touch ran');
    const window = await open(project);
    await window.treeItem('Up Next', 'outside this workspace').waitFor();
    await window.treeItem('Up Next', 'Greeting').click();
    await window.codeLens('Preview brief').waitFor();
    expect(await window.codeLens(/Build|Mark done/).count()).toBe(0);
    await window.clickCodeLens(
      'Preview brief',
      window.page.locator('.view-line', { hasText: /You.are.building.one.task/ }),
    );

    // A key can call a command that the palette hides.
    await window.runCommand('Preferences: Open Keyboard Shortcuts (JSON)');
    await window.page.locator('.monaco-editor[data-uri$="keybindings.json"]').click();
    await window.page.keyboard.press('Control+a');
    await window.page.keyboard.insertText('[{ "key": "f8", "command": "director.buildNext" }]');
    await window.runCommand('File: Save');
    await expect
      .poll(async () => (await window.page.keyboard.press('F8'), window.notification('Restricted Mode').count()), {
        interval: 1000,
      })
      .toBe(1);
    expect([project.has('ran'), project.has('.director/.local')]).toEqual([false, false]);
  });
});

test('the extension-host suite passes', async () => {
  const { exitCode, output } = await runHostSuite();
  expect(output).toMatch(/\d+ passing/);
  expect(exitCode, output).toBe(0);
});
