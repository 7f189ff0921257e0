import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstOverlap } from '../../src/plan/touches';

const overlap = (a: string, b: string) => firstOverlap([a], [b]) !== undefined;

test.each([
  ['src/**', 'src/app/page.tsx', true],
  ['src', 'src/app/page.tsx', true],
  ['./SRC\\app/', 'src/app/page.tsx', true],
  ['src/*.ts', 'src/a*', true],
  ['**/*.css', 'src/app/**', true],
  ['*.css', 'src/main.css', true],
  ['src/{api,db}/**', 'src/db/schema.ts', true],
  ['app/[id]/page.tsx', 'app/[id]/page.tsx', true],
  ['src/api/**', 'src/ui/**', false],
  ['src/*.ts', 'src/*.css', false],
  ['src/a.ts', 'src/a.tsx', false],
  ['src/*.ts', 'src/ui/button.css', false],
  ['src/{api,db}/**', 'src/ui/**', false],
  ['!src/**', 'src/a.ts', false],
])('%s and %s could share a file: %s', (a, b, expected) => {
  expect([overlap(a, b), overlap(b, a)]).toEqual([expected, expected]);
});

test('two globs that were both made from one path overlap', () => {
  const name = fc.stringMatching(/^[a-c]{1,3}$/);
  const blurs = fc.array(fc.constantFrom('same', 'star', 'start', 'deep', 'mark'), { minLength: 5, maxLength: 5 });
  const blurred = (names: string[], how: string[]) =>
    names
      .map((one, at) => ({ same: one, star: '*', start: `${one[0]}*`, deep: '**', mark: `?${one.slice(1)}` })[how[at]])
      .join('/');
  const property = fc.property(fc.array(name, { minLength: 1, maxLength: 5 }), blurs, blurs, (names, a, b) =>
    overlap(blurred(names, a), blurred(names, b)),
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test('a glob with too many spellings counts as everything', () => {
  expect(overlap('{a,b}'.repeat(40), 'src/a.ts')).toBe(true);
});
