/** Tells whether files have changed, without history and without running anything. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { Disk, ifReadable } from '../project/disk';
import { Inventory } from './scan/inventory';

const FILES_BETWEEN_BREATHS = 100;
const known = new Map<string, { version: string; digest: string }>();

export function shortDigest(...parts: readonly (string | Buffer)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part).update('\0'), createHash('sha256'))
    .digest('hex')
    .slice(0, 10);
}

/** Of these files or, without them, of the whole project. Line ends do not count, as they differ between checkouts. */
export async function digestOf(root: string, files: readonly string[] | undefined): Promise<string> {
  const disk = new Disk(root);
  const digests: string[] = [];
  for (const file of [...(files ?? new Inventory(root).files)].sort()) {
    if (digests.length % FILES_BETWEEN_BREATHS === 0) await breathe();
    const absolute = path.join(root, file);
    const version = versionOf(absolute);
    let entry = known.get(absolute);
    if (entry?.version !== version) {
      const bytes = version ? ifReadable(() => disk.read(file)) : undefined;
      entry = { version, digest: bytes ? shortDigest(bytes.toString('latin1').replaceAll('\r\n', '\n')) : '' };
      known.set(absolute, entry);
    }
    digests.push(`${file} ${entry.digest}`);
  }
  return shortDigest(digests.join('\n'));
}

function versionOf(absolute: string): string {
  try {
    const { size, ctimeNs } = fs.lstatSync(absolute, { bigint: true });
    return `${size} ${ctimeNs}`;
  } catch {
    return '';
  }
}
