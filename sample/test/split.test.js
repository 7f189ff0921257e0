import assert from 'node:assert/strict';
import { test } from 'node:test';
import { splitEvenly } from '../src/split.js';

test('gives everyone the same share when it divides', () => {
  assert.deepEqual(splitEvenly(900, 3), [300, 300, 300]);
});

test('gives leftover cents to the first people', () => {
  assert.deepEqual(splitEvenly(1001, 3), [334, 334, 333]);
});

test('needs at least one person', () => {
  assert.throws(() => splitEvenly(900, 0), /1 or more/);
});
