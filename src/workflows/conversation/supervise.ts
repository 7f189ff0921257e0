import { denials, runClaude, type Supervision } from '../../agent/claude-process';
import type { Notice } from '../../plan/error';
import { loadConversation, type Conversation } from '../../project/conversations';
import type { StartedConversation } from './start';

export interface EndedConversation {
  readonly conversation: Conversation;
  /** Claude's last reply, if it ran headless. */
  readonly lastWords: string | undefined;
  /** Set if Claude Code itself could not go on. */
  readonly trouble: Notice | undefined;
  readonly notes: readonly Notice[];
}

/** Runs a conversation as a child of this process, to its end. */
export async function superviseConversation(
  root: string,
  { conversation: { id, place }, launch }: StartedConversation,
  supervision: Supervision,
): Promise<EndedConversation> {
  const { lastWords, trouble, denied } = await runClaude(launch, place === 'headless', supervision).ended;
  return { conversation: loadConversation(root, id), lastWords, trouble, notes: denials(denied) };
}
