import assert from 'node:assert/strict';
import { test } from 'node:test';
import { billTotal, parseBill } from '../src/bill.js';

test('reads one item a line and skips blank lines', () => {
  assert.deepEqual(parseBill('Green salad 8.25\n\nTea 3\n'), [
    { name: 'Green salad', cents: 825 },
    { name: 'Tea', cents: 300 },
  ]);
});

test('names the line that has no price', () => {
  assert.throws(() => parseBill('Tea 3\nCake'), /Line 2/);
});

test('adds up the items', () => {
  assert.equal(billTotal(parseBill('Tea 3\nCake 4.50')), 750);
});
