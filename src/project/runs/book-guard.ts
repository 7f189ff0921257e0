/**
 * Keeps a builder out of Director's books. A copy is taken when a build begins and follows the edits that Director and
 * the user make; whatever else differs from it is put back.
 */
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { isChecklistFile } from '../../plan/inspection/checklist';
import {
  DISMISSED_FILE,
  GOALS_FOLDER,
  isBook,
  isDoneFile,
  isTaskFile,
  isWithin,
  LOCAL_FOLDER,
  PLAN_FOLDER,
  taskFile,
  taskKey,
} from '../../plan/layout';
import { Disk, filesUnder, ifReadable, resolveInside } from '../disk';
import { decodeText } from '../encoding';
import { applyChange, type Content } from '../journal';
import { parseJson } from '../local';
import { withLock } from '../lock';
import { isOpen, readRuns, runFile, type Run } from './record';
import { writeRunFile } from './store';

type Books = Map<string, Buffer>;

const COPY = 'books.json';

export interface PutBack {
  readonly files: readonly string[];
  /** Where the changed versions were kept. */
  readonly keptIn: string;
}

export async function rememberBooks(root: string, run: Run): Promise<void> {
  await storeCopy(root, run, readBooks(root));
}

/** The result of some tasks is a document beside their step's books. */
export function isStepDocument(file: string): boolean {
  return isWithin(GOALS_FOLDER, file) && !isBook(file) && !isChecklistFile(file);
}

export function hasStepDocuments(root: string, run: Run): boolean {
  if (run.quick) return false;
  const stepFolder = run.task.key.split('/').slice(0, -2).join('/');
  const documents = filesUnder(new Disk(root), stepFolder).filter(isStepDocument);
  return documents.some((file) => lastChanged(path.join(root, file)) > run.startedAt);
}

/** Takes what is on disk at these files or folders as the user's own doing. */
export async function acceptBookEdits(root: string, changed: readonly string[]): Promise<void> {
  const mayHoldBooks = (file: string): boolean => isBook(file) || !/\.\w+$/.test(file) || file === PLAN_FOLDER;
  const open = (): Run[] => readRuns(root, new Disk(root)).filter((run) => isOpen(run) && !run.worktree);
  if (!changed.some(mayHoldBooks) || open().length === 0) return;
  const relevant = new Set(changed.filter(mayHoldBooks));
  const isChanged = (file: string): boolean =>
    relevant.has(file) || (file.includes('/') && isChanged(path.posix.dirname(file)));
  await withLock(root, async () => {
    for (const run of open()) {
      const kept = [...(loadCopy(root, run) ?? readBooks(root))].filter(([file]) => !isChanged(file));
      await storeCopy(root, run, new Map([...kept, ...readBooks(root, isChanged)]));
    }
  });
}

/** Puts back the books that were changed up to the time `until`. The changed versions are kept. */
export async function putBackBooks(root: string, run: Run, until = Infinity): Promise<PutBack | undefined> {
  return withLock(root, async () => {
    const copy = loadCopy(root, run);
    if (!copy) return undefined;
    const now = readBooks(root);
    const files = [...new Set([...copy.keys(), ...now.keys()])].filter(
      (file) => isTamperedWith(file, copy, now, run) && lastChanged(path.join(root, file)) <= until,
    );
    if (files.length === 0) return undefined;
    const keptIn = `${LOCAL_FOLDER}/put-back/${run.id}-${Date.now()}`;
    const contents = new Map<string, Content>();
    for (const file of files) {
      contents.set(file, copy.get(file) ?? null);
      if (now.has(file)) contents.set(keptIn + file.slice(PLAN_FOLDER.length), now.get(file) ?? null);
    }
    await applyChange(root, contents);
    return { files, keptIn };
  });
}

function isTamperedWith(file: string, copy: Books, now: Books, run: Run): boolean {
  const [before, after] = [copy.get(file), now.get(file)];
  if (before && after) {
    // People reword other tasks while they wait, and the plugin stamps STATE.md whenever Claude Code exits.
    if (before.equals(after) || (isTaskFile(file) && taskKey(file) !== run.task.key)) return false;
    const unstamped = (bytes: Buffer): string => decodeText(bytes).replace(/^\*\*Last (?:updated|session):.*$/gm, '');
    return unstamped(before) !== unstamped(after);
  }
  if (before) return true;
  const twin = taskFile(taskKey(file), !isDoneFile(file));
  return isTaskFile(file) ? isDoneFile(file) || copy.has(twin) : file.endsWith('.json') || file === DISMISSED_FILE;
}

/** When a file last changed or, if it is gone, when its folder did. */
function lastChanged(file: string): number {
  return fs.lstatSync(file, { throwIfNoEntry: false })?.ctimeMs ?? lastChanged(path.dirname(file));
}

function readBooks(root: string, isWanted: (file: string) => boolean = () => true): Books {
  const disk = new Disk(root);
  return new Map(
    filesUnder(disk, PLAN_FOLDER)
      .filter((file) => isBook(file) && isWanted(file))
      .flatMap((file) => {
        const bytes = ifReadable(() => disk.read(file));
        return bytes ? [[file, bytes] as const] : [];
      }),
  );
}

function loadCopy(root: string, run: Run): Books | undefined {
  const file = resolveInside(root, runFile(run.id, COPY));
  const stored = fs.existsSync(file) && parseJson(fs.readFileSync(file, 'utf8'), z.record(z.string(), z.string()));
  if (!stored) return undefined;
  const books = Object.entries(stored).filter(([book]) => isBook(book));
  return new Map(books.map(([book, content]) => [book, Buffer.from(content, 'base64')]));
}

async function storeCopy(root: string, run: Run, books: Books): Promise<void> {
  const stored = Object.fromEntries([...books].map(([file, bytes]) => [file, bytes.toString('base64')]));
  await writeRunFile(root, run.id, COPY, JSON.stringify(stored));
}
