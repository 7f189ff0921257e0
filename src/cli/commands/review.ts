import { Option, type Command } from 'commander';
import { DirectorError } from '../../plan/error';
import { count } from '../../plan/words';
import { draftsJson, draftsText, waitingDrafts } from '../drafts';
import { changesNamed, reviewText } from '../review-text';
import type { Session } from '../session';

interface ReviewOptions {
  readonly approve?: boolean;
  readonly without?: string;
  readonly comment?: string;
  readonly discard?: boolean;
  readonly undo?: boolean;
}

const DECISIONS = {
  '--approve': 'make the changes, in one save',
  '--comment <text>': 'send it back, saying what should be different',
  '--discard': 'turn it down',
  '--undo': 'undo the latest approval',
};

export function addReviewCommands(program: Command, session: Session): void {
  const command = program
    .command('review')
    .description('read a proposed change to the plan, and decide on it')
    .argument('[id]', 'which proposal, when several are waiting')
    .option('--without <changes>', 'leave these out, such as 3,5,checks')
    .action((id: string | undefined, options: ReviewOptions) => review(session, id, options));
  const options = Object.entries(DECISIONS).map(([flags, description]) => new Option(flags, description));
  for (const option of options) {
    command.addOption(option.conflicts(options.filter((other) => other !== option).map((other) => other.name())));
  }
}

async function review(session: Session, given: string | undefined, options: ReviewOptions): Promise<void> {
  const workflow = await import('../../workflows/review/decide');
  const project = await session.open();
  const { root } = project;
  if (options.undo) {
    session.report(await workflow.undoApproval(root));
    return;
  }
  const waiting = (await import('../../workflows/review/waiting')).waitingProposals(root);
  const drafts = await waitingDrafts(project);
  const withDrafts = (text: string): string => `${text}\n\n${draftsText(drafts)}`.trim();
  const id = given ?? (waiting.length === 1 ? waiting[0]?.id : undefined);
  const unticked = changesNamed(options.without ?? '');
  if (id === undefined) {
    const lines = waiting.map((one) => `  ${one.id}  ${one.title} (${count(one.changes, 'change')})`);
    const text = withDrafts(
      lines.length > 0
        ? `Several proposals are waiting. Name one by its id:\n${lines.join('\n')}`
        : 'No proposal is waiting.',
    );
    if (options.approve || options.discard || options.comment !== undefined) throw new DirectorError(text);
    session.answer(
      () => ({ waiting, review: null, ...draftsJson(drafts) }),
      () => text,
    );
  } else if (options.approve) {
    const { message, keys, notes } = await workflow.approveProposal(root, id, unticked);
    session.report([{ message: `${message} To undo it: director review --undo` }, ...notes], { keys });
  } else if (options.comment !== undefined) {
    session.report([await workflow.sendBack(root, id, options.comment)]);
  } else if (options.discard) {
    session.report([await workflow.discardProposal(root, id)]);
  } else {
    const shown = workflow.reviewProposal(root, id, unticked);
    session.answer(
      () => ({ waiting, review: shown, ...draftsJson(drafts) }),
      () => withDrafts(reviewText(shown, waiting.length > 1)),
    );
  }
}
