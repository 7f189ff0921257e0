/** A design document waits in the local folder until the user approves it. Each workflow has at most one. */
import * as z from 'zod/mini';
import { WAITING_DOCUMENTS_FOLDER } from '../plan/layout';
import { Disk } from './disk';
import type { Draft } from './draft';
import { readLocal } from './local';

const STORED = z.object({
  id: z.string(),
  stamp: z.string(),
  conversation: z.string(),
  title: z.string(),
  /** What Claude handed in. Numbers, names and dates are given only on approval. */
  content: z.unknown(),
  /** A hash of each file that it would replace. */
  basis: z.record(z.string(), z.string()),
  /** What Claude is to be told, once the user has decided. */
  outcome: z.optional(z.string()),
});

export type StoredDocument = z.infer<typeof STORED>;

function recordFile(workflow: string): string {
  return `${WAITING_DOCUMENTS_FOLDER}/${workflow}.json`;
}

/** Where a user without an editor can read it. */
export function readingCopy(workflow: string): string {
  return `${WAITING_DOCUMENTS_FOLDER}/${workflow}.md`;
}

export function latestDocument(root: string, workflow: string): StoredDocument | undefined {
  return readLocal(root, new Disk(root), recordFile(workflow), STORED);
}

export function waitingDocument(root: string, workflow: string): StoredDocument | undefined {
  const stored = latestDocument(root, workflow);
  return stored?.outcome === undefined ? stored : undefined;
}

export function storeDocument(draft: Draft, workflow: string, stored: StoredDocument, toRead?: string): void {
  draft.set(recordFile(workflow), Buffer.from(JSON.stringify(stored)));
  draft.set(readingCopy(workflow), toRead === undefined ? null : Buffer.from(toRead));
}
