/**
 * Changes several files whole or not at all. New and old versions are first laid out in a journal folder, so a full
 * disk stops the change before it begins, and both making and undoing it are only renames.
 */
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { JOURNAL_FILE } from '../plan/layout';
import { resolveInside } from './disk';
import { syncIndex } from './git/commit';
import { findSave } from './git/history';
import { openRepository } from './git/repository';
import { localPath, localStamp, readLongLocal } from './local';
import { isRunning, markProcess } from './liveness';
import { patiently } from './patiently';
import { Slices } from './slices';

/** New bytes for a file, a file or link to put in its place, or `null` to remove it. */
export type Content = Buffer | { readonly copyOf: string } | null;

/** The save that completes a change. Whether it is in the history decides how a crash is settled. */
export interface Completion {
  readonly id: string;
  readonly run: () => Promise<void>;
}

const MANIFEST = z.lazy(() =>
  z.object({
    stamp: z.string(),
    owner: z.object({ pid: z.number(), since: z.number() }),
    save: z.optional(z.string()),
    entries: z.array(z.object({ file: z.string(), after: z.nullable(z.string()) })),
  }),
);
type Manifest = z.infer<typeof MANIFEST>;

const CLEARED_AT_ONCE = 200;

const underWay = new Set<string>();

/** Call with the lock held. */
export async function applyChange(
  root: string,
  contents: ReadonlyMap<string, Content>,
  completion?: Completion,
): Promise<void> {
  const folder = localPath(root, 'journal');
  let manifest: Manifest | undefined;
  const made = new Set<string>();
  underWay.add(root);
  try {
    manifest = await prepare(root, folder, contents, completion?.id);
    const { entries } = manifest;
    const [slices, locate] = [new Slices(), locator(root)];
    for (const [index, { file, after }] of entries.entries()) {
      if (slices.isTimeUp()) await slices.pause();
      if (after !== null) await place(path.join(folder, `${index}.after`), locate(file));
      else await remove(locate(file));
      made.add(file);
      const next = entries[index + 1];
      const moreWillGo = next?.after === null && path.dirname(next.file) === path.dirname(file);
      if (after === null && !moreWillGo) removeEmptyFolders(root, file);
    }
    await completion?.run();
  } catch (error) {
    // A file that could not be removed cannot be replaced either, and trying would leave the rest undone.
    if (manifest) await rollBack(root, folder, manifest, ({ file }) => made.has(file));
    await discard(folder);
    throw error;
  } finally {
    underWay.delete(root);
  }
  await discard(folder).catch((error: unknown) => {
    // With its save in the history the change stands, and the next writer clears the journal away.
    if (!completion) throw error;
  });
}

/** True while a change is being made, when readers would see only part of it. */
export function isChanging(root: string): boolean {
  if (underWay.has(root)) return fs.existsSync(path.join(root, JOURNAL_FILE));
  const manifest = readManifest(root);
  return manifest !== undefined && isAtWorkElsewhere(manifest);
}

export function hasAbandonedChange(root: string): boolean {
  const manifest = underWay.has(root) ? undefined : readManifest(root);
  return manifest !== undefined && !isAtWorkElsewhere(manifest);
}

/** A failing disk can stop the rolling back too, and leave a change abandoned by a process that lives on. */
function isAtWorkElsewhere({ owner }: Manifest): boolean {
  return isRunning(owner) && owner.pid !== process.pid;
}

/** Call with the lock held. */
export async function recoverChange(root: string): Promise<void> {
  const manifest = readManifest(root);
  if (!manifest) return;
  const folder = localPath(root, 'journal');
  const repository = manifest.save ? await openRepository(root) : undefined;
  const save = repository && (await findSave(repository, manifest.save ?? ''));
  if (save) await syncIndex(repository, save.parent, save.commit);
  // A file that was edited after the crash is the user's now.
  else await rollBack(root, folder, manifest, ({ file, after }) => identify(locator(root)(file)) === after);
  await discard(folder);
}

function readManifest(root: string): Manifest | undefined {
  if (!fs.existsSync(path.join(root, JOURNAL_FILE))) return undefined;
  return readLongLocal(root, JOURNAL_FILE, MANIFEST);
}

async function prepare(
  root: string,
  folder: string,
  contents: ReadonlyMap<string, Content>,
  save?: string,
): Promise<Manifest> {
  await patiently(() => {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder);
  });
  // Removals go first: a new file may stand where a folder was, or differ from an old name only in case.
  const ordered = [...contents.keys()].filter((file) => !contents.get(file));
  for (const [file, content] of contents) if (content) ordered.push(file);
  const entries: Manifest['entries'] = [];
  const locate = locator(root);
  await new Slices().each(ordered.entries(), ([index, file]) => {
    const [target, content] = [locate(file), contents.get(file)];
    const after = path.join(folder, `${index}.after`);
    const existing = inspect(target);
    if (existing && !existing.isDirectory()) copy(target, path.join(folder, `${index}.before`));
    if (Buffer.isBuffer(content)) {
      fs.writeFileSync(after, content, { flush: true });
      if (existing?.isFile()) fs.chmodSync(after, existing.mode);
    } else if (content) {
      copy(content.copyOf, after);
    }
    entries.push({ file, after: content ? identify(after) : null });
  });
  const manifest = { stamp: localStamp(root), owner: markProcess(process.pid), save, entries };
  fs.writeFileSync(path.join(folder, 'manifest.new'), JSON.stringify(manifest), { flush: true });
  await patiently(() => fs.renameSync(path.join(folder, 'manifest.new'), path.join(root, JOURNAL_FILE)));
  return manifest;
}

async function rollBack(
  root: string,
  folder: string,
  { entries }: Manifest,
  isOurs: (entry: Manifest['entries'][number]) => boolean,
): Promise<void> {
  const locate = locator(root);
  for (const [index, entry] of [...entries.entries()].reverse()) {
    const before = path.join(folder, `${index}.before`);
    const neverPlaced = inspect(path.join(folder, `${index}.after`));
    if (neverPlaced || !isOurs(entry)) continue;
    if (inspect(before)) await place(before, locate(entry.file));
    else if (await remove(locate(entry.file))) removeEmptyFolders(root, entry.file);
  }
}

/**
 * A file itself may be a link, but the folder it is in has to be inside the project. Only the last folder is
 * remembered, since a change elsewhere could put a link in its way.
 */
function locator(root: string): (file: string) => string {
  let last: { folder: string; real: string } | undefined;
  return (file) => {
    const folder = path.dirname(file);
    if (last?.folder !== folder) last = { folder, real: resolveInside(root, folder) };
    return path.join(last.real, path.basename(file));
  };
}

function inspect(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Stays the same when a file is renamed, and changes when it is edited or replaced. */
function identify(file: string): string | null {
  const stats = inspect(file);
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}` : null;
}

function copy(from: string, to: string): void {
  if (inspect(from)?.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(from), to);
  else fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
}

function place(from: string, target: string): Promise<void> {
  return patiently(() => {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.renameSync(from, target);
  });
}

/** False if there was no such file. */
async function remove(target: string): Promise<boolean> {
  if (inspect(target)?.isDirectory() !== false) return false;
  await patiently(() => fs.unlinkSync(target));
  return true;
}

/** Those that removing `file` has left empty. */
function removeEmptyFolders(root: string, file: string): void {
  for (let folder = path.dirname(file); folder !== '.'; folder = path.dirname(folder)) {
    try {
      fs.rmdirSync(path.join(root, folder));
    } catch {
      return;
    }
  }
}

async function discard(folder: string): Promise<void> {
  await patiently(() => fs.rmSync(path.join(folder, 'manifest.json'), { force: true }));
  // Without its manifest the folder means nothing, and the next change clears it away.
  await patiently(() => clearAway(folder)).catch(() => undefined);
}

/** `fs.promises.rm` starts on every file at once, and their answers then come as one long block. */
async function clearAway(folder: string): Promise<void> {
  const names = await fs.promises.readdir(folder);
  while (names.length > 0) {
    await Promise.all(names.splice(-CLEARED_AT_ONCE).map((name) => fs.promises.unlink(path.join(folder, name))));
  }
  fs.rmdirSync(folder);
}
