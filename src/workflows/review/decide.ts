/** The user's side of a review. */
import { DirectorError, type Notice } from '../../plan/error';
import { DOCUMENT_FILES, withDocument } from '../../plan/review/documents';
import { IMPORTED_FILE, withImprints } from '../../plan/review/imported';
import { documentsIn, type Proposal } from '../../plan/review/proposal';
import type { Review } from '../../plan/review/review';
import { count, listed } from '../../plan/words';
import { changePlan, updateBooks } from '../../project/change-plan';
import type { Draft } from '../../project/draft';
import { applyRewrite } from '../../project/edits/apply';
import { rememberUndo, undoRecords } from '../../project/edits/undo';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { readProposal, storeProposal, type Outcome, type StoredProposal } from '../../project/proposals';
import { windUpAbandoned } from '../build/wind-up';
import { keysOf, undoEdit, type Edited } from '../edit-plan';
import { retireIdea } from '../ideas';
import { savePlan } from '../save';
import { assertIsUser } from '../user';
import { assess, documentText } from './assess';

const MAX_COMMENT = 20_000;
const MAX_NAMED = 50;
const DECIDED = { approved: 'approved', 'sent-back': 'sent back', discarded: 'discarded' } as const;

export interface Approved extends Edited {
  /** Anything else that the user should hear, such as that the save was turned down. */
  readonly notes: readonly Notice[];
}

export interface Decision {
  readonly choice: 'approve' | 'send-back' | 'discard';
  readonly comment: string;
  readonly without: readonly string[];
}

/** A waiting proposal against the plan as it is now. Ask again when the plan or the ticks change. */
export function reviewProposal(root: string, id: string, unticked: readonly string[] = []): Review {
  return assess(new Project(root), waiting(root, id), unticked).review;
}

/** Makes the changes that are ticked, all or none, in one save. What depends on an unticked change is left out too. */
export async function approveProposal(root: string, id: string, unticked: readonly string[] = []): Promise<Approved> {
  assertIsUser('approve a proposal');
  return approve(root, id, unticked);
}

/** For a decision that the user made in a form of ours inside Claude Code, where their own commands are refused. */
export async function carryOutDecision(root: string, id: string, decision: Decision): Promise<Notice[]> {
  const { choice, comment, without } = decision;
  if (choice !== 'approve') return [await (choice === 'discard' ? discard(root, id) : returnWith(root, id, comment))];
  const { message, notes } = await approve(root, id, without);
  return [{ message }, ...notes];
}

async function approve(root: string, id: string, unticked: readonly string[]): Promise<Approved> {
  return withLock(root, async () => {
    await windUpAbandoned(root);
    const stored = waiting(root, id);
    const { proposal } = stored;
    const edited = await changePlan(root, async (draft): Promise<Edited> => {
      const { review, rewrite } = assess(await draft.readProject(), stored, unticked);
      if (!rewrite) throw new DirectorError(review.blocked ?? '');
      for (const document of documentsIn(proposal).filter((one) => !review.leftOut.includes(one))) {
        // Reading it refuses a config.json that is broken.
        if (document === 'checks' || document === 'setup') void draft.project.config;
        draft.write(DOCUMENT_FILES[document], withDocument(document, documentText(draft.project, document), proposal));
      }
      rememberImported(draft, proposal, new Set(review.leftOut));
      await applyRewrite(draft, rewrite);
      const plansTasks = review.changes.some((one) => one.what === 'task' && !review.leftOut.includes(one.id));
      if (plansTasks) retireIdea(draft, proposal.idea);
      const without = review.leftOut.length > 0 ? `, without ${count(review.leftOut.length, 'change')}` : '';
      const summary = `Approved "${proposal.title}"${without}`;
      await updateBooks(draft, { activity: summary });
      const undo = await rememberUndo(draft, rewrite, { summary, proposal: proposal.title });
      storeProposal(draft, { ...stored, outcome: { state: 'approved', text: approvedWords(review) } });
      return { message: `${summary}.`, keys: keysOf(rewrite), undo };
    });
    return { ...edited, notes: await savePlan(root, `Plan: ${proposal.title}`) };
  });
}

function rememberImported(draft: Draft, { imported = [] }: Proposal, leftOut: ReadonlySet<string>): void {
  const made = imported.filter(({ changes }) => !changes.some((id) => leftOut.has(id))).map(({ imprint }) => imprint);
  if (made.length > 0) draft.write(IMPORTED_FILE, withImprints(draft.project.text(IMPORTED_FILE) ?? '', made));
}

/** Undoes the approval with this `undo` id, or else the latest, in a save of its own. */
export async function undoApproval(root: string, id?: string): Promise<Notice[]> {
  return withLock(root, async () => {
    const record = undoRecords(root).find((one) => one.proposal !== undefined && (id === undefined || one.id === id));
    if (!record) throw new DirectorError('There is no approved proposal to undo.');
    const notice = await undoEdit(root, record.id);
    return [notice, ...(await savePlan(root, `Undo plan: ${record.proposal ?? ''}`))];
  });
}

export async function sendBack(root: string, id: string, comment: string): Promise<Notice> {
  assertIsUser('answer a proposal');
  return returnWith(root, id, comment);
}

async function returnWith(root: string, id: string, comment: string): Promise<Notice> {
  if (!comment.trim()) throw new DirectorError('The comment is empty. Say what should be different.');
  if (comment.length > MAX_COMMENT)
    throw new DirectorError('This comment is over the limit of 20,000 characters. Shorten it.');
  const text = `The user sent the proposal back, and the plan is unchanged. Take this comment into account, then propose all of it again:\n\n${comment.trim()}`;
  const title = await decide(root, id, { state: 'sent-back', text });
  return { message: `Sent "${title}" back with your comment.` };
}

export async function discardProposal(root: string, id: string): Promise<Notice> {
  assertIsUser('answer a proposal');
  return discard(root, id);
}

async function discard(root: string, id: string): Promise<Notice> {
  const text = 'The user discarded the proposal, and the plan is unchanged. Ask what they would like instead.';
  const title = await decide(root, id, { state: 'discarded', text });
  return { message: `Discarded "${title}". The gameplan is as it was.` };
}

async function decide(root: string, id: string, outcome: Outcome): Promise<string> {
  return changePlan(root, (draft) => {
    const stored = waiting(root, id);
    storeProposal(draft, { ...stored, outcome });
    return stored.proposal.title;
  });
}

function waiting(root: string, id: string): StoredProposal {
  const stored = readProposal(root, id);
  if (!stored) throw new DirectorError(`There is no proposal ${id}. See which are waiting with "director review".`);
  if (!stored.outcome) return stored;
  throw new DirectorError(`"${stored.proposal.title}" has already been ${DECIDED[stored.outcome.state]}.`);
}

function approvedWords({ changes, leftOut }: Review): string {
  const names = changes.filter(({ id }) => leftOut.includes(id)).map(({ kind, title }) => `"${title}" (not ${kind})`);
  const without =
    names.length > 0 ? ` They left out ${listed(names, MAX_NAMED)}. Do not propose that again unless they ask.` : '';
  return `The user approved the proposal, and the plan is updated.${without} Ids may have changed, so read the gameplan again before you use one.`;
}
