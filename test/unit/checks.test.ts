import os from 'node:os';
import { expect, test } from 'vitest';
import { CheckOutput } from '../../src/inspect/check-output';
import { runChecks } from '../../src/inspect/checks';

function kept(text: string) {
  const output = new CheckOutput();
  output.add(text);
  return output.text();
}

test('a check that cannot be started has failed, and the next still runs', async () => {
  const results = await runChecks(['exit\0', 'exit 0'], { cwd: os.tmpdir(), timeoutSeconds: 30 });
  expect(results.map(({ failure }) => failure)).toEqual([expect.stringContaining('could not be run'), undefined]);
});

test('output that is cut through an emoji is still valid text', () => {
  const text = kept(`a${'🌳'.repeat(5000)}a`);
  expect(text).toContain('characters left out');
  expect(text).not.toMatch(/\p{Surrogate}/u);
});

test('progress that redraws its line is kept as lines', () => {
  expect(kept('1%\r2%\r\n\x1b[31mFAIL\x1b[0m\r\n')).toBe('1%\n2%\nFAIL');
});
