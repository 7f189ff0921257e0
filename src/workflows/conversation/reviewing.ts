/** How a conversation puts a proposal before the user and hears what they decide. */
import * as z from 'zod/mini';
import { defineTool, type Tool } from '../../agent/tool';
import { DirectorError } from '../../plan/error';
import type { Proposal } from '../../plan/review/proposal';
import { addNews, loadConversation, updateConversation } from '../../project/conversations';
import { readProposal, type Outcome } from '../../project/proposals';
import { carryOutDecision, reviewProposal } from '../review/decide';
import { awaitOutcome, submitProposal, withdrawProposal } from '../review/propose';
import type { Talk } from './workflow';

const NOBODY_THERE =
  'The proposal is waiting for the user, who will review it later with "director review". Tell them so, and end here.';
const PUT_OFF =
  'The user has not decided yet, and the proposal is still waiting. Ask what they need, and call await_review when they are ready.';

/** Gives what Claude is to be told. A proposal of this conversation that was still waiting gives way to the new one. */
export async function propose(talk: Talk, proposal: Proposal, signal: AbortSignal): Promise<string> {
  const { root, conversation } = talk;
  const earlier = loadConversation(root, conversation.id).proposal;
  const { id, warnings } = await submitProposal(root, proposal);
  if (earlier) await withdrawProposal(root, earlier);
  await updateConversation(root, conversation.id, () => ({ proposal: id }));
  const shown = warnings.map(({ message }) => `\n- ${message}`).join('');
  return `${await hear(talk, id, signal)}${shown && `\n\nThe review also shows these, as worth checking:${shown}`}`;
}

export function awaitReviewTool(talk: Talk): Tool {
  const description = "Wait for the user's decision on your last proposal, or hear it if they have made it.";
  return defineTool('await_review', description, z.object({}), (_, signal) => {
    const { proposal } = loadConversation(talk.root, talk.conversation.id);
    if (!proposal) throw new DirectorError('No proposal of yours is waiting for an answer.');
    return hear(talk, proposal, signal);
  });
}

async function hear(talk: Talk, id: string, signal: AbortSignal): Promise<string> {
  const { root, conversation } = talk;
  const stored = readProposal(root, id);
  const isWaiting = stored && !stored.outcome;
  if (isWaiting && conversation.place === 'headless') return NOBODY_THERE;
  const outcome = await (isWaiting && talk.ask ? askAndWait(talk, id, signal) : awaitOutcome(root, id, signal));
  if (!outcome) return PUT_OFF;
  await updateConversation(root, conversation.id, ({ proposal }) => (proposal === id ? { proposal: undefined } : {}));
  return outcome.text;
}

/** A decision made elsewhere, such as in a second terminal, takes the question away. */
async function askAndWait(talk: Talk, id: string, signal: AbortSignal): Promise<Outcome | undefined> {
  const settled = new AbortController();
  const until = AbortSignal.any([signal, settled.signal]);
  const decided = awaitOutcome(talk.root, id, until);
  const asked = askUntilDecided(talk, id, until).then(
    (hasDecided) => (hasDecided ? decided : undefined),
    // Where the question cannot be shown, "director review" still works.
    () => decided,
  );
  return Promise.race([decided, asked]).finally(() => settled.abort());
}

async function askUntilDecided({ root, conversation, ask }: Talk, id: string, signal: AbortSignal): Promise<boolean> {
  let refusal: string | undefined;
  for (;;) {
    const review = reviewProposal(root, id);
    const decision = await ask?.({ ...review, blocked: refusal ?? review.blocked }, signal);
    if (!decision) return false;
    try {
      await addNews(root, conversation.id, ...(await carryOutDecision(root, id, decision)));
      return true;
    } catch (error) {
      if (!(error instanceof DirectorError)) throw error;
      refusal = error.message;
    }
  }
}
