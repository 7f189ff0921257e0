import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { taskKey } from '../../src/plan/layout';
import type { Plan } from '../../src/plan/model';
import { readyTasks } from '../../src/plan/readiness';
import { Disk, type Files } from '../../src/project/disk';
import { PlanReader } from '../../src/project/plan-reader';
import { Folder } from '../support/folder';
import { planFiles } from '../support/plans';

const NONE = new Set<string>();
/** Mostly two distinct goals, as a shared slug or number switches some of the remembering off. */
const GOALS = ['01-shop', '01-shop', '01-shop', '03-blog', '03-blog', '03-blog', '02-news', '03-Shop', 'help'];
const PINS = ['shop', 'shop/cart', 'shop/cart/form', 'blog/list/table', 'shop/list/form'];
const PROSE = ['Nothing.', 'The previous task.', 'Step 1.', 'Goal 2.', 'The order form built.', 'Something else.'];

const goal = fc.constantFrom(...GOALS).map((name) => `.director/goals/${name}`);
const step = fc.tuple(goal, fc.constantFrom('01-cart', '02-list')).map((parts) => parts.join('/'));
const task = fc
  .tuple(step, fc.constantFrom('01-form', '01-form.done', '02-table', '03-form.done'))
  .map(([folder, name]) => `${folder}/tasks/${name}.md`);
const text = fc
  .tuple(
    fc.option(fc.subarray(PINS, { maxLength: 2 }), { freq: 2 }),
    fc.constantFrom('Order form', 'Table'),
    fc.constantFrom(...PROSE),
  )
  .map(([pins, title, prose]) => {
    const front = pins ? `---\nneeds: [${pins.join(', ')}]\n---\n` : '';
    return `${front}# Task: ${title}\n\n## Needs First\n\n${prose}\n`;
  });
const change = fc.oneof(
  { weight: 5, arbitrary: fc.record({ write: task, text }) },
  fc.record({ write: step.map((folder) => `${folder}/STEP.md`), text }),
  fc.record({ remove: fc.oneof(goal, step, task) }),
  fc.record({ unearned: task }),
);

function filesIn(texts: Map<string, string>): Files {
  return {
    read: (file) => (texts.has(file) ? Buffer.from(texts.get(file) ?? '') : undefined),
    list: (folder) => {
      const inside = [...texts.keys()].filter((file) => file.startsWith(`${folder}/`));
      const names = new Set(inside.map((file) => file.slice(folder.length + 1).split('/')[0] ?? ''));
      return [...names].sort().map((name) => ({ name, isFolder: !name.endsWith('.md') }));
    },
  };
}

function factsOf(plan: Plan) {
  const items = [...plan.goals, ...plan.steps, ...plan.tasks];
  return JSON.stringify({
    items: items.map((item) => [item.id, item.file, item.title, item.kind === 'task' ? item.order : item.progress]),
    // By position, so that a need on an item of an earlier plan shows.
    needs: [...plan.needs].map(([, needs]) => needs.map(({ target, how }) => [items.indexOf(target), how])),
    ready: readyTasks(plan).map(({ file }) => file),
    problems: plan.problems,
  });
}

test('a reader that is told what changed gives the plan that a new one would', () => {
  const check = fc.property(fc.array(change, { minLength: 25, maxLength: 40 }), (changes) => {
    const texts = new Map<string, string>();
    const [files, reader] = [filesIn(texts), new PlanReader()];
    const write = (file: string, content: string) => {
      texts.set(file, content);
      reader.forget(file);
    };
    for (const one of changes) {
      if ('write' in one) {
        const folders = one.write.split('/');
        for (const own of [
          [...folders.slice(0, 3), 'GOAL.md'],
          [...folders.slice(0, 4), 'STEP.md'],
        ]) {
          if (!texts.has(own.join('/'))) write(own.join('/'), '# Title\n');
        }
        write(one.write, one.text);
      } else if ('remove' in one) {
        for (const file of texts.keys()) if (file.startsWith(one.remove)) texts.delete(file);
        reader.forget(one.remove);
      }
      const unearned = 'unearned' in one ? new Set([taskKey(one.unearned)]) : NONE;
      if (texts.size % 2 === 0) while (!reader.readAhead(files, () => true));
      expect(factsOf(reader.read(files, unearned))).toBe(factsOf(new PlanReader().read(files, unearned)));
    }
  });
  fc.assert(check, { seed: 20_261_220, numRuns: 40 });
});

test('reading ahead goes on where it stopped, and an edit then costs that one file', () => {
  const folder = Folder.scratch().write(
    planFiles([{ tasks: ['One', 'Two'] }, { tasks: ['Three'] }], [{ tasks: ['Four'] }]),
  );
  const [disk, reader, read] = [new Disk(folder.root), new PlanReader(), [] as string[]];
  const files: Files = { list: (name) => disk.list(name), read: (file) => (read.push(file), disk.read(file)) };
  let stops = 0;
  while (!reader.readAhead(files, () => true)) stops++;
  expect([stops, read.length]).toEqual([4, 9]);

  const before = reader.read(files, NONE);
  const file = before.tasks[0]?.file ?? '';
  fs.writeFileSync(folder.path(file), '# Task: Retitled\n');
  reader.forget(file);
  const after = reader.read(files, NONE);
  expect(read.slice(9)).toEqual([file]);
  expect(after.tasks[0]?.title).toBe('Retitled');
  expect(after.goals[1]).toBe(before.goals[1]);
});
