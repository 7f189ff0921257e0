/** FUZZ_RUNS sets how many damaged texts each parser gets, and FUZZ_SEED which ones. */
import vm from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { keepBooks } from '../../src/plan/books';
import { freeSlug } from '../../src/plan/edit/slug';
import { DirectorError } from '../../src/plan/error';
import { addIdea, parseIdeas, replaceIdea } from '../../src/plan/ideas';
import { decodeText, encodeText } from '../../src/project/encoding';
import { PARSERS, PLAN, type Parser } from '../support/parsers';
import { projectOf } from '../support/plans';

const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
const SEEDED = { seed: Number(process.env.FUZZ_SEED ?? 8), numRuns };
const LONG = 100_000;
/** Of the processor, so that a busy machine does not count. A pattern that backtracks over a long text takes several times this. */
const HANG_MS = 2000;

const PIECES = [
  ...[
    ' ',
    '\t',
    '\n',
    '\n ',
    '\r',
    '\u00a0',
    '\u2028',
    '\0',
    '\ud800',
    'é',
    '設',
    'a',
    'a ',
    '0',
    '1',
    '1.',
    '-1',
    '1e999',
  ],
  ...'* _ # - > | [ ] ( { } " \\ / . , : ` $& & @ <!-- ``` --- <<<<<<< {a,b} null __proto__ constructor'.split(' '),
  ...['\n## ', '\n- [ ] ', 'Step 1 ', 'and ', '\n\n', '{"a":', 'depends on '],
];
const piece = fc.constantFrom(...PIECES);

const context = vm.createContext();

function survives({ read, mayRefuse }: Parser, text: string) {
  const start = process.cpuUsage();
  try {
    // Nothing else can interrupt a pattern that backtracks.
    vm.runInContext('read(text)', Object.assign(context, { read, text }), { timeout: 10 * HANG_MS });
  } catch (error) {
    if (!(mayRefuse && error instanceof DirectorError)) throw error;
  }
  expect(process.cpuUsage(start).user / 1000, 'it hangs').toBeLessThan(HANG_MS);
}

const wordsOf = (text: string) => text.match(/\w+|[^]/g) ?? [];

function damaged(example: string) {
  const cut = fc.tuple(fc.nat(wordsOf(example).length), fc.nat(2), fc.oneof(piece, fc.constant(''), fc.string()));
  return fc
    .array(cut, { minLength: 1, maxLength: 4 })
    .map((cuts) => cuts.reduce((words, one) => words.toSpliced(...one), wordsOf(example)).join(''));
}

const stretch = (part: string, length = LONG) => part.repeat(length / part.length);

describe.each(Object.entries(PARSERS))('%s', (_, parser) => {
  const { example } = parser;
  const share = parser.isSlow ? 1 / 4 : 1;
  const runs = piece.map((part) => stretch(part, share * LONG));

  test('is read when sound, and no damage crashes its parser', () => {
    expect(parser.read(example)).toBeTruthy();
    fc.assert(
      fc.property(damaged(example), (text) => survives(parser, text)),
      { ...SEEDED, numRuns: Math.ceil(share * numRuns) },
    );
  }, 600_000);

  test('does not hang on a long run of anything', () => {
    const words = wordsOf(example);
    const places = fc.nat(words.length).map((at) => words.slice(0, at).join(''));
    const lines = fc.constantFrom(...example.split(/(?<=\n)/)).map((line) => line.repeat(300));
    const parts = fc.oneof({ weight: 5, arbitrary: runs }, lines);
    fc.assert(
      fc.property(fc.noBias(places), fc.noBias(parts), fc.constantFrom('', '!'), (start, part, end) =>
        survives(parser, start + part + end + example.slice(start.length)),
      ),
      { ...SEEDED, numRuns: Math.ceil(numRuns / 20), endOnFailure: true },
    );
  }, 600_000);
});

/** Nine levels of nine aliases each. */
const ALIASES = Array.from({ length: 9 }, (_, at) => `n${at + 1}: &n${at + 1} [${Array(9).fill(`*n${at}`).join()}]`);
const BOMB = `n0: &n0 [a]\n${ALIASES.join('\n')}\n`;
const nested = `${'['.repeat(20_000)}${']'.repeat(20_000)}`;
const boxes = (line: (at: number) => string) => Array.from({ length: 1200 }, (_, at) => `- [ ] ${line(at)}\n`).join('');

test.each([
  ['a task', 'spaces after its dashes', '---', `---${stretch(' ')}!`],
  ['a task', 'aliases of aliases', 'priority: 1', `${BOMB}priority: *n9\nneeds: *n9`],
  ['STEP.md, in an edit', 'a line of stars', '- [ ] Task 2', stretch('*')],
  ['STATE.md', 'a cost of stars', '- Goal 1: 1k', stretch('*')],
  ['STATE.md', 'spaces after a cost', '1k', `1${stretch(' ')}!`],
  ['a decision record', 'links that never end', '[2]', stretch('[')],
  ['Beads', 'a priority of spaces', 'P1', stretch(' ')],
  ['Beads', 'lists in lists', '[1]', nested],
  ['.mcp.json', 'lists that never end', '[', stretch('[')],
  ['GitHub', 'lists that never end', '[', stretch('[')],
  ['Backlog.md', 'aliases of aliases', 'more: [1]', BOMB],
  ['Backlog.md', 'a list that holds itself', '[1]', '&a [*a]'],
  ['Backlog.md', 'blank lines', '\n  - @sam', stretch('\n')],
  ['Spec Kit', 'many that need many', 'Prose', boxes((at) => `T${1000 + at} [P] Oak, depends on T1000-T3999`)],
  ['src/page.tsx, in a scan', 'a route of optional parts', '/trees/:id', `${'/:a?'.repeat(1000)}/z`],
  ['src/page.tsx, in a scan', 'an import without end', './trees.js', `./${stretch('a/')}`],
  ['src/page.tsx, in a scan', 'a declaration without end', 'class Ash', `${stretch('declare ')}class Ash`],
  ['src/page.tsx, in a scan', 'thousands of paths', 'process.env', `{${stretch('path:"/a",')}}`],
  ['src/page.tsx, in a scan', 'thousands of arguments', "'left'", stretch('()=>1,')],
  ['src/view.vue, in a scan', 'tags that never end', '</script>\n', `</script>${stretch('<script ')}`],
  ['run.sh, in a scan', 'a module without end', 'app.grow', `${stretch('a')}.`],
  ['run.sh, in a scan', 'quotes that never close', '/* a */', stretch('\\"')],
  ['.env, in a scan', 'a name without end', 'API_KEY=', stretch('KEY')],
  ['.gitignore, in a scan', 'a rule without end', 'log', stretch('a')],
  ['package.json, in a scan', 'lists in lists', '["./dist/*.js"]', nested],
  ['package.json, in a scan', 'a path without end', '*.js', stretch('a')],
  ['tsconfig.json, in a scan', 'lists in lists', '["src/*"]', nested],
])('%s survives %s', (name, _, part, replacement) => {
  const parser = PARSERS[name];
  expect(parser.example).toContain(part);
  survives(parser, parser.example.replace(part, replacement));
});

test('thousands of one title get their slugs in order, without each trying all before it', () => {
  const taken = new Set<string>();
  let tries = 0;
  for (let at = 0; at < 3000; at++) taken.add(freeSlug('oak', (slug) => (tries++, taken.has(slug))));
  expect([...taken]).toEqual(Array.from({ length: 3000 }, (_, at) => (at === 0 ? 'oak' : `oak-${at + 1}`)));
  expect(tries).toBeLessThan(50 * 3000);
});

describe('untouched lines come back byte for byte', () => {
  const SAVED = [
    (text: string) => Buffer.from(text),
    (text: string) => Buffer.from(`\uFEFF${text}`),
    (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text: string) => Buffer.from(text, 'latin1'),
  ];
  const saved = fc.constantFrom(...SAVED);
  const own = fc
    .tuple(
      fc.constantFrom('', ' ', '\t', '> '),
      fc.constantFrom('', '  ', ' é', ' $& \\'),
      fc.constantFrom('\n', '\r\n'),
    )
    .map(
      ([start, end, lineEnd]) =>
        (at: number) =>
          `${start}My own line ${at}${end}${lineEnd}`,
    );
  const books = Object.keys(PLAN).filter((file) => /(?:GOAL|STEP|STATE|GAMEPLAN|IDEAS)\.md$/.test(file));

  test.each(books)('in %s', (file) => {
    const lines = PLAN[file].split(/(?<=\n)/);
    const additions = fc.array(fc.tuple(fc.integer({ min: 1, max: lines.length }), own), {
      minLength: 1,
      maxLength: 5,
    });
    fc.assert(
      fc.property(additions, saved, (added, save) => {
        const mine = added.map(([, line], at) => line(at));
        const before = save(added.reduce((all, [at], one) => all.toSpliced(at, 0, mine[one]), lines).join(''));
        const done = Object.entries({ ...PLAN, [file]: before }).map(([name, text]) => [
          name.replace('oak.md', 'oak.done.md'),
          text,
        ]);
        const project = projectOf(Object.fromEntries(done));
        const text = file.endsWith('IDEAS.md')
          ? addIdea(decodeText(before), 'New', new Date())
          : keepBooks(project.plan, (one) => project.text(one), { activity: 'Done' }, new Date()).get(file);
        const after = encodeText(text ?? '', before);
        expect(after.equals(before)).toBe(false);
        for (const line of mine) expect(after.includes(save(line).subarray(save('').length)), line).toBe(true);
      }),
      SEEDED,
    );
  });
});

test('an idea whose stamp has no-break spaces is an idea', () => {
  const text = '# Ideas\n\n- **[2026-01-02 10:00]** -- Prune\n\n- **[2026-01-01 10:00]** -- Water\n'.replaceAll(
    ' ',
    '\u00a0',
  );
  const ideas = parseIdeas(text);
  expect(ideas).toMatchObject([
    { savedAt: '2026-01-02 10:00', text: 'Prune' },
    { savedAt: '2026-01-01 10:00', text: 'Water' },
  ]);
  expect(replaceIdea(text, ideas[0], undefined)).toBe(text.replace(/-.*Prune\n\n/, ''));
});
