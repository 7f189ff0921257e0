import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasMarkers, labelMarkers } from '../../src/workflows/build/conflict-markers';
import { Folder } from '../support/folder';

describe('conflict markers', () => {
  const conflict = (saved: string, own: string) =>
    `<<<<<<< ${saved}\r\ncaf\xe9\r\n=======\r\ntea\r\n>>>>>>> ${own}\r\n`;
  const [asGitWrites, inWords] = [conflict('a'.repeat(40), 'b'.repeat(40)), conflict('saved meanwhile', 'this task')];

  test('are labelled in words, with every other byte kept', () => {
    const file = Folder.scratch().path('menu.txt');
    fs.writeFileSync(file, asGitWrites, 'latin1');
    labelMarkers(file);
    expect(fs.readFileSync(file, 'latin1')).toBe(inWords);
  });

  test("are found under either label, and a project's own are left alone", () => {
    expect([asGitWrites, inWords, conflict('HEAD', 'topic')].map(hasMarkers)).toEqual([true, true, false]);
  });
});
