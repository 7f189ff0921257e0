import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatAmount, parseAmount } from '../src/money.js';

test('reads amounts as whole cents', () => {
  assert.deepEqual(['12.50', '12.5', '$8', '0.07'].map(parseAmount), [1250, 1250, 800, 7]);
});

test('refuses what is not an amount', () => {
  for (const text of ['', 'ten', '-3', '1.999']) assert.throws(() => parseAmount(text), /not an amount/);
});

test('shows cents as dollars with two decimals', () => {
  assert.deepEqual([1250, 7, 0].map(formatAmount), ['$12.50', '$0.07', '$0.00']);
});
