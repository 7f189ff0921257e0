import { beforeAll, expect, test } from 'vitest';
import type { PlanEdit } from '../../src/plan/edit/schema';
import { awaitOutcome, submitProposal } from '../../src/workflows/review/propose';
import { DashboardPage } from '../support/dashboard';
import { useEditor } from '../support/editor';
import type { Folder } from '../support/folder';
import { taskText } from '../support/plans';
import type { Workbench } from '../support/workbench';

const GONE = { state: 'hidden' } as const;
const BILL = '.director/goals/01-split-a-bill/02-first-real-bill/tasks';

const { folder, open } = useEditor();
let sample: Folder;
let window: Workbench;
let dashboard: DashboardPage;

beforeAll(async () => {
  sample = folder('tabsplit').withSample().withHistory();
  sample.git('mv', `${BILL}/03-add-tip.md`, `${BILL}/03-add-tip.done.md`);
  sample.write({ 'src/tip.js': 'export const addTip = 1;\n' }).commit('Tips, by the plugin');
  window = await open(sample);
  dashboard = await DashboardPage.open(window, 'Director: Resume');
});

const fileOf = (title: string) =>
  Object.entries(sample.contents()).find(([, text]) => text.includes(`# Task: ${title}\n`)) ?? ['', ''];

async function expectAccessible() {
  expect(await dashboard.barriers()).toEqual([]);
}

test('the overview says where things stand, and follows the disk', async () => {
  await dashboard.card('Here is where things stand').getByText('6 of 15 tasks done').waitFor();
  await dashboard.card('Next up').getByText('Put names on items').waitFor();
  await dashboard.card('Goals').getByRole('img', { name: '6 of 6 tasks done' }).waitFor();
  await dashboard
    .card('Progress over time')
    .getByRole('img', { name: /to 6 of 15 tasks done/ })
    .waitFor();
  expect(await dashboard.card('Open questions').getByRole('button').count()).toBe(2);

  const config = sample.read('.director/config.json');
  sample.write({ '.director/config.json': '{ "checks": 1 }' });
  await dashboard.card('Needs you').getByText('"checks" should be').waitFor();
  await expectAccessible();
  sample.write({ '.director/config.json': config });
  await dashboard.card('Needs you').waitFor(GONE);
});

test('the gameplan is searched and filtered, and selection follows between tree and dashboard', async () => {
  await dashboard.show('Gameplan');
  await dashboard.row('Total up each person').click();
  await dashboard.details.getByRole('heading', { name: 'Done When' }).waitFor();
  await window.treeItem('Gameplan', 'Total up each').and(window.page.locator('[aria-selected="true"]')).waitFor();
  await expectAccessible();
  await window.treeItem('Up Next', 'Split in proportion').click();
  await dashboard.details.getByRole('heading', { name: 'Split in proportion' }).waitFor();

  await dashboard.frame.getByRole('textbox').fill('RECEIPTS personal');
  await expect.poll(() => dashboard.frame.getByRole('treeitem').count()).toBe(3);
  await dashboard.button('Ready').click();
  await dashboard.button('Show Everything').click();
  await dashboard.button('Board').click();
  await dashboard.frame.getByRole('listbox', { name: 'Ready' }).getByRole('option').nth(1).waitFor();
  await expectAccessible();

  await dashboard.frame.getByRole('option', { name: /^Add a tip to the bill/ }).click();
  await dashboard.details.getByText('Finished work stays as it is').waitFor();
  expect(await dashboard.button('Rename').count()).toBe(0);
  await dashboard.details.getByRole('button', { name: /Tips, by the plugin/ }).click();
  await window.page.locator('.multiDiffEntry').filter({ hasText: 'addTip' }).waitFor();
  await window.runCommand('Director: Open Dashboard');
  await dashboard.button('Outline').click();
});

test('the plan is edited by keyboard, buttons and dragging', async () => {
  const { keyboard } = window.page;
  await dashboard.row('Put names on items').click();
  await keyboard.press('ArrowDown');
  await dashboard.details.getByRole('heading', { name: 'Split in proportion' }).waitFor();
  await keyboard.press('Alt+ArrowUp');
  await dashboard.row('2.1.1 Split in proportion').and(dashboard.frame.locator('[aria-selected="true"]')).waitFor();
  await keyboard.press('F2');
  await window.type('Share by weight');
  await dashboard.details.getByRole('heading', { name: 'Share by weight' }).waitFor();
  await dashboard.button('Resize').click();
  await window.pick('Large');
  await dashboard.row('Share by weight Ready large').waitFor();

  await dashboard.button('Add Task', dashboard.details).click();
  await window.type('Short-lived');
  await dashboard.row('2.1.2 Short-lived').dragTo(dashboard.row('Paying back'));
  await dashboard.row('3.2.3 Short-lived').click();
  await dashboard.button('Remove').click();
  await dashboard.row('Short-lived').waitFor(GONE);
  expect(fileOf('Short-lived')[0]).toBe('');
  await window.runCommand('Notifications: Clear All Notifications');
});

test('plan text cannot load, run or link to anything but the web', async () => {
  const hostile =
    '<img src=x onerror="document.title=1"> ![pic](https://example.com/a.png) [run](command:workbench.action.closeWindow) [web](https://example.com)';
  const file = `${BILL}/04-odd.md`;
  sample.write({ [file]: taskText({ title: '<b>Odd</b> $(bug)' }).replace('Make it.', `See ${hostile}`) });
  await dashboard.row('<b>Odd</b> $(bug)').click();
  await dashboard.details.getByText('<img src=x').waitFor();
  expect(await dashboard.details.locator('img, b').count()).toBe(0);
  expect(await dashboard.details.getByRole('link').allTextContents()).toEqual(['web']);
  await dashboard.button('Mark Done').click();
  await expect.poll(() => sample.has(file.replace('.md', '.done.md'))).toBe(true);
  await dashboard.button('Close Details').click();
});

test('the graph lights, draws and deletes needs, and refuses a cycle by name', async () => {
  const draw = async (from: string, to: string) => {
    await dashboard.box(from).locator('.source').hover();
    await window.page.mouse.down();
    await dashboard.box(to).hover();
    await dashboard.box(to).locator('.target').hover({ force: true });
    await window.page.mouse.up();
  };
  const [guessing, text] = fileOf('Record a payment');
  sample.write({ [guessing]: text.replace(/(## Needs First\n\n)[^]*/, '$1Once the accountant agrees.\n') });
  await dashboard.show('Graph');
  await dashboard.frame.locator('.edge-label', { hasText: 'Once the accountant agrees.' }).waitFor();
  expect(await dashboard.frame.locator('.react-flow__edge.guess').count()).toBe(1);

  await draw('Share by weight', 'Put names on items');
  await expect.poll(() => fileOf('Put names on items')[1]).toMatch(/^---[^]*who-had-what\/[^]*---/);
  await draw('Total up each person', 'Share by weight');
  await window.notification(/Share by weight.*Total up each person|Total up each person.*Share by weight/).waitFor();
  await window.runCommand('Notifications: Clear All Notifications');

  const edge = dashboard.frame.locator('[aria-label="Put names on items needs Share by weight"]');
  await edge.focus();
  await window.page.keyboard.press('Enter');
  await dashboard.button('Remove This Need').waitFor();
  await window.page.keyboard.press('Delete');
  await edge.waitFor({ state: 'detached' });

  await dashboard.box('Total up each person').click();
  await dashboard.box('Put names on items').locator('.needed').waitFor();
  await dashboard.box('Print personal receipts').locator('.unlocked').waitFor();
  await expectAccessible();
});

test('it comes back as it was after a reload', async () => {
  await dashboard.button('Fit to View').click();
  await dashboard.button('Collapse Who had what').click();
  await dashboard.button('Zoom In').click();
  const viewport = () => dashboard.frame.locator('.react-flow__viewport').getAttribute('style');
  // The editor stores a page's state a moment after it changes.
  await window.page.waitForTimeout(2000);
  const before = await viewport();
  await window.reload();
  await dashboard.details.getByRole('heading', { name: 'Total up each person' }).waitFor();
  await dashboard.button('Expand Who had what').waitFor();
  expect(await viewport()).toBe(before);
});

test('insights give their reasons, and the graph is exported', async () => {
  await dashboard.frame.getByRole('tab', { name: 'Graph' }).press('ArrowRight');
  await dashboard.card('Critical path').getByText('longest chain').waitFor();
  await expectAccessible();
  await dashboard.show('Graph');
  await dashboard.button('Export').click();
  await window.pick('Mermaid');
  await window.page.locator('.view-line', { hasText: 'flowchart' }).waitFor();
});

test('a proposal opens for review, is sent back, and is approved in part', async () => {
  const task = (title: string) =>
    ({
      op: 'add',
      kind: 'task',
      parent: '3.2',
      title,
      description: 'Do it.',
      why: 'Because.',
      size: 'small',
      doneWhen: ['A', 'B', 'C'],
      needs: [],
      touches: ['src/**'],
    }) satisfies PlanEdit;
  const propose = () =>
    submitProposal(sample.root, {
      title: 'Reminders',
      workflow: 'pivot',
      summary: 'Nudge people who **owe** money.',
      edits: [
        task('Send a reminder'),
        task('Snooze a reminder'),
        { op: 'change', item: '2.2.2', title: 'Ask for the tip' },
        { op: 'remove', item: '3.2.2', reason: 'Banks do this.' },
      ],
      checks: ['npm test', 'npm run lint'],
    });
  const first = await propose();
  await dashboard.card('Removed').getByText('Banks do this.').waitFor();
  await dashboard.card('Commands that Director would run').getByText('npm run lint').waitFor();
  await dashboard.box('Send a reminder').waitFor();
  await expectAccessible();
  await window.screenshot('review');
  await dashboard.frame.getByRole('textbox').fill('Fewer, please');
  await dashboard.button('Send Back').click();
  expect((await awaitOutcome(sample.root, first.id, AbortSignal.timeout(60_000))).text).toContain('Fewer, please');
  await dashboard.card('Next up').waitFor();

  await propose();
  await dashboard.frame.getByRole('checkbox', { name: 'Include Snooze a reminder' }).click();
  await dashboard.button('Approve 4 Changes').click();
  await dashboard.card('Next up').waitFor();
  expect(['Send a reminder', 'Snooze a reminder', 'Record a payment'].map((title) => fileOf(title)[0] !== '')).toEqual([
    true,
    false,
    false,
  ]);
});
