import fs from 'node:fs';
import path from 'node:path';
import { Project } from '../../src/project/project';
import { median, type Figure } from './figure';
import { startHistory, writePlan } from './plans';
import { withProbedVsCode, type ProbedWindow } from './probed-vscode';

const EDITS = 7;
const BLOCK_MS = 50;
/** Long enough for what follows a change at a distance, such as diagnostics. */
const AFTERMATH_MS = 1500;
/** The first look at every file's stamp goes on after activation. */
const FIRST_SWEEP_MS = 6000;

/** The packaged extension, measured from inside the extension host. */
export function benchExtension(scratch: string): Promise<Figure[]> {
  const [bare, small, large] = [path.join(scratch, 'bare'), path.join(scratch, 'small'), path.join(scratch, 'large')];
  fs.mkdirSync(bare);
  writePlan(small, 1000, 'prose');
  writePlan(large, 10_000, 'prose');
  [small, large].forEach(startHistory);
  return withProbedVsCode(scratch, async (inWindow) => [
    await inWindow(bare, ({ isActivated }) => {
      return { name: 'extension, without a plan', value: Number(isActivated), unit: 'activations', limit: 0 };
    }),
    ...named('1000 tasks', await inWindow(small, (probed) => activation(probed, 150))),
    ...named(
      '10000 tasks',
      await inWindow(large, async (probed) => {
        const without = await probed.ask('idle');
        const figures = [...(await activation(probed)), ...(await editing(probed, large))];
        return [
          ...figures,
          { name: 'idle, before activation', value: without, unit: '% of a core' },
          { name: 'idle, on top of that', value: (await probed.ask('idle')) - without, unit: '% of a core', limit: 2 },
        ];
      }),
    ),
  ]);
}

function named(plan: string, figures: readonly Figure[]): Figure[] {
  return figures.map((figure) => ({ ...figure, name: `extension, ${plan}, ${figure.name}` }));
}

async function activation({ window, ask }: ProbedWindow, limit?: number): Promise<Figure[]> {
  await ask('watch');
  const { ms, files, bytes } = await ask('activate');
  await window.statusBar('Next:').waitFor();
  await window.page.waitForTimeout(FIRST_SWEEP_MS);
  return [
    { name: 'activation', value: ms, unit: 'ms', limit },
    { name: `code loaded by activation (${files} files)`, value: bytes / 1000, unit: 'kB' },
    { name: 'longest block on activation', value: (await ask('report')).longestBlock, unit: 'ms', limit: BLOCK_MS },
  ];
}

/** Retitles the next task from outside, with the trees in view. */
async function editing({ window, ask }: ProbedWindow, root: string): Promise<Figure[]> {
  const [next] = new Project(root).ready();
  if (!next) throw new Error('No task is ready.');
  const file = path.join(root, next.file);
  const text = fs.readFileSync(file, 'utf8');
  await window.openView('Director');
  await window.treeItem('Up Next', next.title).waitFor();
  await window.page.waitForTimeout(AFTERMATH_MS);
  const rounds = [];
  for (let round = 0; round < EDITS; round++) {
    const title = `${next.title} in edition ${round}`;
    const seen = window.page.evaluate<number>(`new Promise((resolve) => new MutationObserver((_, observer) => {
      if (!document.querySelector('.part.sidebar').textContent.includes('${title}')) return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(Date.now()));
    }).observe(document.body, { subtree: true, childList: true, characterData: true }))`);
    await ask('watch');
    const began = Date.now();
    fs.writeFileSync(file, text.replace(next.title, title));
    const tree = (await seen) - began;
    await window.page.waitForTimeout(AFTERMATH_MS);
    rounds.push({ tree, ...(await ask('report')) });
  }
  if (!rounds.every(({ read, updating }) => read.includes(file) && updating > 0)) {
    throw new Error('The probe did not see the edited file being read.');
  }
  const others = new Set(rounds.flatMap(({ read }) => read).filter((one) => one !== file));
  const longest = Math.max(...rounds.map(({ longestBlock }) => longestBlock));
  return [
    { name: 'one edit, model', value: median(rounds.map(({ updating }) => updating)), unit: 'ms', limit: 30 },
    { name: 'one edit, tree', value: median(rounds.map(({ tree }) => tree)), unit: 'ms', limit: 300 },
    { name: 'one edit, read again', value: others.size, unit: 'other files', limit: 0 },
    { name: `longest block in ${EDITS} edits`, value: longest, unit: 'ms', limit: BLOCK_MS },
  ];
}
