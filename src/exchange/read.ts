/** Tells what a file or folder is, and reads it. */
import fs from 'node:fs';
import path from 'node:path';
import { DirectorError, errorCode } from '../plan/error';
import { Disk, ifReadable, resolveInside } from '../project/disk';
import { decodeText, encodingFlaw } from '../project/encoding';
import type { Batch } from './batch';
import { BEADS_FOLDER, findBd, readThroughBd } from './bd';
import { readBacklog } from './formats/backlog';
import { isBeads, readBeads } from './formats/beads';
import { isGitHub, readGitHub } from './formats/github';
import { readKiro } from './formats/kiro';
import { readSpecKit } from './formats/spec-kit';
import { isTaskMaster, readTaskMaster } from './formats/task-master';
import { jsonRecords, MAX_BYTES } from './records';

/** Anything that is not a list of tasks. */
export interface Document {
  readonly format: 'document';
  readonly name: string;
  readonly text: string;
}

/** A list of tasks in the place where its tool keeps it. */
export interface Found {
  readonly format: Batch['format'];
  /** From the project's folder. */
  readonly path: string;
}

const LISTS_IN_FOLDER = ['issues.jsonl', 'beads.jsonl', 'tasks.md', 'tasks.json', 'tasks/tasks.json'];

export function findLists(root: string): Found[] {
  const inEach = (folder: string): string[] =>
    (ifReadable(() => new Disk(root).list(folder)) ?? []).map(({ name }) => `${folder}/${name}/tasks.md`);
  const isHere = (one: string): boolean =>
    !!statOf(path.join(root, one)) && !!ifReadable(() => resolveInside(root, one));
  const places: [Found['format'], string[]][] = [
    ['beads', [BEADS_FOLDER]],
    ['spec-kit', inEach('specs')],
    ['kiro', inEach('.kiro/specs')],
    ['task-master', ['.taskmaster/tasks/tasks.json', 'tasks/tasks.json']],
    ['backlog', ['backlog/tasks', '.backlog/tasks']],
  ];
  return places.flatMap(([format, paths]) => paths.filter(isHere).map((one) => ({ format, path: one })));
}

export async function readPath(given: string): Promise<Batch | Document> {
  const stats = statOf(given);
  if (!stats)
    throw new DirectorError(`There is no ${given}. Name a file, a folder, or a repository as github:owner/name.`);
  if (!stats.isDirectory()) return readText(textOf(given, stats), given);

  const [name, outer] = [path.basename(given), path.dirname(given)];
  const bd = name === BEADS_FOLDER && findBd(outer);
  if (bd) return readThroughBd(bd, outer);
  const list = LISTS_IN_FOLDER.find((file) => statOf(path.join(given, file))?.isFile());
  if (list) {
    // The user named the folder, and not whatever a link in it leads to.
    resolveInside(given, list);
    return readPath(path.join(given, list));
  }
  if (name === BEADS_FOLDER) {
    throw new DirectorError(
      `${BEADS_FOLDER} holds no issues.jsonl, and bd is not installed. Install Beads, or import a file made with "bd export".`,
    );
  }
  if (name === 'tasks' || statOf(path.join(given, 'tasks'))?.isDirectory()) {
    return readBacklog(new Disk(fs.realpathSync(name === 'tasks' ? outer : given)));
  }
  const [only, ...others] = findLists(given).map((found) => found.path);
  if (only && others.length === 0) return readPath(path.join(given, only));
  throw only
    ? new DirectorError('This folder holds several lists of tasks. Name one of them.', {
        details: [only, ...others].join('\n'),
      })
    : new DirectorError(`There is no list of tasks that Director knows in ${given}. Name the file to import.`);
}

export function readText(text: string, file: string): Batch | Document {
  const name = path.basename(file);
  const isLines = /\.(?:jsonl|ndjson)$/i.test(name);
  const document = { format: 'document', name, text } as const;
  if (!isLines && !/\.json$/i.test(name) && !/^\s*(?:\[\s*)*\{\s*"/.test(text)) {
    return readSpecKit(text, file) ?? readKiro(text, file) ?? document;
  }
  const records = jsonRecords(text, name, isLines ? 'lines' : 'any');
  const [first] = records;
  if (!first) throw new DirectorError(`${name} holds an empty list, so there is nothing to import.`);
  if (records.some(({ value }) => isGitHub(value))) return readGitHub(records);
  if (records.length === 1 && isTaskMaster(first.value)) return readTaskMaster(first);
  return isLines || records.some(({ value }) => isBeads(value)) ? readBeads(records) : document;
}

function textOf(file: string, stats: fs.Stats): string {
  const name = path.basename(file);
  if (!stats.isFile()) throw new DirectorError(`${name} is not an ordinary file. Save it as one, then import that.`);
  if (stats.size > MAX_BYTES) throw new DirectorError(`${name} is over the limit of 50 MB. Import a part of it.`);
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    throw new DirectorError(`Director cannot read ${name}. Check its permissions, then try again.`, {
      details: errorCode(error),
    });
  }
  const text = decodeText(bytes);
  if (text.includes('\0') || text.startsWith('%PDF-'))
    throw new DirectorError(`${name} is not text. Save it as plain text or Markdown, then import that.`);
  const flaw = encodingFlaw(bytes);
  if (flaw) throw new DirectorError(`${name}:${flaw.line ?? 1}: ${flaw.message}`);
  if (!text.trim()) throw new DirectorError(`${name} is empty, so there is nothing to import.`);
  return text;
}

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}
