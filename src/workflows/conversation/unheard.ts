/** Conversations that ended before Claude heard what the user made of its proposal. */
import { readConversations, type Conversation } from '../../project/conversations';
import type { Project } from '../../project/project';
import { readProposal, type StoredProposal } from '../../project/proposals';
import type { Workflow } from './workflow';

export interface Unheard {
  readonly conversation: Conversation;
  readonly proposal: StoredProposal;
}

/** The latest conversation of a workflow, if there is reason to take it up again. */
export function cutShort(project: Project, workflow: Pick<Workflow, 'name' | 'hasMoreToDo'>): Unheard | undefined {
  const conversation = readConversations(project.root).findLast((one) => one.workflow === workflow.name);
  const proposal = conversation?.proposal ? readProposal(project.root, conversation.proposal) : undefined;
  if (!conversation || !proposal) return undefined;
  const state = proposal.outcome?.state;
  const isOver = state === 'discarded' || (state === 'approved' && !workflow.hasMoreToDo?.(project));
  return isOver ? undefined : { conversation, proposal };
}
