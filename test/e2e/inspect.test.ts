import axe from 'axe-core';
import { expect, test } from 'vitest';
import { DashboardPage } from '../support/dashboard';
import { useEditor } from '../support/editor';
import { BILL, builtSample, CHECKLIST, FIXED_TIP, review, TRIALS } from '../support/inspecting';
import { finish, write } from '../support/scripted-model';

const GONE = { state: 'hidden' } as const;
const { world, folder, open } = useEditor();

test('inspects, ticks the checklist, fixes a finding, and finds the results again after a reload', async () => {
  const sample = builtSample({ checks: ['test -f src/tip.js'] }, folder('tabsplit'));
  const tip = `${BILL}/tasks/03-add-tip`;
  sample.git('mv', `${tip}.done.md`, `${tip}.md`);
  const window = await open(sample);
  await window.treeItem('Up Next', 'Add a tip').waitFor();
  sample.git('mv', `${tip}.md`, `${tip}.done.md`);
  await window.notification('You finished the goal').getByRole('button', { name: 'Try It' }).waitFor();
  await window.runCommand('Notifications: Clear All Notifications');

  await window.runCommand('Director: Inspect');
  const dashboard = new DashboardPage(window);
  const { frame } = dashboard;
  await dashboard.card('Going well').getByText('"test -f src/tip.js" passes').waitFor();
  await dashboard.card('Needs attention').getByText('./rounding.js').waitFor();
  expect(await frame.getByRole('region').first().getAttribute('aria-label')).toBe('Going well');
  await window.screenshot('inspect-light');

  world.model.play(() => review(world.model.systemPrompt));
  await dashboard.button('Ask for a Review').click();
  const trial = (at: number) => frame.getByRole('group', { name: TRIALS[at]!.action });
  await dashboard.button('Pass', trial(0)).click();
  await dashboard.button('Fail', trial(1)).click();
  await trial(1).getByLabel('Note', { exact: true }).fill('It printed <b>nothing</b>');
  await window.page.keyboard.press('Enter');
  await expect.poll(() => sample.read(CHECKLIST)).toMatch(/\[x\] Run "npx.*\[!\] Run it.*Note: It printed <b>/s);
  await window.screenshot('inspect-checklist');
  const page = await dashboard.content();
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run('#app', { resultTypes: ['violations'] })`);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect.soft(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  await dashboard.button('Skip', trial(1)).click();
  await dashboard.card('Try it yourself').getByText('1 of 3 passed, 1 skipped').waitFor();

  await window.setTheme('dark');
  await window.runCommand('View: Toggle Problems');
  const problem = (text: string) => window.page.locator('.markers-panel .monaco-list-row').filter({ hasText: text });
  await problem('./rounding.js').waitFor();
  await frame.getByRole('heading', { level: 1 }).scrollIntoViewIfNeeded();
  await window.screenshot('inspect-dark');
  await problem('Nothing uses').dblclick();
  await window.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  const offer = (row: string) => window.page.locator(`.action-widget ${row}`, { hasText: 'Dismiss for Good: Nothing' });
  const pressUntil = async (key: string, row: string, timeout: number) => {
    const attempt = async () => {
      await window.page.keyboard.press(key);
      await offer(row).waitFor({ timeout });
      return true;
    };
    await expect.poll(attempt, { timeout: 90_000 }).toBe(true);
  };
  // VS Code drops the request while its JavaScript support is starting.
  await pressUntil('Control+Period', '.monaco-list-row', 10_000);
  await pressUntil('ArrowDown', '.monaco-list-row.focused', 500);
  await window.screenshot('inspect-quick-fix');
  await window.page.keyboard.press('Enter');
  await problem('Nothing uses').waitFor(GONE);
  await window.page.locator('.tabs-container .tab').filter({ hasText: 'Director' }).click();
  await window.runCommand('Notifications: Clear All Notifications');

  world.model.play(
    { tool: 'Read', input: { file_path: sample.path('src/tip.js') } },
    write(sample.path('src/tip.js'), FIXED_TIP),
    finish(),
  );
  await dashboard.button('Fix These').click();
  await dashboard.card('Going well').getByText('Done and saved').waitFor({ timeout: 120_000 });
  await problem('./rounding.js').waitFor(GONE);
  await dashboard.button('Cancel').waitFor(GONE);
  expect([sample.saves[0], sample.read('src/tip.js')]).toEqual([expect.stringMatching(/^\[quick\] Fix: /), FIXED_TIP]);

  await window.reload();
  await frame.getByText('Nothing needs attention.').waitFor();
  await dashboard.card('Try it yourself').getByText('1 of 3 passed, 1 skipped, out of date').waitFor();
  await dashboard.card("Claude's review").getByText('Bills are read and split').waitFor();
  const goal = window.treeItem('Gameplan', 'Split a bill evenly');
  if ((await goal.getAttribute('aria-expanded')) !== 'true') await goal.locator('.monaco-tl-twistie').click();
  await window.treeItem('Gameplan', 'out of date').waitFor();

  await window.runCommand('Director: Inspect a Goal, a Topic or Everything');
  await window.page.getByPlaceholder('What should be inspected?').waitFor();
  await window.pick('Everything');
  await frame.getByRole('heading', { name: 'Everything' }).waitFor();
});
