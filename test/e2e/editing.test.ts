import { expect, test, vi } from 'vitest';
import { findItem } from '../../src/plan/find';
import { setUp } from '../../src/workflows/set-up';
import { useEditor } from '../support/editor';
import { needsOfTitle, planOf } from '../support/edits';
import type { Folder } from '../support/folder';
import { planFiles } from '../support/plans';
import type { Workbench } from '../support/workbench';

const TASKS = '.director/goals/01-goal-1/01-part-1/tasks';

const { folder: project, open } = useEditor({ settings: { 'files.autoSave': 'off', 'window.menuStyle': 'custom' } });

const outline = (folder: Folder) =>
  planOf(folder)
    .tasks.map(({ id, title }) => `${id} ${title}`)
    .join(', ');
const row = (window: Workbench, text: string) => window.treeItem('Gameplan', text);

/** On disk and then in the tree, since a click on a row that is about to move lands on its neighbour. */
async function expectOutline(window: Workbench, folder: Folder, expected: string) {
  await expect.poll(() => outline(folder)).toBe(expected);
  const order = planOf(folder).steps.flatMap((step) => [step, ...step.tasks].map(({ title }) => title));
  const shown = () => window.pane('Gameplan').locator('.monaco-list-rows').evaluate(labelsFromTheTop);
  // The tasks of a closed step are not shown.
  await expect
    .poll(async () => {
      const labels = (await shown()).slice(1);
      return labels.join() === order.filter((title) => labels.includes(title)).join();
    })
    .toBe(true);
}

const labelsFromTheTop = (list: HTMLElement) =>
  [...list.querySelectorAll('.label-name')]
    .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
    .map((label) => label.textContent);

async function answer(window: Workbench, title: string, text: string) {
  await window.page.locator('.quick-input-title', { hasText: title }).waitFor();
  await window.type(text);
}

async function chooseInMenu(window: Workbench, text: string, label: string) {
  const entry = window.page.getByRole('menuitem', { name: label, exact: true });
  // A tab that follows its file, or a row being revealed, can close a menu that has only just opened.
  await vi.waitFor(
    async () => {
      await window.page.keyboard.press('Escape');
      await row(window, text).click({ button: 'right', timeout: 3000 });
      await window.page.waitForTimeout(500);
      await entry.hover({ timeout: 2000 });
    },
    { timeout: 30_000 },
  );
  await entry.click();
}

/** In small moves, as a hand does it: the drag begins with whatever row is under the pointer at the first one. */
async function drag(window: Workbench, text: string, onto: string) {
  const { mouse } = window.page;
  const pointAt = async (label: string) => {
    const box = (await row(window, label).boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    await mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 10 });
  };
  await pointAt(text);
  await mouse.down();
  await pointAt(onto);
  await mouse.up();
}

test('a plan is made from nothing, starting at the welcome button', async () => {
  const folder = project('empty');
  await setUp(folder.root);
  const window = await open(folder);
  const button = window.pane('Gameplan').locator('.welcome-view').getByRole('button', { name: 'Add Goal' });
  await button.waitFor();
  await window.screenshot('editing-welcome');
  await button.click();
  await answer(window, 'Add Goal', 'People can pay');
  await row(window, 'People can pay').waitFor();
  await chooseInMenu(window, 'People can pay', 'Add Step...');
  await answer(window, 'Add Step', 'Checkout');
  await row(window, 'Checkout').waitFor();
  await window.runCommand('Director: Add Task...');
  await answer(window, 'Add Task', 'Show $(bug) ## Done When');
  await row(window, 'Show $(bug) ## Done When').waitFor();
  expect(outline(folder)).toBe('1.1.1 Show $(bug) ## Done When');
  await window.notification('as 1.1.1').getByRole('button', { name: 'Describe It' }).click();
  await window.page.locator('.view-line', { hasText: /Why\sIt\sMatters/ }).waitFor();
});

test('tasks are renamed, resized, moved, dragged and removed, while open editors keep up', async () => {
  const folder = project('my café').write(
    planFiles([{ tasks: ['Alpha', { title: 'Beta', needs: 'The previous task.' }, 'Gamma'] }, { tasks: ['Delta'] }]),
  );
  const window = await open(folder);
  const tabs = () => window.page.locator('.tabs-container .tab .label-name').allTextContents();
  await window.openFile(`${TASKS}/02-beta.md`);
  await window.page.keyboard.press('Control+End');
  await window.page.keyboard.insertText('\n## Notes\n\nNot saved yet\n');
  await window.page.locator('.tab.dirty').waitFor();

  await chooseInMenu(window, 'Beta', 'Move Down');
  await expectOutline(window, folder, '1.1.1 Alpha, 1.1.2 Gamma, 1.1.3 Beta, 1.2.1 Delta');
  expect(folder.read(`${TASKS}/03-beta.md`)).toContain('Not saved yet');
  expect(needsOfTitle(folder, 'Beta')).toEqual(['Alpha']);
  await expect.poll(tabs).toEqual(['03-beta']);

  await chooseInMenu(window, 'Gamma', 'Rename...');
  await answer(window, 'Rename Task', 'Omega');
  await row(window, 'Omega').waitFor();
  await chooseInMenu(window, 'Omega', 'Change Size...');
  await window.pick('Large');
  await expect.poll(() => findItem(planOf(folder), '1.1.2').source.size).toBe('large');
  await row(window, 'large').click({ button: 'right' });
  await window.page.getByRole('menuitem', { name: 'Move Up' }).waitFor();
  await window.screenshot('editing-menu');
  await window.page.keyboard.press('Escape');

  await chooseInMenu(window, 'Omega', 'Move Up');
  await expectOutline(window, folder, '1.1.1 Omega, 1.1.2 Alpha, 1.1.3 Beta, 1.2.1 Delta');
  await window.runCommand('Director: Move...');
  await window.pick('Beta');
  await window.page.getByPlaceholder('to which step?').waitFor();
  await window.pick('Part 2');
  await window.pick('Before "Delta"');
  await expectOutline(window, folder, '1.1.1 Omega, 1.1.2 Alpha, 1.2.1 Beta, 1.2.2 Delta');
  await expect.poll(tabs).toEqual(['01-beta']);

  await row(window, 'Delta').waitFor();
  await window.screenshot('editing-before-drag');
  await drag(window, 'Omega', 'Part 2');
  const arranged = '1.1.1 Alpha, 1.2.1 Beta, 1.2.2 Delta, 1.2.3 Omega';
  await expectOutline(window, folder, arranged);

  await window.statusBar('Moved "Omega"').waitFor();
  await chooseInMenu(window, 'Part 1', 'Remove');
  await window.answer('Remove');
  await expectOutline(window, folder, '1.1.1 Beta, 1.1.2 Delta, 1.1.3 Omega');
  const undo = window.notification('Removed the step "Part 1"').getByRole('button', { name: 'Undo' });
  await undo.waitFor();
  await window.screenshot('editing-removed');
  await undo.click();
  await expectOutline(window, folder, arranged);
  await expect.poll(tabs).toEqual(['01-beta']);
  await window.page.locator('.monaco-editor[data-uri$="02-part-2/tasks/01-beta.md"]').waitFor();
  await window.runCommand('Director: Undo Gameplan Edit');
  await expectOutline(window, folder, '1.1.1 Omega, 1.1.2 Alpha, 1.2.1 Beta, 1.2.2 Delta');
});
