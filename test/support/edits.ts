/** Random plans and edits, and ways to look at a plan that do not depend on its numbers. */
import fc from 'fast-check';
import type { PlanEdit } from '../../src/plan/edit/schema';
import { DirectorError } from '../../src/plan/error';
import { findTask, markOf } from '../../src/plan/find';
import { childrenOf, type Item, type Plan } from '../../src/plan/model';
import { localPath, localStamp } from '../../src/project/local';
import { markProcess } from '../../src/project/liveness';
import { Project } from '../../src/project/project';
import type { Run } from '../../src/project/runs/record';
import { storeRun } from '../../src/project/runs/store';
import { Folder, removeFolder, scratchFolder } from './folder';
import { planFiles } from './plans';

export const planOf = (folder: Folder) => new Project(folder.root).plan;
export const itemsOf = (plan: Plan): Item[] => [...plan.goals, ...plan.steps, ...plan.tasks];
export const slugOf = (item: Item) => item.slugPath.split('/').at(-1) as string;

/** The titles of what an item itself needs. */
export function needsOfTitle(folder: Folder, title: string) {
  const plan = planOf(folder);
  const [, needs] = [...plan.needs].find(([item]) => item.title === title) ?? [];
  return needs?.map(({ target }) => target.title);
}

/** The text of each finished task, by its slug path. */
export function finishedWork(folder: Folder) {
  const finished = planOf(folder).tasks.filter(({ done }) => done);
  return Object.fromEntries(finished.map(({ slugPath, file }) => [slugPath, folder.read(file)]));
}

/** Leaves the record of a build that is going on, with this process as its builder. */
export async function claimTask(folder: Folder, id: string, state: Partial<Run> = {}) {
  localPath(folder.root);
  await storeRun(folder.root, {
    ...{ id: 'abcdefabcdef', stamp: localStamp(folder.root), task: markOf(findTask(planOf(folder), id)) },
    ...{ headless: true, phase: 'working', processes: [markProcess(process.pid)], startedAt: 0, updatedAt: 0 },
    ...{ base: null, branch: 'main', failures: 0, notes: [], conversations: [], left: [] },
    rules: { checks: [], timeoutSeconds: 1, maxRetries: 0, costRate: null },
    ...state,
  });
}

export async function inScratch(files: Record<string, string>, use: (folder: Folder) => Promise<void>) {
  const root = scratchFolder();
  try {
    await use(new Folder(root).write(files));
  } finally {
    removeFolder(root);
  }
}

/** `undefined` if the product refused, as it may. Any other error is a failure. */
export function unlessRefused<Result>(action: Promise<Result>) {
  return action.catch((error: unknown) => {
    if (error instanceof DirectorError) return undefined;
    throw error;
  });
}

const PROSE = [
  'Nothing.',
  'Needs the previous task.',
  'Needs Step 1, so that there is something to show.',
  'Tasks 1 and 2.',
  'Needs Goal 1 Step 1.',
  'The previous step.',
  'Something that nobody planned.',
  'Job 1 work finished.',
];
const prose = fc.constantFrom(...PROSE);
const some = <Value>(value: fc.Arbitrary<Value>, maxLength: number) => fc.array(value, { minLength: 1, maxLength });

/** Every title and slug in such a plan is its own. */
export const anyPlan = some(
  some(fc.record({ needs: prose, tasks: some(fc.record({ needs: prose, state: fc.nat(4) }), 4) }), 3),
  3,
).map((goals) => {
  let [jobs, parts] = [0, 0];
  const files = planFiles(
    ...goals.map((steps, g) =>
      steps.map(({ needs, tasks }, s) => ({
        title: `Part ${++parts}`,
        needs: s + g === 0 ? 'Nothing.' : needs.replace('Tasks 1 and 2.', 'Goal 1.'),
        tasks: tasks.map(({ needs, state }) => ({
          title: `Job ${++jobs} work`,
          needs,
          done: state === 0 || (state === 1 && jobs % 2 === 0),
          front: state === 1 && jobs > 1 ? 'needs: [goal-1/part-1/job-1-work]' : undefined,
        })),
      })),
    ),
  );
  return { ...files, '.director/GAMEPLAN.md': '# Gameplan\n\n## Goals\n', '.director/STATE.md': '# Project State\n' };
});

export const anyText = fc
  .array(
    fc.oneof(
      fc.constantFrom('## Done When', '# Task: x', '```', '~~~', '- ```', '<!--', '---', '===', '<<<<<<< a', '$&', '#'),
      fc.constantFrom('\n', '\n', '\r\n', ' ', 'Step 2', '"', '../', 'é', '設定', '**Estimate:** large', '[x]', ': '),
      fc.string({ unit: 'grapheme', maxLength: 3 }),
    ),
    { maxLength: 12 },
  )
  .map((parts) => `${parts.join('')}z${parts[0] ?? ''}`);

export const anyMoves = some(fc.record({ op: fc.nat(9), first: fc.nat(999), second: fc.nat(999), text: anyText }), 3);

/** Turns dice into edits that fit this plan. None of them asks for other needs. */
export function editsFor(plan: Plan, moves: { op: number; first: number; second: number; text: string }[]) {
  const pick = (items: readonly Item[], dice: number) => items[dice % items.length];
  return moves.map(({ op, first, second, text }, at): PlanEdit => {
    const item = pick(itemsOf(plan), first);
    const peer = pick(plan[`${item.kind}s`], second).id;
    const title = `New ${at} ${text.replace(/[\r\n]|\.\.\//g, ' ')}`;
    const task = item.kind === 'task' ? { why: text, size: 'small' as const, doneWhen: [text] } : {};
    if (op < 2) return { op: 'add', kind: item.kind, title, description: text, ...task, before: peer };
    if (op < 4) return { op: 'change', item: item.id, title, description: text, ...task };
    if (op < 6) return { op: 'remove', item: item.slugPath, reason: 'No longer wanted' };
    const sibling = pick(
      item.kind === 'goal' ? plan.goals : childrenOf(item.kind === 'step' ? item.goal : item.step),
      second,
    );
    return op < 8 ? { op: 'move', item: item.key, before: sibling.id } : { op: 'move', item: item.key, after: peer };
  });
}
