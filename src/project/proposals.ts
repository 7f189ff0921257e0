/** Proposals wait in files, so that they outlive the terminal and the window that they were made in. */
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { DirectorError } from '../plan/error';
import { LOCAL_FOLDER } from '../plan/layout';
import { PROPOSAL } from '../plan/review/proposal';
import { Disk, ifReadable, MAX_FILE_BYTES, resolveInside } from './disk';
import type { Draft } from './draft';
import { readLocal } from './local';

const PROPOSALS_FOLDER = `${LOCAL_FOLDER}/proposals`;

/** Long enough for a conversation that was closed to be taken up again and learn the outcome. */
const KEEP_DECIDED_MS = 14 * 24 * 60 * 60 * 1000;

const OUTCOME = z.object({
  state: z.enum(['approved', 'sent-back', 'discarded']),
  /** For whoever made the proposal: what the user decided, and what to do next. */
  text: z.string(),
});

const STORED = z.object({
  id: z.string().check(z.regex(/^[0-9a-f]{12}$/)),
  stamp: z.string(),
  createdAt: z.number(),
  proposal: PROPOSAL,
  /** For each change, a hash of what it took for granted. */
  basis: z.record(z.string(), z.string()),
  outcome: z.optional(OUTCOME),
});

export type Outcome = z.infer<typeof OUTCOME>;
export type StoredProposal = z.infer<typeof STORED>;

export function proposalFile(id: string): string {
  return `${PROPOSALS_FOLDER}/${id}.json`;
}

export function readProposal(root: string, id: string): StoredProposal | undefined {
  const stored = /^\w+$/.test(id) ? readLocal(root, new Disk(root), proposalFile(id), STORED) : undefined;
  return stored?.id === id ? stored : undefined;
}

/** Oldest first. */
export function readProposals(root: string): StoredProposal[] {
  return (ifReadable(() => new Disk(root).list(PROPOSALS_FOLDER)) ?? [])
    .flatMap(({ name }) => readProposal(root, path.basename(name, '.json')) ?? [])
    .sort((a, b) => a.createdAt - b.createdAt);
}

export function storeProposal(draft: Draft, stored: StoredProposal): void {
  const bytes = Buffer.from(JSON.stringify(stored));
  // The rest is room for the outcome.
  if (bytes.length > (stored.outcome ? 1 : 0.9) * MAX_FILE_BYTES) {
    throw new DirectorError('This proposal is over the limit of 4.5 MB. Split it into several.');
  }
  draft.set(proposalFile(stored.id), bytes);
}

export function tidyProposals(root: string): void {
  for (const { id, outcome } of readProposals(root)) {
    const file = resolveInside(root, proposalFile(id));
    if (outcome && Date.now() - fs.statSync(file).mtimeMs > KEEP_DECIDED_MS) fs.rmSync(file);
  }
}
