import fs from 'node:fs';
import path from 'node:path';
import type { Frame } from 'playwright-core';
import { DashboardPage } from '../../test/support/dashboard';
import { startVsCode } from '../../test/support/vscode';
import type { Workbench } from '../../test/support/workbench';
import { CHECKOUT } from '../checkout';
import { median, type Figure } from './figure';
import { writePlan } from './plans';

const ROUNDS = 5;
/** Time for VS Code to finish starting its own extensions, which would compete for the processor. */
const SETTLE_MS = 10_000;
const SMOOTH_FRAME_MS = 34;

/** The packaged dashboard in a real VS Code. Times are taken inside the page, where the driver adds nothing to them. */
export async function benchDashboard(scratch: string): Promise<Figure[]> {
  const vsCode = await startVsCode({ vsix: path.join(CHECKOUT, 'director.vsix') });
  const figures: Figure[] = [];
  try {
    for (const tasks of [1000, 10_000]) {
      const root = path.join(scratch, String(tasks));
      writePlan(root, tasks, 'prose');
      const window = await vsCode.open(root);
      await window.statusBar('Next:').waitFor();
      await window.page.waitForTimeout(SETTLE_MS);
      const name = (what: string): string => `dashboard, ${tasks} tasks, ${what}`;
      const isSmall = tasks === 1000;
      figures.push({
        name: name('opening'),
        value: await opening(window),
        unit: 'ms',
        limit: isSmall ? 1000 : undefined,
      });

      const dashboard = await DashboardPage.open(window);
      await dashboard.show('Gameplan');
      const page = await dashboard.content();
      figures.push({
        name: name('showing an outside edit'),
        value: await editing(page, root),
        unit: 'ms',
        limit: isSmall ? 300 : undefined,
      });
      const scroll = `document.querySelector('.outline').scrollTop += 40`;
      figures.push({
        name: name('scrolling'),
        value: await frameTime(page, scroll),
        unit: 'ms a frame',
        limit: SMOOTH_FRAME_MS,
      });
      await dashboard.show('Graph');
      await dashboard.frame.locator('.react-flow__node').first().waitFor();
      figures.push({ name: name('panning'), value: await panning(page), unit: 'ms a frame', limit: SMOOTH_FRAME_MS });
    }
  } finally {
    await vsCode.stop();
  }
  return figures;
}

/** From the click in the palette to the first frame with the plan in it. */
async function opening(window: Workbench): Promise<number> {
  const times: number[] = [];
  await window.page.evaluate(`addEventListener('click', () => (globalThis.clickedAt = Date.now()), true)`);
  for (let round = 0; round < ROUNDS; round++) {
    const page = await (await DashboardPage.open(window)).content();
    const shownAt = await page.evaluate<number>(
      `performance.timeOrigin + performance.getEntriesByName('plan-shown')[0].startTime`,
    );
    times.push(shownAt - (await window.page.evaluate<number>('clickedAt')));
    await window.runCommand('View: Close All Editors');
    await window.page.waitForTimeout(1000);
  }
  return median(times);
}

async function editing(page: Frame, root: string): Promise<number> {
  const file = path.join(root, '.director/goals/01-area-1/GOAL.md');
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const seen = page.evaluate<number>(`new Promise((resolve) => new MutationObserver(() => {
      if (document.querySelector('.row').textContent.includes('Edit ${round}')) requestAnimationFrame(() => resolve(Date.now()));
    }).observe(document.body, { subtree: true, childList: true, characterData: true }))`);
    await page.waitForTimeout(3000);
    const began = Date.now();
    fs.writeFileSync(file, `# Goal 1: Edit ${round}\n`);
    times.push((await seen) - began);
  }
  return median(times);
}

async function panning(page: Frame): Promise<number> {
  const mouse = (type: string, at: string): string =>
    `document.querySelector('.react-flow__pane').dispatchEvent(new MouseEvent('${type}', { bubbles: true, view: window, clientX: ${at}, clientY: ${at} }))`;
  const viewport = (): Promise<string | null> => page.locator('.react-flow__viewport').getAttribute('style');
  await page.waitForTimeout(1000);
  const before = await viewport();
  await page.evaluate(mouse('mousedown', '500'));
  const time = await frameTime(page, mouse('mousemove', '500 - 4 * frame'));
  await page.evaluate(mouse('mouseup', '20'));
  if ((await viewport()) === before) throw new Error('The graph did not pan.');
  return time;
}

/** The time within which 9 of 10 frames are drawn, while `step` runs on each. */
async function frameTime(page: Frame, step: string): Promise<number> {
  const times = await page.evaluate<number[]>(`(async () => {
    const times = [];
    for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 120; frame++) {
      ${step};
      const now = await new Promise(requestAnimationFrame);
      times.push(now - last);
      last = now;
    }
    return times;
  })()`);
  return times.toSorted((a, b) => a - b)[Math.floor(0.9 * times.length)] ?? Number.NaN;
}
