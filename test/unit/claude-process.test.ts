import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { activityOf, runClaude } from '../../src/agent/claude-process';

test('a process that has ended is no longer stopped by its signal', async () => {
  const { signal } = new AbortController();
  const launch = { name: 'Stand-in', program: process.execPath, args: ['--version'], cwd: '.', env: {} };
  const { ended } = runClaude(launch, true, { signal, onToolUse: () => undefined });
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  await ended;
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test.each([
  ['/code/shop/src/cart.js', 'Read src/cart.js'],
  ['/code/shop-old/cart.js', 'Read /code/shop-old/cart.js'],
])('reading %s is shown as "%s"', (subject, shown) => {
  expect(activityOf('/code/shop', { tool: 'Read', subject })).toBe(shown);
});
