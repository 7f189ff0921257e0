/** `.director/.local/`: state that belongs to this machine, and that a cloned project could also have brought along. */
import fs from 'node:fs';
import path from 'node:path';
import type * as z from 'zod/mini';
import { DirectorError } from '../plan/error';
import { LOCAL_FOLDER, PLAN_FOLDER } from '../plan/layout';
import { Disk, ifReadable, resolveInside, type Files } from './disk';
import { patiently } from './patiently';

const MAX_LONG_BYTES = 256 * 1024 * 1024;

/** The absolute path of something in the local folder, which is made if need be. */
export function localPath(root: string, ...parts: string[]): string {
  const folder = resolveInside(root, LOCAL_FOLDER);
  // A full disk leaves it empty.
  if (!fs.statSync(path.join(folder, '.gitignore'), { throwIfNoEntry: false })?.size) {
    if (!fs.existsSync(path.join(root, PLAN_FOLDER))) {
      throw new DirectorError('This folder has no plan yet. Set up the project first.', { remedy: 'set-up' });
    }
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(resolveInside(root, `${LOCAL_FOLDER}/.gitignore`), '*\n');
  }
  return resolveInside(root, [LOCAL_FOLDER, ...parts].join('/'));
}

/** Writes a file in the local folder whole, and gives its absolute path. */
export async function writeLocalFile(root: string, name: string, content: string | Buffer): Promise<string> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  const file = localPath(root, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  await patiently(() => writeFileAtomic(file, content, { fsync: false }));
  return file;
}

/** Tells records written in this very folder from ones that were copied or cloned into it. */
export function localStamp(root: string): string {
  return String(fs.statSync(path.join(root, LOCAL_FOLDER), { bigint: true, throwIfNoEntry: false })?.ino);
}

/** A record of ours, or `undefined` if it is missing, malformed or from somewhere else. */
export function readLocal<Record extends { stamp: string }>(
  root: string,
  files: Files,
  file: string,
  schema: z.ZodMiniType<Record>,
): Record | undefined {
  const bytes = ifReadable(() => files.read(file));
  const record = bytes && parseJson(bytes.toString(), schema);
  return record?.stamp === localStamp(root) ? record : undefined;
}

/** For a record that names every file of a change, and so can outgrow the limit on a plan's files. */
export function readLongLocal<Record extends { stamp: string }>(
  root: string,
  file: string,
  schema: z.ZodMiniType<Record>,
): Record | undefined {
  return readLocal(root, new Disk(root, MAX_LONG_BYTES), file, schema);
}

export function parseJson<Value>(text: string, schema: z.ZodMiniType<Value>): Value | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}
