/** Claude's side of a design document. Nothing here accepts one without the user's word. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { BriefPart } from '../../agent/brief';
import { DirectorError } from '../../plan/error';
import { changePlan } from '../../project/change-plan';
import { addNews } from '../../project/conversations';
import { hashOf } from '../../project/edits/undo';
import { newId } from '../../project/git/history';
import { localStamp } from '../../project/local';
import { latestDocument, readingCopy, storeDocument, waitingDocument } from '../../project/waiting-documents';
import type { Talk } from '../conversation/workflow';
import { assertNoSecret } from '../no-secret';
import { carryOutVerdict, readingText } from './decide';
import type { DocumentKind } from './kind';

const POLL_MS = 200;
const MAX_DOCUMENT = 600_000;
const CHOICES = { approve: 'Approve', 'send-back': 'Send back', discard: 'Discard' } as const;
const ON_ONE_MACHINE = /(?<![\w./-])(?:file:\/\/\S*|[A-Z]:[\\/]\w\S*|\/(?:home|Users)\/[\w.-]+\/\S*)/;
const STILL_WAITING = 'The user has not decided yet, and the document is waiting for them.';

/** Gives what Claude is to be told. */
export async function offer<Content>(
  talk: Talk,
  kind: DocumentKind<Content>,
  content: Content,
  signal: AbortSignal,
): Promise<string> {
  const { root, conversation } = talk;
  const id = newId();
  const title = await changePlan(root, (draft) => {
    const other = waitingDocument(root, kind.name);
    if (other && other.conversation !== conversation.id && other.id !== conversation.options.continues)
      throw new DirectorError(`"${other.title}" is still waiting. Ask the user to decide on it first.`);
    const layout = kind.lay(draft.project, content);
    for (const text of layout.pages.values()) assertFitToShare(root, text);
    const basis = Object.fromEntries([...layout.pages.keys()].map((file) => [file, hashOf(draft.read(file))]));
    const stored = { id, stamp: localStamp(root), conversation: conversation.id, title: layout.title, content, basis };
    if (JSON.stringify(stored).length > MAX_DOCUMENT)
      throw new DirectorError('This is over the limit of 600,000 characters. Shorten it.');
    storeDocument(draft, kind.name, stored, readingText(draft.project, layout));
    return layout.title;
  });
  if (conversation.place === 'headless') return `${STILL_WAITING} Tell them so, and end here.`;
  if (conversation.place === 'editor')
    await addNews(root, conversation.id, { message: `"${title}" is ready for you to read.`, waiting: kind.name });

  // A verdict given elsewhere, such as in the editor, takes the question away.
  const settled = new AbortController();
  const until = AbortSignal.any([signal, settled.signal]);
  const decided = awaitOutcome(root, kind.name, id, until);
  const asked = ask(talk, kind, { id, title }, until).then((reply) => reply ?? decided);
  return Promise.race([decided, asked]).finally(() => settled.abort());
}

/** Gives nothing once the user has approved or discarded it. */
async function ask(
  { root, conversation, form }: Talk,
  kind: DocumentKind,
  { id, title }: { id: string; title: string },
  signal: AbortSignal,
): Promise<string | undefined> {
  const where = conversation.place === 'editor' ? 'the editor' : readingCopy(kind.name);
  const message = `Read the draft in ${where}: ${title}`;
  const answer = await form?.({ message, choices: CHOICES, comment: 'Comment, to send back' }, signal);
  if (!answer) return `${STILL_WAITING} Ask what they need, and send it again when they are ready.`;
  if (answer.choice === 'send-back')
    return `The user sent it back. Take this comment into account, or ask what should be different:\n\n${answer.comment}`;
  await addNews(root, conversation.id, ...(await carryOutVerdict(root, kind, answer.choice, id)));
  return undefined;
}

async function awaitOutcome(root: string, name: string, id: string, signal: AbortSignal): Promise<string> {
  for (;;) {
    const stored = latestDocument(root, name);
    if (stored?.id !== id) return 'This version of the document is no longer waiting. Ask the user how to go on.';
    if (stored.outcome) return stored.outcome;
    await sleep(POLL_MS, undefined, { signal });
  }
}

/** Documents go into the history, and are read on other machines. */
export function assertFitToShare(root: string, text: string): void {
  assertNoSecret(text);
  const ours = root.split(/[\\/]/).length > 2 && text.includes(root) ? root : undefined;
  const path = ours ?? ON_ONE_MACHINE.exec(text)?.[0];
  if (path) throw new DirectorError(`"${path}" is a path on one machine. Name files from the project's folder.`);
}

/** The document that this conversation was started to go on with. */
export function continuedPart({ root, conversation: { workflow, options } }: Talk): BriefPart {
  const stored = waitingDocument(root, workflow);
  const text = stored && stored.id === options.continues ? JSON.stringify(stored.content) : undefined;
  return { tag: 'waiting-draft', text, trim: 'step' };
}
