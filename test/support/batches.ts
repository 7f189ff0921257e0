/** Projects for several agents to build, and what must hold afterwards. */
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { Folder } from './folder';
import { planFiles, type TaskSpec } from './plans';
import { finish, write, type Turn } from './scripted-model';

export const TASKS = '.director/goals/01-goal-1/01-part-1/tasks';

/** Titles are single words, and each task needs the ones listed for it. */
export function tasksNeeding(needs: Record<string, string[]>): TaskSpec[] {
  return Object.entries(needs).map(([title, needed]) => ({
    title,
    front: `needs: [${needed.map((one) => `goal-1/part-1/${one.toLowerCase()}`).join(', ')}]`,
  }));
}

/** Three diamonds, one after the other. */
export const DIAMONDS: Record<string, string[]> = {
  Root: [],
  ...{ Ash: ['Root'], Birch: ['Root'], Cedar: ['Root'], Trunk: ['Ash', 'Birch', 'Cedar'] },
  ...{ Elm: ['Trunk'], Fir: ['Trunk'], Gum: ['Trunk'], Bough: ['Elm', 'Fir', 'Gum'] },
  ...{ Holly: ['Bough'], Ivy: ['Bough'], Crown: ['Holly', 'Ivy'] },
};

export function batchProject(tasks: (string | TaskSpec)[], config: object = {}, folder = Folder.scratch()) {
  return folder.write({
    ...planFiles([{ tasks }]),
    '.director/VISION.md': '# Vision\n\n## What It Does\n\nGrows trees.\n',
    '.director/config.json': JSON.stringify({ config_version: 1, checks: ['test ! -e broken.txt'], ...config }),
    'notes.txt': 'one\ntwo\nthree\n',
  });
}

const fileOf = (title: string) => `${title.toLowerCase()}.txt`;

export const builds = (title: string): Turn[] => [write(fileOf(title), `${title}\n`), finish(`Grew ${title}.`)];

export function expectNothingLeft(folder: Folder, home: string, unsaved: string[] = []) {
  expect(folder.unsaved).toEqual(unsaved);
  expect(folder.git('worktree', 'list').split('\n')).toHaveLength(1);
  expect(folder.git('for-each-ref', 'refs/heads/director', 'refs/director', 'refs/stash')).toBe('');
  expect(fs.readdirSync(folder.path('.director/.local/runs'))).toEqual([]);
  const copies = path.join(home, '.local/share/director/worktrees');
  expect(fs.readdirSync(copies).filter((name) => name.startsWith(path.basename(folder.root)))).toEqual([]);
}

/** One commit for each task, in one line, each after those that it needs. */
export function expectBuiltInOrder(folder: Folder, needs: Record<string, string[]>) {
  const order = folder.saves.reverse().slice(1);
  expect(order.toSorted()).toEqual(Object.keys(needs).sort());
  expect(folder.git('rev-list', '--merges', 'HEAD')).toBe('');
  for (const [title, needed] of Object.entries(needs)) {
    for (const one of needed) expect(order.indexOf(one)).toBeLessThan(order.indexOf(title));
    expect(folder.read(fileOf(title))).toBe(`${title}\n`);
  }
  expect(fs.readdirSync(folder.path(TASKS)).filter((name) => !name.endsWith('.done.md'))).toEqual([]);
  expect(folder.read(`${TASKS}/../STEP.md`).match(/\[x\]/g)).toHaveLength(order.length);
}

/** A promise that a test settles when it is ready. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
