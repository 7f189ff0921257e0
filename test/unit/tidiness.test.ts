import { expect, test } from 'vitest';
import type { TidyFinding } from '../../src/inspect/scan/finding';
import { analyseHere, type Files } from '../support/scanning';

const tidy = async (files: Files, paths?: string[]) =>
  (await analyseHere(files, { job: 'tidiness', paths })).findings as TidyFinding[];
const times = (amount: number, make: (at: number) => string, between = '\n') =>
  Array.from({ length: amount }, (_, at) => make(at)).join(between);
const steps = (amount: number) => times(amount, (at) => `step(${at});`);
const js = (body: string, parameters = '') => ({ 'index.js': `export function run(${parameters}) {\n${body}\n}` });
const py = (body: string, parameters = '') => ({ 'main.py': `def run(${parameters}):\n${body.replace(/^/gm, ' ')}\n` });

test.each<[string, string, number[], (amount: number) => Files]>([
  ['long-function', 'JavaScript', [30, 50, 100], (n) => js(`// Why.\n\n${steps(n - 2)}`)],
  ['long-function', 'Python', [30, 50, 100], (n) => py(`"""Why.\nMore."""\n${steps(n - 1)}`)],
  [
    'many-branches',
    'JavaScript',
    [5, 10, 15],
    (n) => js(`${times(n - 1, (at) => `if (a${at}) b();`, ' else ')}\nrun(a ? () => (b ? 1 : 2) : 3);`),
  ],
  ['many-branches', 'Python', [5, 10, 15], (n) => py(times(n, (at) => `${at ? 'elif' : 'if'} a${at}: b()`))],
  ['deep-nesting', 'JavaScript', [3, 4], (n) => js(`if (z) y(); else ${'if (a) {'.repeat(n)}b();${'}'.repeat(n)}`)],
  [
    'deep-nesting',
    'Python',
    [3, 4],
    (n) => py(times(n + 1, (at) => ' '.repeat(at) + (at < n ? 'for a in b:' : 'c()'))),
  ],
  ['many-parameters', 'JavaScript', [4, 6], (n) => js('a();', `{ x, y, z }, ${times(n - 1, (at) => `a${at}`, ', ')}`)],
  ['many-parameters', 'Python', [4, 6], (n) => py('a()', `self, *, ${times(n, (at) => `a${at}`, ', ')}`)],
  ['complex-condition', 'JavaScript', [3, 5], (n) => js(`if (a > 1 && !(${times(n, (at) => `b${at}`, ' || ')})) c();`)],
  ['complex-condition', 'Python', [3, 5], (n) => py(`return ${times(n + 1, (at) => `b${at}`, ' and ')}`)],
  [
    'repeated-block',
    'JavaScript',
    [10, 25, 50],
    (n) => ({ 'index.js': steps(n), 'main.js': `other();\n${steps(n).replaceAll('(', '( ')} // Same.` }),
  ],
])('%s in %s rises just over %j', async (kind, _, limits, make) => {
  const levels = [undefined, 'medium', 'high', 'critical'];
  for (const [at, limit] of limits.entries()) {
    for (const [amount, level] of [
      [limit, levels[at]],
      [limit + 1, levels[at + 1]],
    ] as const) {
      const measured = (await tidy(make(amount)))
        .filter((one) => one.kind === kind)
        .map((one) => [one.measure, one.level]);
      expect(measured).toEqual(level ? [[amount, level]] : []);
    }
  }
});

test('a repeated block names its twin, from whichever side is in scope', async () => {
  const files = { 'index.js': steps(12), 'main.js': `\n\n${steps(12)}` };
  expect(await tidy(files)).toMatchObject([
    { file: 'main.js', line: 3, message: 'These 12 lines are also at index.js:1.' },
  ]);
  expect(await tidy(files, ['index.js'])).toMatchObject([
    { file: 'index.js', message: 'These 12 lines are also at main.js:3.' },
  ]);
});

test('shared imports, lists, hoisted functions and tests are not untidy', async () => {
  const alike = `${times(15, (at) => `import a${at} from 'p${at}';`)}\nuse([\n${times(15, (at) => `'v${at}',`)}\n]);`;
  const hoisting = js('return inner();\nfunction inner() { return 1; }')['index.js'];
  expect(
    await tidy({
      'index.js': alike,
      'main.js': alike,
      'app.js': hoisting,
      'a.test.js': `test(() => {\n${steps(200)}\n});`,
    }),
  ).toEqual([]);
});

test('dead code has a confidence, and quick wins come first', async () => {
  const findings = await tidy({
    'index.js': `import { used } from './tax';\nexport function long() {\n${steps(120)}\n}`,
    'tax.js': 'export function used() {\nreturn 1;\nafter();\n}\nexport const spare = 1;\nfunction hidden() {\na();\n}',
    'old.py': 'def rate():\n    return base()\n',
  });
  expect(
    findings.map(({ rank, file, subject, effort, confidence, level }) => [
      rank,
      file,
      subject,
      effort,
      confidence ?? level,
    ]),
  ).toEqual([
    [1, 'tax.js', 'hidden', 'quick', 'high'],
    [2, 'tax.js', 'after();', 'quick', 'high'],
    [3, 'tax.js', 'spare', 'moderate', 'medium'],
    [4, 'index.js', 'long', 'large', 'critical'],
    [5, 'old.py', '', 'large', 'low'],
  ]);
});
