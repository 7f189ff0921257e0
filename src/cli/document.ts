import { DirectorError } from '../plan/error';
import { findRoot } from '../project/project';
import { waitingDocument } from '../project/waiting-documents';
import { documentNamed } from '../workflows/conversations';
import { decideDocument, readDocument } from '../workflows/documents/decide';
import type { ClaudeOptions } from './claude-options';
import { converse, suggestion, waitingHelp } from './converse';
import type { Session } from './session';

export interface DocumentFlags extends ClaudeOptions {
  readonly show?: boolean;
  readonly approve?: boolean;
  readonly discard?: boolean;
  readonly revise?: boolean;
  readonly spikes?: boolean;
}

/** Holds the conversation that writes a document, or acts on the draft that it left waiting. */
export async function document(session: Session, name: string, subject: string, flags: DocumentFlags): Promise<void> {
  if (flags.show) {
    const reading = readDocument((await session.open()).root, documentNamed(name));
    session.answer(
      () => reading,
      () => `${reading.text}\n${waitingHelp(name)}`,
    );
  } else if (flags.approve ?? flags.discard) {
    const { root } = await session.open();
    const news = await decideDocument(root, documentNamed(name), flags.approve ? 'approve' : 'discard');
    const { file = null, next = null } = news[0] ?? {};
    const notices = news.map(({ message, details }) => ({ message, details }));
    session.report(next ? [...notices, suggestion(next)] : notices, { file, suggested: next });
  } else {
    const root = findRoot(session.folder);
    const waiting = root === undefined ? undefined : waitingDocument(root, name);
    if (waiting && !flags.revise)
      throw new DirectorError(`"${waiting.title}" is still waiting for you.`, { details: waitingHelp(name) });
    if (!waiting && flags.revise) throw new DirectorError(`No ${name} is waiting. Leave out --revise to start one.`);
    const options = { ...(waiting && { continues: waiting.id }), ...(flags.spikes && { spikes: 'allowed' }) };
    await converse(session, name, subject, flags, options);
  }
}
