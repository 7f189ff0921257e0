/** Carries edits to a plan out in a draft. */
import fs from 'node:fs';
import path from 'node:path';
import { rearrangingBook } from '../../plan/books';
import type { Succession } from '../../plan/books/lists';
import { summaryIn } from '../../plan/edit/fields';
import type { Rewrite } from '../../plan/edit/rewrite';
import type { Original } from '../../plan/edit/sketch';
import { DirectorError } from '../../plan/error';
import { GAMEPLAN_FILE, STATE_FILE, taskFile } from '../../plan/layout';
import { childrenOf, type Item } from '../../plan/model';
import { ifReadable, resolveInside } from '../disk';
import { existsOnDisk, type Draft } from '../draft';
import type { Project } from '../project';
import { isOpen } from '../runs/record';

/** `to` is `undefined` for a file that is removed. */
type Move = readonly [from: string, to: string | undefined];

export function originalOf(project: Project): Original {
  // A build that crashed still guards the books until it is wound up.
  const building = [...project.builds].filter(([, { run }]) => isOpen(run)).map(([task]) => task);
  return { plan: project.plan, read: (file) => project.text(file), building: new Set(building) };
}

/** Call on a draft in which nothing under `goals/` is edited yet. */
export async function applyRewrite(draft: Draft, rewrite: Rewrite): Promise<void> {
  const { slices } = draft;
  assertNothingIsStranded(draft.project, rewrite);
  const moves: Move[] = [];
  await slices.each(rewrite.before.goals, (goal) => {
    for (const move of movesOf(draft, goal, rewrite)) moves.push(move);
  });
  const [filled, free] = [new Set<string>(), new Set<string>()];
  await slices.each(rewrite.becomes.keys(), ({ file }) => free.add(file));
  await slices.each(moves, ([from]) => {
    draft.set(from, null);
    free.add(from);
  });
  const claim = (file: string): void => {
    if (filled.has(file) || (!free.has(file) && existsOnDisk(draft.root, file))) {
      throw new DirectorError(`${file} is in the way. Rename or move it, then try again.`);
    }
    filled.add(file);
  };
  await slices.each(moves, ([from, to]) => {
    if (to === undefined) return;
    claim(to);
    draft.copy(from, to);
  });
  await slices.each(rewrite.texts, ([file, text]) => {
    if (!filled.has(file)) claim(file);
    draft.write(file, text);
  });
  await rearrangeBooks(draft, rewrite, [GAMEPLAN_FILE, STATE_FILE]);
}

export async function rearrangeBooks(draft: Draft, succession: Succession, books: readonly string[]): Promise<void> {
  const summaryOf = ({ kind, file }: Item): string => summaryIn(kind, ifReadable(() => draft.project.text(file)) ?? '');
  for (const file of books) {
    const text = ifReadable(() => draft.project.text(file) ?? (file === GAMEPLAN_FILE ? '# Gameplan\n' : undefined));
    if (text === undefined) continue;
    const rearranged = await draft.slices.run(rearrangingBook(file, text, succession, summaryOf));
    if (rearranged !== text) draft.write(file, rearranged);
  }
}

/** What a stopped build has set aside comes back when its task ends, so that task has to stay. */
function assertNothingIsStranded({ builds }: Project, { becomes }: Succession): void {
  const isStaying = ({ key }: Item): boolean => [...becomes.keys()].some((item) => item.key === key);
  const [task] = [...builds].find(([one, { run }]) => run.aside && !isStaying(one)) ?? [];
  if (!task) return;
  throw new DirectorError(
    `Changes of yours were set aside to build "${task.title}", so it cannot be removed. Finish it or mark it done to get them back.`,
  );
}

/** The files of an item that do not stay where they are. */
function movesOf(draft: Draft, item: Item, { becomes }: Succession): Move[] {
  const visit = (one: Item): Move[] => {
    const now = becomes.get(one);
    if (one.kind === 'task') {
      // A stray `x.md` beside `x.done.md` must stay beside it, or it would become a task of its own.
      const twin = taskFile(one.key, false);
      const hasTwin = one.done && now?.key !== one.key && existsOnDisk(draft.root, twin);
      const own: Move[] = now?.file === one.file ? [] : [[one.file, now?.file]];
      return hasTwin ? [...own, [twin, now && taskFile(now.key, false)]] : own;
    }
    const inner = childrenOf(one).flatMap(visit);
    if (now?.key === one.key) return inner;
    const theirs = new Set([
      ...inner.map(([from]) => from),
      ...childrenOf(one).flatMap(({ key, file }) => [key, file]),
    ]);
    const own = ownFiles(draft, one.key, theirs);
    return [...inner, ...own.map((file): Move => [file, now && now.key + file.slice(one.key.length)])];
  };
  return visit(item);
}

/** Everything in a folder but `others`, hidden files and links included. Empty folders, which would stay behind, go. */
function ownFiles(draft: Draft, folder: string, others: ReadonlySet<string>): string[] {
  const { root } = draft;
  const absolute = path.join(root, folder);
  if (fs.lstatSync(absolute).isSymbolicLink()) {
    throw new DirectorError(`${folder} is a link, which Director does not move. Replace it with a copy.`);
  }
  const entries = fs.readdirSync(resolveInside(root, folder), { withFileTypes: true });
  const files = entries.flatMap((entry) => {
    const child = `${folder}/${entry.name}`;
    if (others.has(child)) return [];
    return entry.isDirectory() ? ownFiles(draft, child, others) : [child];
  });
  if (files.length === 0 && fs.readdirSync(absolute).length === 0) draft.removeEmptyFolder(folder);
  return files;
}
