/** The proposer's side of a review. Nothing here can accept a proposal. */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { rewritePlan } from '../../plan/edit/rewrite';
import { DirectorError } from '../../plan/error';
import { findItem } from '../../plan/find';
import type { Plan } from '../../plan/model';
import { lookupIn } from '../../plan/review/delta';
import { PROPOSAL, renamed, type Proposal } from '../../plan/review/proposal';
import type { Review } from '../../plan/review/review';
import { faultsIn } from '../../plan/review/rules';
import { changePlan } from '../../project/change-plan';
import { originalOf } from '../../project/edits/apply';
import { newId } from '../../project/git/history';
import { isChanging } from '../../project/journal';
import { localStamp } from '../../project/local';
import { Project } from '../../project/project';
import {
  proposalFile,
  readProposal,
  storeProposal,
  tidyProposals,
  type Outcome,
  type StoredProposal,
} from '../../project/proposals';
import { checked } from '../checked';
import { assess, basisFor } from './assess';

const POLL_MS = 200;
const MAX_FAULTS = 20;

/** Puts a proposal before the user, or refuses it with what to correct. */
export async function submitProposal(root: string, given: Proposal): Promise<Review> {
  return changePlan(root, (draft) => {
    const { project } = draft;
    const stored = prepare(project, given);
    const { review } = assess(project, stored, []);
    tidyProposals(root);
    storeProposal(draft, stored);
    return review;
  });
}

/** Takes a proposal back, unless the user has already decided on it. */
export async function withdrawProposal(root: string, id: string): Promise<void> {
  await changePlan(root, (draft) => {
    const stored = readProposal(root, id);
    const outcome = { state: 'discarded', text: 'A newer proposal has taken the place of this one.' } as const;
    if (stored && !stored.outcome) storeProposal(draft, { ...stored, outcome });
  });
}

/** The review that a proposal would get, with nothing stored: a dry run. */
export function previewProposal(root: string, given: Proposal): Review {
  const project = new Project(root);
  return assess(project, prepare(project, given), []).review;
}

/** Waits for the user's decision, wherever they make it. Rejects when `signal` aborts, and the proposal keeps waiting. */
export async function awaitOutcome(root: string, id: string, signal: AbortSignal): Promise<Outcome> {
  let seen: string | undefined;
  for (;;) {
    const stats = fs.statSync(path.join(root, proposalFile(id)), { throwIfNoEntry: false });
    const version = `${stats?.ino ?? ''}:${stats?.size ?? ''}`;
    if (version !== seen && !isChanging(root)) {
      seen = version;
      const stored = readProposal(root, id);
      if (!stored)
        return { state: 'discarded', text: 'This proposal is no longer there. Ask the user whether to make it again.' };
      if (stored.outcome) return stored.outcome;
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}

function prepare(project: Project, given: Proposal): StoredProposal {
  const asGiven = checked(PROPOSAL, given);
  const faults = faultsIn(asGiven);
  if (faults.length > 0) throw new DirectorError(faults.slice(0, MAX_FAULTS).join('\n'));
  rewritePlan(originalOf(project), asGiven.edits);
  // Commands cannot be put into a config.json that is broken, and reading it says so.
  if (asGiven.checks ?? asGiven.setup) void project.config;
  const proposal = withLastingNames(project.plan, asGiven);
  const basis = basisFor(project, proposal);
  return { id: newId(), stamp: localStamp(project.root), createdAt: Date.now(), proposal, basis };
}

/** Ids shift when the plan is renumbered while the proposal waits. Slug paths do not. */
function withLastingNames(plan: Plan, proposal: Proposal): Proposal {
  const refs = new Set(proposal.edits.map((edit) => edit.op === 'add' && edit.ref));
  const lookup = lookupIn(plan);
  const uses = new Map<string, number>();
  for (const { id, slugPath } of [...plan.goals, ...plan.steps, ...plan.tasks]) {
    for (const name of [id, slugPath]) uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const lasting = (name: string): string => {
    if (refs.has(name)) return name;
    const { slugPath, key } = lookup(name) ?? findItem(plan, name);
    return uses.get(slugPath) === 1 ? slugPath : key;
  };
  return { ...proposal, edits: proposal.edits.map((edit) => renamed(edit, lasting)) };
}
