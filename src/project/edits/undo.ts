/** Keeps what an edit replaces or removes, in the same go as the edit. Undoing so works with or without git. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import * as z from 'zod/mini';
import type { Succession } from '../../plan/books/lists';
import { Page } from '../../plan/books/page';
import { DirectorError } from '../../plan/error';
import { GAMEPLAN_FILE, STATE_FILE, UNDO_FOLDER } from '../../plan/layout';
import { itemsOf, type Plan } from '../../plan/model';
import { updateBooks } from '../change-plan';
import { Disk, ifReadable, projectPath, resolveInside } from '../disk';
import { existsOnDisk, type Draft } from '../draft';
import { newId } from '../git/history';
import { localStamp, readLongLocal } from '../local';
import { originalOf, rearrangeBooks } from './apply';

/** Older records are dropped, but never one that holds something that was removed. */
const KEPT_RECORDS = 50;

const FILE = z.string().check(z.refine((file) => !file.split(/[\\/]/).includes('..')));
const RECORD = z.object({
  id: z.string().check(z.regex(/^[0-9a-f]{12}$/)),
  stamp: z.string(),
  at: z.number(),
  /** What was done, as the user was told. */
  summary: z.string(),
  /** The proposal that the edit came from. */
  proposal: z.optional(z.string()),
  removes: z.boolean(),
  problems: z.number(),
  /** Keys of items and paths of files, before and after. */
  keys: z.array(z.tuple([z.string(), z.string()])),
  moved: z.array(z.tuple([FILE, FILE])),
  /** The files of which there is a copy from before, and those that were written, each with its hash. */
  kept: z.array(FILE),
  written: z.array(z.tuple([FILE, z.string()])),
});

/** Enough to tell which records to drop. Checking the lists of a large one takes long. */
const HEAD = z.pick(RECORD, { id: true, stamp: true, at: true, removes: true });

export type UndoRecord = z.infer<typeof RECORD>;

/** Call last in a change. Gives the id to undo it by, or `undefined` if the draft changes nothing. */
export async function rememberUndo(
  draft: Draft,
  { before, becomes }: Succession,
  about: Pick<UndoRecord, 'summary' | 'proposal'>,
): Promise<string | undefined> {
  const { root, slices } = draft;
  const contents = await draft.readContents();
  if (contents.size === 0) return undefined;
  const earlier: z.infer<typeof HEAD>[] = [];
  await slices.each(storedRecords(root, HEAD), (head) => earlier.push(head));
  earlier.sort(newestFirst);
  const record: UndoRecord = {
    ...about,
    id: newId(),
    stamp: localStamp(root),
    at: Math.max(Date.now(), (earlier[0]?.at ?? 0) + 1),
    removes: becomes.size < itemsOf(before).length,
    problems: before.problems.length,
    keys: [],
    moved: [],
    kept: [],
    written: [],
  };
  await slices.each(becomes, ([was, now]) => {
    if (was.key !== now.key) record.keys.push([was.key, now.key]);
  });
  await slices.each(contents, ([file, content]) => {
    if (Buffer.isBuffer(content)) record.written.push([file, hashOf(content)]);
    else if (content) record.moved.push([projectPath(root, content.copyOf) ?? '', file]);
  });
  const travelling = new Set(record.moved.map(([from]) => from));
  await slices.each(contents.keys(), (file) => {
    if (travelling.has(file) || !existsOnDisk(root, file)) return;
    record.kept.push(file);
    draft.copy(file, keptCopy(record, file));
  });
  draft.set(recordFile(record.id), Buffer.from(JSON.stringify(record)));
  for (const { id } of earlier.slice(KEPT_RECORDS).filter(({ removes }) => !removes)) {
    fs.rmSync(resolveInside(root, `${UNDO_FOLDER}/${id}`), { recursive: true, force: true });
  }
  return record.id;
}

/** Newest first. */
export function undoRecords(root: string): UndoRecord[] {
  return [...storedRecords(root, RECORD)].sort(newestFirst);
}

function* storedRecords<Stored extends { id: string; stamp: string }>(
  root: string,
  shape: z.ZodMiniType<Stored>,
): Generator<Stored> {
  for (const { name } of ifReadable(() => new Disk(root).list(UNDO_FOLDER)) ?? []) {
    const record = readLongLocal(root, recordFile(name), shape);
    if (record?.id === name) yield record;
  }
}

function newestFirst(one: { at: number }, other: { at: number }): number {
  return other.at - one.at;
}

/** Puts every file back as it was, or refuses if that would cost something done since. */
export async function applyUndo(draft: Draft, record: UndoRecord): Promise<void> {
  const { root, slices } = draft;
  const project = await draft.readProject();
  const { plan, building } = originalOf(project);
  const refuse = (reason: string): never => {
    throw new DirectorError(
      `This can no longer be undone: ${reason} The details say where the earlier files are kept.`,
      {
        details: `${UNDO_FOLDER}/${record.id}/files`,
      },
    );
  };
  const edited: string[] = [];
  await slices.each(record.written, ([file, hash]) => {
    if (hashOf(draft.read(file)) !== hash) edited.push(file);
  });
  // These two move on with every task, so they are corrected rather than put back.
  const overviewIn = (file: string): string => new Page(project.text(file) ?? '').section('Overview');
  const books = edited.filter(
    (file) =>
      file === STATE_FILE || (file === GAMEPLAN_FILE && overviewIn(file) === overviewIn(keptCopy(record, file))),
  );
  const leaving = new Set([...record.written.map(([file]) => file), ...record.moved.map(([, to]) => to)]);
  const returning = [
    ...record.kept.map((file) => [keptCopy(record, file), file] as const),
    ...record.moved.map(([from, to]) => [to, from] as const),
  ].filter(([, file]) => !books.includes(file));
  const changed = edited.find((file) => !books.includes(file));
  if (changed) refuse(`${changed} has changed since.`);
  await slices.each(returning, ([from, to]) => {
    if (!existsOnDisk(root, from) || (!leaving.has(to) && existsOnDisk(root, to))) refuse(`${to} has changed since.`);
  });
  const busy = [...building].find(({ file }) => leaving.has(file));
  if (busy) throw new DirectorError(`"${busy.title}" is being built, so this cannot be undone. Stop that build first.`);

  await slices.each(leaving, (file) => {
    if (!books.includes(file)) draft.set(file, null);
  });
  await slices.each(returning, ([from, to]) => draft.copy(from, to));
  const restored = (await draft.readProject()).plan;
  if (restored.problems.length > Math.max(record.problems, plan.problems.length)) {
    refuse('later changes to the plan build on it.');
  }
  if (books.length > 0) {
    await rearrangeBooks(draft, reversed(record, plan, restored), books);
    await updateBooks(draft);
  }
  for (const file of [recordFile(record.id), ...record.kept.map((one) => keptCopy(record, one))]) draft.set(file, null);
}

function reversed({ keys }: UndoRecord, before: Plan, after: Plan): Succession {
  const earlierKeys = new Map(keys.map(([was, now]) => [now, was]));
  const byKey = new Map(itemsOf(after).map((item) => [item.key, item]));
  const pairs = itemsOf(before).flatMap((item) => {
    const restored = byKey.get(earlierKeys.get(item.key) ?? item.key);
    return restored ? [[item, restored] as const] : [];
  });
  return { before, after, becomes: new Map(pairs) };
}

function recordFile(id: string): string {
  return `${UNDO_FOLDER}/${id}/undo.json`;
}

function keptCopy({ id }: UndoRecord, file: string): string {
  return `${UNDO_FOLDER}/${id}/files/${file.replace(/^\./, '_')}`;
}

export function hashOf(content: Buffer | string | undefined): string {
  return content === undefined ? '' : createHash('sha256').update(content).digest('base64url').slice(0, 22);
}
