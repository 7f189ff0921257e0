/** Carries edits to a plan out in a draft. */
import fs from 'node:fs';
import path from 'node:path';
import { rearrangeBook } from '../../plan/books';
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

export function originalOf(project: Project): Original {
  // A build that crashed still guards the books until it is wound up.
  const building = [...project.builds].filter(([, { run }]) => isOpen(run)).map(([task]) => task);
  return { plan: project.plan, read: (file) => project.text(file), building: new Set(building) };
}

/** Call on a draft in which nothing under `goals/` is edited yet. */
export function applyRewrite(draft: Draft, rewrite: Rewrite): void {
  assertNothingIsStranded(draft.project, rewrite);
  const moves = rewrite.before.goals.flatMap((goal) => movesOf(draft.root, goal, rewrite));
  for (const [from] of moves) draft.set(from, null);
  const filled = new Set<string>();
  const vacated = new Set(moves.map(([from]) => from));
  const kept = new Set([...rewrite.becomes.keys()].map(({ file }) => file));
  const claim = (file: string): void => {
    if (filled.has(file) || (!vacated.has(file) && !kept.has(file) && existsOnDisk(draft.root, file))) {
      throw new DirectorError(`${file} is in the way. Rename or move it, then try again.`);
    }
    filled.add(file);
  };
  for (const [from, to] of moves) {
    if (to === undefined) continue;
    claim(to);
    draft.copy(from, to);
  }
  for (const [file, text] of rewrite.texts) {
    if (!filled.has(file)) claim(file);
    draft.write(file, text);
  }
  rearrangeBooks(draft, rewrite, [GAMEPLAN_FILE, STATE_FILE]);
}

export function rearrangeBooks(draft: Draft, succession: Succession, books: readonly string[]): void {
  const summaryOf = ({ kind, file }: Item): string => summaryIn(kind, ifReadable(() => draft.project.text(file)) ?? '');
  for (const file of books) {
    const text = ifReadable(() => draft.project.text(file) ?? (file === GAMEPLAN_FILE ? '# Gameplan\n' : undefined));
    const rearranged = text === undefined ? text : rearrangeBook(file, text, succession, summaryOf);
    if (rearranged !== undefined && rearranged !== text) draft.write(file, rearranged);
  }
}

/** What a stopped build has set aside comes back when its task ends, so that task has to stay. */
function assertNothingIsStranded({ builds }: Project, { becomes }: Succession): void {
  const staying = new Set([...becomes.keys()].map(({ key }) => key));
  const [task] = [...builds].find(([{ key }, { run }]) => run.aside && !staying.has(key)) ?? [];
  if (!task) return;
  throw new DirectorError(
    `Changes of yours were set aside to build "${task.title}", so it cannot be removed. Finish it or mark it done to get them back.`,
  );
}

/** Where each file of an item goes, if anywhere else. `undefined` is for those that are removed. */
function movesOf(root: string, item: Item, { becomes }: Succession): [string, string | undefined][] {
  const visit = (one: Item): [string, string | undefined][] => {
    const now = becomes.get(one);
    if (one.kind === 'task') {
      // A stray `x.md` beside `x.done.md` must stay beside it, or it would become a task of its own.
      const twin = taskFile(one.key, false);
      const hasTwin = one.done && now?.key !== one.key && existsOnDisk(root, twin);
      const own: [string, string | undefined][] = now?.file === one.file ? [] : [[one.file, now?.file]];
      return hasTwin ? [...own, [twin, now && taskFile(now.key, false)]] : own;
    }
    const inner = childrenOf(one).flatMap(visit);
    if (now?.key === one.key) return inner;
    const theirs = new Set([
      ...inner.map(([from]) => from),
      ...childrenOf(one).flatMap(({ key, file }) => [key, file]),
    ]);
    const own = ownFiles(root, one.key, theirs);
    return [
      ...inner,
      ...own.map((file): [string, string | undefined] => [file, now && now.key + file.slice(one.key.length)]),
    ];
  };
  return visit(item);
}

/** Everything in a folder but `others`, hidden files and links included. Empty folders, which would stay behind, go. */
function ownFiles(root: string, folder: string, others: ReadonlySet<string>): string[] {
  const absolute = path.join(root, folder);
  if (fs.lstatSync(absolute).isSymbolicLink()) {
    throw new DirectorError(`${folder} is a link, which Director does not move. Replace it with a copy.`);
  }
  const entries = fs.readdirSync(resolveInside(root, folder), { withFileTypes: true });
  const files = entries.flatMap((entry) => {
    const child = `${folder}/${entry.name}`;
    if (others.has(child)) return [];
    return entry.isDirectory() ? ownFiles(root, child, others) : [child];
  });
  if (fs.readdirSync(absolute).length === 0) fs.rmdirSync(absolute);
  return files;
}
