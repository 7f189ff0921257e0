import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';

function tabsplit(...args) {
  return spawnSync(process.execPath, ['src/cli.js', ...args], {
    cwd: new URL('..', import.meta.url),
    encoding: 'utf8',
  });
}

test('prints the total and each share', () => {
  assert.equal(tabsplit('examples/dinner.txt', '2').stdout, 'Total     $58.00\nPerson 1  $29.00\nPerson 2  $29.00\n');
});

test('explains how to use it when something is missing', () => {
  const { status, stderr } = tabsplit();
  assert.equal(status, 1);
  assert.match(stderr, /^Usage:/);
});
