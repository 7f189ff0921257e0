import { expect, test } from 'vitest';
import { composeBrief, type BriefPart } from '../../src/agent/brief';
import { suggestChecks } from '../../src/inspect/suggest-checks';
import { findTask } from '../../src/plan/find';
import { Project } from '../../src/project/project';
import { writeBrief } from '../../src/workflows/build/brief';
import { Folder } from '../support/folder';
import { projectOf } from '../support/plans';

test("a brief has the task's surroundings, the notes that fit, and the last ten saves", async () => {
  const folder = Folder.scratch().withSample();
  const step = '.director/goals/01-split-a-bill/02-first-real-bill';
  folder.write({
    [`${step}/STEP.md`]:
      '# Step 2: Bill\n\nProse.\n\n## Decisions\n\n### Locked\n- Cents only\n\n### Deferred\n- Currencies\n',
    [`${step}/RESEARCH.md`]: 'Rounding research',
    '.director/codebase/INTEGRATIONS.md': 'Webhook notes',
  });
  folder.withHistory();
  for (let save = 1; save <= 11; save++) folder.write({ n: `${save}` }).commit(`Save number ${save}.`);
  const project = new Project(folder.root);
  const brief = await writeBrief(project, findTask(project.plan, '1.2.3'));

  for (const file of ['VISION.md', 'codebase/CONVENTIONS.md', 'codebase/TESTING.md'])
    expect(brief).toContain(folder.read(`.director/${file}`).trim());
  expect(brief).toMatch(/<decisions [^>]*>\n### Locked\n- Cents only\n\n### Deferred\n- Currencies\n<\/decisions>/);
  for (const words of ['# Task: Add a tip', 'Rounding research', 'npm test', 'Save number 2.', 'Save number 11.'])
    expect(brief).toContain(words);
  for (const words of ['Webhook notes', 'Save number 1.']) expect(brief).not.toContain(words);
});

test.each([
  [{ history: 50, step: 50, notes: 50 }, 'history'],
  [{ history: 10, step: 50, notes: 100 }, 'step'],
  [{ history: 10, step: 10, notes: 300 }, 'notes'],
])('an overlong brief gives way in order (%j)', (thousands, shortened) => {
  const order = ['history', 'step', 'notes'] as const;
  const task = 'T'.repeat(100_000);
  const parts: BriefPart[] = order.map((trim) => ({ tag: trim, trim, text: '.'.repeat(thousands[trim] * 1000) }));
  const brief = composeBrief([{ tag: 'task', text: task }, ...parts.toReversed()]);
  expect(brief.length / 4).toBeLessThan(60_000);
  expect(brief.length / 4).toBeGreaterThan(59_900);
  expect(brief).toContain(task);
  expect(brief).toContain(`to keep this brief short.]\n</${shortened}>`);
  expect(order.filter((tag) => brief.includes(`<${tag}>`))).toEqual(
    order.slice(order.findIndex((tag) => tag === shortened)),
  );
});

test('what must not be trimmed is refused instead, by name', () => {
  expect(() => composeBrief([{ tag: 'vision', source: 'VISION.md', text: 'v'.repeat(250_000) }])).toThrow(
    /60,000 tokens. Shorten VISION.md/,
  );
});

test.each([
  [
    { 'package.json': '{"scripts":{"test":"vitest run","lint":"eslint .","dev":"vite"}}' },
    ['npm run lint', 'npm test'],
  ],
  [{ 'package.json': '{"scripts":{"test":"jest"}}', 'pnpm-lock.yaml': '' }, ['pnpm test']],
  [{ 'package.json': '{"scripts":{"test":"echo \\"Error: no test specified\\" && exit 1"}}' }, []],
  [{ 'package.json': '{ broken', 'tests/test_app.py': '' }, ['pytest']],
  [{ 'Cargo.toml': '', 'go.mod': '' }, ['cargo test', 'go test ./...']],
])('checks are suggested from %j', (files, checks) => {
  expect(suggestChecks(projectOf(files))).toEqual(checks);
});
