import { FOLLOW_UPS } from '../plan/brainstorms';
import type { Notice } from '../plan/error';
import { oneLine } from '../plan/words';
import type { Conversation, News } from '../project/conversations';
import { Project } from '../project/project';
import { waitingDocument } from '../project/waiting-documents';
import { assertNeedsAreMet, startConversation } from '../workflows/conversation/start';
import { superviseConversation } from '../workflows/conversation/supervise';
import { workflowNamed } from '../workflows/conversations';
import { nextAction } from '../workflows/next-action';
import { waitingProposals } from '../workflows/review/waiting';
import { settingsFrom, type ClaudeOptions } from './claude-options';
import { actionLine } from './next-text';
import type { Session } from './session';
import { assertCanTalk, watching } from './watching';

/** Holds a conversation in this terminal, or headless, and says what came of it. */
export async function converse(
  session: Session,
  name: string,
  subject: string | undefined,
  flags: ClaudeOptions,
  options: Conversation['options'] = {},
): Promise<void> {
  const workflow = workflowNamed(name);
  const root = await session.home();
  assertNeedsAreMet(workflow, new Project(root));
  assertCanTalk(session, flags, workflow.title);
  const place = flags.headless ? 'headless' : 'terminal';
  const started = await startConversation(workflow, { root, place, subject, options, settings: settingsFrom(flags) });
  const { conversation, lastWords, trouble, notes } = await superviseConversation(
    root,
    started,
    watching(session, root),
  );

  const waiting = waitingProposals(root).find(({ id }) => id === conversation.proposal);
  const suggested = conversation.news.findLast(({ next }) => next)?.next;
  const draft = waitingDocument(root, name);
  const project = new Project(root);
  const onward = draft
    ? { message: `"${draft.title}" is waiting for you.`, details: waitingHelp(name) }
    : { message: `Next: ${actionLine(project, nextAction(project))}` };
  const notices: Notice[] = [
    ...(trouble ? [trouble] : []),
    ...(lastWords ? [{ message: lastWords }] : []),
    ...conversation.news.map(({ message, details }) => ({ message, details })),
    ...notes,
    suggested && !draft ? suggestion(suggested) : onward,
  ];
  process.exitCode = trouble ? 1 : 0;
  session.report(notices, { proposal: waiting?.id ?? null, draft: draft?.title ?? null, suggested: suggested ?? null });
}

export function waitingHelp(name: string): string {
  return [
    `To read it:    director ${name} --show`,
    `To approve:    director ${name} --approve`,
    `To change it:  director ${name} --revise "what should be different"`,
    `To discard:    director ${name} --discard`,
  ].join('\n');
}

export function suggestion({ action, text }: NonNullable<News['next']>): Notice {
  const quoted = `'${oneLine(text).replaceAll("'", `'\\''`)}'`;
  return { message: `Suggested next: ${FOLLOW_UPS[action]}`, details: `director ${action} -- ${quoted}` };
}
