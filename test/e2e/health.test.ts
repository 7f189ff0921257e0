import fs from 'node:fs';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import type { Folder } from '../support/folder';
import type { Workbench } from '../support/workbench';

const STEP = '.director/goals/02-fair-shares/01-who-had-what';
const TOTAL = `${STEP}/tasks/03-total-per-person.md`;
const WEIGHT = `${STEP}/tasks/02-split-by-weight.md`;

const vsCode = useEditor({ settings: { 'files.autoSave': 'off', 'editor.autoIndent': 'none' } });
let window: Workbench;
let folder: Folder;

beforeAll(async () => {
  folder = vsCode.folder('tabsplit').withSample().withHistory();
  window = await vsCode.open(folder);
  await window.openFile(TOTAL);
  await window.codeLens('Waiting').waitFor();
});
afterEach(() => window.runCommand('View: Revert and Close Editor'));

const editor = () => window.page.locator('.editor-group-container.active .monaco-editor').first();
const lines = async () => (await editor().locator('.view-line').allTextContents()).join('\n').replaceAll('\u00a0', ' ');
const problem = (text: string) => window.page.locator('.markers-panel .monaco-list-row').filter({ hasText: text });
const suggestion = (text: string) => window.page.locator('.suggest-widget .monaco-list-row').filter({ hasText: text });

async function press(...keys: string[]) {
  for (const key of keys) await window.page.keyboard.press(key);
}

async function goToEndOf(file: string, line: number) {
  await window.openFile(file);
  await editor().click();
  await press('Control+Home', ...Array<string>(line - 1).fill('ArrowDown'), 'End');
}

async function quickFix(title: string) {
  await press('Control+Period');
  await window.page.locator('.action-widget .monaco-list-row.focused', { hasText: title }).waitFor();
  await window.screenshot('health-quick-fix');
  await press('Enter');
}

test('a mistyped need is reported before it is saved, and a quick fix puts it right', async () => {
  const saved = folder.read(TOTAL);
  await window.runCommand('View: Toggle Problems');
  await goToEndOf(TOTAL, 4);
  await press('Backspace');
  await problem('split-by-weigh", which is not in the gameplan').waitFor();
  await quickFix('to "fair-shares/who-had-what/split-by-weight"');
  await problem('split-by-weigh').waitFor({ state: 'hidden' });
  expect(await lines()).toContain('- fair-shares/who-had-what/split-by-weight');
  expect(folder.read(TOTAL)).toBe(saved);
});

test('needs are completed from the plan, and lead to their files', async () => {
  await goToEndOf(TOTAL, 5);
  await press('Enter');
  await window.page.keyboard.type('  - ');
  await suggestion('1.2.2 Add the split command').waitFor();
  expect(await suggestion('Split in proportion').count()).toBe(0);
  await window.screenshot('needs-completion');
  await window.page.keyboard.type('readam');
  await suggestion('Read amounts as cents').and(window.page.locator('.focused')).waitFor();
  await press('Enter');
  await expect.poll(lines).toContain('  - split-a-bill/money-basics/read-amounts');
  await press('F12');
  await expect.poll(lines).toContain('# Task: Read amounts as cents');
  await window.openFile(TOTAL);
});

test('a snippet writes a task that lacks nothing', async () => {
  await goToEndOf(WEIGHT, 1);
  await press('Control+a');
  await window.page.keyboard.type('director-tas');
  await problem('no "Done When" section').waitFor();
  await press('Control+Space');
  await suggestion('director-task').waitFor();
  await press('Enter');
  await problem('section').first().waitFor({ state: 'hidden' });
  expect(await lines()).toContain('**Estimate:** small');
  await press('Escape', 'Escape');
});

test('open questions stand out, and the file still previews as Markdown', async () => {
  await goToEndOf('.director/VISION.md', 1);
  await press('Control+End');
  const colourOf = (text: RegExp) =>
    editor()
      .locator('.view-line span span', { hasText: text })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  await expect.poll(async () => (await colourOf(/UNCLEAR/)) !== (await colourOf(/several/))).toBe(true);
  await window.screenshot('plan-grammar');
  await window.runCommand('Markdown: Open Preview');
  const preview = window.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  await preview.getByRole('heading', { name: 'Open Questions' }).waitFor();
});

test('config.json is completed from its schema', async () => {
  await goToEndOf('.director/config.json', 1);
  await press('Enter');
  await window.page.keyboard.type('"check_t');
  await expect
    .poll(
      async () => {
        await press('Control+Space');
        return suggestion('check_timeout_seconds').count();
      },
      { interval: 1000 },
    )
    .toBe(1);
  await press('Escape');
});

test('the health check previews its repairs, and brings a lost task back', async () => {
  const before = folder.contents();
  fs.rmSync(folder.path(WEIGHT));
  folder.write({ [`${STEP}/STEP.md`]: folder.read(`${STEP}/STEP.md`).replace('[ ] Task 1', '[x] Task 1') });
  await problem('The task "Split in proportion" is gone').waitFor();
  expect(await problem('behind').count()).toBe(0);

  await window.runCommand('Director: Check Project Health');
  await window.page.getByPlaceholder('2 problems need attention').waitFor();
  await window.screenshot('health-findings');
  await window.pick('Repair automatically');
  await window.page.locator('.multiDiffEntry', { hasText: '02-split-by-weight.md' }).getByText('What To Do').waitFor();
  await window.page.getByPlaceholder('Nothing has changed yet').waitFor();
  await window.screenshot('health-preview');
  expect(folder.has(WEIGHT)).toBe(false);
  await window.pick('Make 2 repairs');
  await expect.poll(() => folder.contents()).toEqual(before);
  await problem('is gone').waitFor({ state: 'hidden' });
});

test('a quick fix that touches other files goes through the preview', async () => {
  const extra = `${STEP}/tasks/03-your-turn.md`;
  folder.write({ [extra]: folder.read(WEIGHT).replace('Split in proportion', 'Your turn') });
  await problem('same number (2.1.3)').waitFor();
  await goToEndOf(extra, 1);
  await quickFix('the number 2.1.4');
  await window.pick('Make 1 repair');
  await expect.poll(() => [folder.has(extra), folder.has(extra.replace('03-your', '04-your'))]).toEqual([false, true]);
});
