import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { rewritePlan } from '../../src/plan/edit/rewrite';
import { slugFrom } from '../../src/plan/edit/slug';
import { markOf, recall } from '../../src/plan/find';
import { parseItemFile } from '../../src/plan/item-file';
import { childrenOf, contains, parentOf, tasksOf, type Item, type Plan } from '../../src/plan/model';
import { Locator } from '../../src/plan/needs/locate';
import { replaceMentions } from '../../src/plan/needs/prose';
import { needsOf } from '../../src/plan/readiness';
import { originalOf } from '../../src/project/edits/apply';
import { editPlan, undoEdit } from '../../src/workflows/edit-plan';
import {
  anyMoves,
  anyPlan,
  anyText,
  editsFor,
  finishedWork,
  inScratch,
  itemsOf,
  planOf,
  slugOf,
  unlessRefused,
} from '../support/edits';
import { Folder, hasSharedPlans, NO_SHARED_PLANS } from '../support/folder';
import { planFiles, projectOf } from '../support/plans';

/** What each mention by number or position in an item's prose stands for. */
function mentionedIn(plan: Plan, item: Item) {
  const found: Item[] = [];
  replaceMentions(item.source.needsProse, (references) => {
    if (item.kind !== 'goal') found.push(...references.flatMap((one) => new Locator(plan).named(one, item) ?? []));
    return undefined;
  });
  return found;
}

function expectNeedsKept(before: Plan, after: Plan) {
  const now = (item: Item) => itemsOf(after).find((one) => one.kind === item.kind && slugOf(one) === slugOf(item));
  for (const [was, needs] of before.needs) {
    const item = now(was);
    if (!item || item.kind === 'goal') continue;
    const targets = needs.map(({ target }) => now(target));
    const hasMoved = parentOf(item)?.slugPath !== parentOf(was)?.slugPath;
    if (!hasMoved && targets.every((target) => target && !contains(target, item))) {
      expect(
        after.needs
          .get(item)
          ?.map(({ target }) => target.key)
          .sort(),
      ).toEqual(targets.map((one) => one?.key).sort());
    }
    // Whatever happened, it still waits for each task that it named or that stayed in what it named.
    const waitsFor = needsOf(after, item).flatMap(({ target }) => tasksOf(target));
    for (const { target } of needsOf(before, was)) {
      const container = now(target);
      const stayed = tasksOf(target)
        .map(now)
        .filter((task) => task && container && contains(container, task) && !contains(item, task));
      const isOwnStep = item.kind === 'task' && container && contains(container, item);
      if (!isOwnStep)
        expect(waitsFor.map(slugOf)).toEqual(expect.arrayContaining(stayed.map((task) => slugOf(task as Item))));
    }
    const meant = mentionedIn(before, was).map(now);
    if (!(item.kind === 'task' && item.done) && meant.length > 0 && !/"/.test(item.title)) {
      for (const mention of item.source.needsProse === was.source.needsProse ? mentionedIn(after, item) : []) {
        expect(meant.map((one) => one?.key)).toContain(mention.key);
      }
    }
  }
}

function expectTrueBooks(folder: Folder, plan: Plan) {
  for (const item of [...plan.goals, ...plan.steps]) {
    expect(folder.read(item.file)).toMatch(new RegExp(`^# (Goal|Step) ${item.number}: `, 'm'));
    expect(childrenOf(item).map(({ number }) => number)).toEqual(childrenOf(item).map((_, at) => at + 1));
  }
  for (const step of plan.steps) {
    const list = /^## Tasks\n([^]*?)^## /m.exec(folder.read(step.file).replace(/[^]*^(?=## Tasks$)/m, ''))?.[1] ?? '';
    const expected = step.tasks.map(({ done, number, title }) => `- [${done ? 'x' : ' '}] Task ${number}: ${title}`);
    expect(
      list
        .split('\n')
        .filter(Boolean)
        .map((line, at) => line.slice(0, expected[at]?.length)),
    ).toEqual(expected);
  }
}

/** Gives whether the edits were made. */
async function expectSoundEdit(folder: Folder, moves: Parameters<typeof editsFor>[1]) {
  const [before, files, finished] = [planOf(folder), folder.contents(), finishedWork(folder)];
  const edits = editsFor(before, moves);
  const edited = await unlessRefused(editPlan(folder.root, edits));
  if (!edited?.undo) {
    expect(folder.contents()).toEqual(files);
    return false;
  }
  const after = planOf(folder);
  expect(after.problems.length).toBeLessThanOrEqual(before.problems.length);
  expect(finishedWork(folder)).toEqual(finished);
  expectNeedsKept(before, after);
  expectTrueBooks(folder, after);
  for (const task of before.tasks) {
    expect(recall(after, markOf(task))?.key).toBe(after.tasks.find((one) => slugOf(one) === slugOf(task))?.key);
  }
  await undoEdit(folder.root, edited.undo);
  expect(folder.contents()).toEqual(files);
  return true;
}

describe('any edits keep needs, finished work and the books, and can be undone', { timeout: 120_000 }, () => {
  test('in any plan', async () => {
    let made = 0;
    const holds = fc.asyncProperty(anyPlan, anyMoves, (files, moves) =>
      inScratch(files, async (folder) => void (made += Number(await expectSoundEdit(folder, moves)))),
    );
    await fc.assert(holds, { seed: 3, numRuns: 80, endOnFailure: true });
    expect(made).toBeGreaterThan(20);
  });

  test.for(['half-built', 'just-planned'] as const)('in the real plan %s', async (name, { skip }) => {
    skip(!hasSharedPlans, NO_SHARED_PLANS);
    const folder = Folder.scratch().withSharedPlan(name);
    let made = 0;
    const holds = fc.asyncProperty(
      anyMoves,
      async (moves) => void (made += Number(await expectSoundEdit(folder, moves))),
    );
    await fc.assert(holds, { seed: 5, numRuns: 30, endOnFailure: true });
    expect(made).toBeGreaterThan(5);
  });
});

test('any text stays inside its field, for our reader and for a real Markdown parser', () => {
  const original = originalOf(projectOf(planFiles([{ tasks: ['First'] }])));
  const holds = fc.property(anyText, anyText, anyText, (title, text, other) => {
    const fields = {
      description: text,
      why: other,
      sizeNote: text,
      doneWhen: [text, other],
      labels: [other],
      source: text,
    };
    const { texts, subjects } = rewritePlan(original, [
      { op: 'add', kind: 'task', parent: '1.1', title, size: 'medium', needs: ['1.1.1'], ...fields },
    ]);
    const written = texts.get(subjects[0].after?.file ?? '') ?? '';
    expect(parseItemFile(written)).toMatchObject({
      title: title.replace(/\s+/g, ' ').trim(),
      size: 'medium',
      settings: { labels: [other.trim()], source: text, needs: ['goal-1/part-1/first'] },
      needsProse: 'Needs "First" first.',
      flaw: undefined,
    });
    const tokens = new MarkdownIt({ html: true }).parse(written.slice(written.indexOf('\n---\n') + 5), {});
    const headings = tokens.flatMap(({ type, level }, at) =>
      type === 'heading_open' && level === 0 ? tokens[at + 1].content : [],
    );
    expect(headings.slice(1)).toEqual(['What To Do', 'Why It Matters', 'Size', 'Done When', 'Needs First']);
  });
  fc.assert(holds, { seed: 7, numRuns: 400 });
});

test('any title makes a short slug that is safe as a file name', () => {
  const holds = fc.property(fc.oneof(anyText, fc.string({ unit: 'binary', size: 'medium' })), (title) => {
    const slug = slugFrom(title, 'task');
    expect(slug).toMatch(/^[\p{L}\p{N}][\p{L}\p{N}\p{M}-]*$/u);
    expect(Buffer.byteLength(slug)).toBeLessThanOrEqual(160);
  });
  fc.assert(holds, { seed: 11, numRuns: 500 });
});
