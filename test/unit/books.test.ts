import { expect, test } from 'vitest';
import { keepBooks, type Entry } from '../../src/plan/books';
import { parseUsage, usageWords } from '../../src/plan/usage';
import { planFiles, projectOf } from '../support/plans';

const STEP = '.director/goals/01-goal-1/01-part-1/STEP.md';
const STATE = '.director/STATE.md';
const NOW = new Date(2026, 2, 4, 5, 6);
const TITLE = 'Pay $& `now` <img> ## Done When';

function booksAfter(overrides: Record<string, string>, entry?: Entry) {
  const tasks = [{ title: 'A', done: true }, TITLE, { title: 'C', done: true }];
  const files = { ...planFiles([{ tasks }, { tasks: ['D'] }]), ...overrides };
  const keep = (from: Record<string, string>, logged?: Entry) =>
    Object.fromEntries(keepBooks(projectOf(from).plan, (file) => from[file] ?? '', logged, NOW));
  const changed = keep(files, entry);
  expect(keep({ ...files, ...changed }), 'a second pass').toEqual({});
  return changed;
}

test("a step's boxes are corrected in the user's own style, and notes stay", () => {
  const page = (list: string) =>
    `# Step 1: X\n\n## tasks:\n\n${list}\n\n\`\`\`\n- [ ] Task 3: C\n\`\`\`\n\n## Notes\n\n- [ ] Task 1: A\n`;
  const before = `* [ ] Task 1: A (by hand)\n  * [ ] Task 3 of the vendor's\n* [X] Task 2: Renamed -- DONE\n* [X] Task 7: C`;
  const after = `* [x] Task 1: A (by hand)\n  * [ ] Task 3 of the vendor's\n* [ ] Task 2: Renamed\n* [X] Task 7: C`;
  expect(booksAfter({ [STEP]: page(before) })[STEP]).toBe(page(after));
});

test('a task that its step does not list is added, and [~] stays', () => {
  const after = booksAfter({ [STEP]: '# Step 1: X\n\n## Tasks\n\n- [x] Task 1: A\n- [~] Task 2: B\n' })[STEP];
  expect(after).toBe('# Step 1: X\n\n## Tasks\n\n- [x] Task 1: A\n- [~] Task 2: B\n- [x] Task 3: C\n');
});

test('a book with a merge conflict is left alone', () => {
  expect(booksAfter({ [STATE]: '# Project State\n<<<<<<< a\n=======\n>>>>>>> b\n' })).not.toHaveProperty([STATE]);
});

test('Current Focus and the goal follow the next task, whose title stays literal', () => {
  const books = booksAfter({
    '.director/GAMEPLAN.md': '# Gameplan\n\nText.\n\n## Current Focus\n\n**Current Goal:** Goal 9\n',
  });
  expect(books['.director/GAMEPLAN.md']).toContain(
    `**Current Goal:** Goal 1 (Outcome 1)\n**Current Step:** Step 1 (Part 1)\n**Next Up:** ${TITLE}\n`,
  );
  expect(books['.director/goals/01-goal-1/GOAL.md']).toContain('**Progress:** In progress\n**Steps complete:** 0 of 2');
});

test('a free-form STATE.md keeps every line that is not ours', () => {
  const before =
    '# Project State\n\nMy own words.\n\n## Progress\n\n**Goal 1: Mine** (1 of 5 steps)\n- Step 1: Start (0 of 3 tasks) -- Not started\nA remark.\n\n## Scratch\n\n- keep\n\n## Cost Summary\n\n**Total:** ~320K tokens (~$3.20)\n';
  const usage = { tokens: 1000, dollars: 0.5, estimated: false };
  const entry = {
    activity: 'Built it\n## Heading',
    decisions: ['Use tea'],
    cost: { label: 'Task 1.1.1, A', usage, rate: 10 },
  };
  const after = booksAfter({ [STATE]: before }, entry)[STATE];
  const lines = after.split('\n');
  expect(before.split('\n').filter((line) => !lines.includes(line))).toHaveLength(3);
  expect(lines).toEqual(
    expect.arrayContaining([
      '**Status:** In progress',
      '**Last updated:** 2026-03-04 05:06',
      '**Goal 1: Mine** (0 of 2 steps)',
      '- Step 1: Start (2 of 3 tasks) -- In progress',
      '- 2026-03-04: Built it ## Heading',
      '- 2026-03-04: Use tea',
      '**Total:** 321,000 tokens (~$3.70, estimated)',
      '- 2026-03-04: Task 1.1.1, A -- 1,000 tokens ($0.50)',
    ]),
  );
});

test.each([
  ['~113400 tokens', '113,400 tokens (~$1.13, estimated)'],
  ['~57,000 tokens ($0.86)', '57,000 tokens (~$0.86, estimated)'],
  ['0 tokens ($0.00)', '0 tokens ($0.00)'],
  ['1,200 tokens ($0.0040)', '1,200 tokens ($0.0040)'],
])('the cost %j reads as %j', (written, words) => {
  expect(usageWords(parseUsage(written, 10)!)).toBe(words);
});
