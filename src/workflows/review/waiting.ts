import { documentsIn } from '../../plan/review/proposal';
import type { Review } from '../../plan/review/review';
import { readProposals } from '../../project/proposals';

export interface WaitingProposal extends Pick<Review, 'id' | 'title' | 'workflow' | 'createdAt'> {
  readonly changes: number;
}

/** Oldest first. */
export function waitingProposals(root: string): WaitingProposal[] {
  return readProposals(root)
    .filter(({ outcome }) => !outcome)
    .map(({ id, createdAt, proposal }) => {
      const changes = proposal.edits.length + documentsIn(proposal).length;
      return { id, title: proposal.title, workflow: proposal.workflow, createdAt, changes };
    });
}
