/** Brings another tool's tasks in as a proposal, or hands a document to a conversation. */
import { TOOLS, type Batch } from '../../exchange/batch';
import { convert, type Fate } from '../../exchange/convert';
import type { Choices } from '../../exchange/convert/select';
import { fetchIssues, repositoryIn, type GitHubAccess } from '../../exchange/github-api';
import { readPath, type Document } from '../../exchange/read';
import { MAX_EDITS } from '../../plan/edit/schema';
import { DirectorError } from '../../plan/error';
import { changeId, type Proposal } from '../../plan/review/proposal';
import type { Review } from '../../plan/review/review';
import { shorten } from '../../plan/words';
import { settlePlan } from '../../project/lock';
import { hasPlan, Project } from '../../project/project';
import { readProposals } from '../../project/proposals';
import { previewProposal, submitProposal, withdrawProposal } from '../review/propose';
import { setUp } from '../set-up';
import { hasVision } from '../standing';
import { noteLines, reasonLines, totalsWords } from './account';
import handOver from './hand-over.md';

export interface ImportChoices extends Choices {
  readonly dryRun?: boolean | undefined;
}

export interface Imported {
  /** The totals, in a sentence. */
  readonly message: string;
  readonly fates: readonly Fate[];
  /** Missing if the plan already has all of it. Unless this was a dry run, it now waits for the user. */
  readonly review: Review | undefined;
}

/** What a proposal can hold, less room for what is stored with it. */
const MAX_PROPOSAL_BYTES = 4 * 1024 * 1024;
const MAX_DOCUMENT = 99_000;
const MAX_NOTES = 200;

export class TooLarge extends DirectorError {
  constructor() {
    super('This is over the limit of 4 MB for one import. Leave out finished work, or import a part of it.', {
      details: 'On the command line, --open-only leaves out finished work.',
    });
  }
}

/** `from` is a repository on GitHub, or the full path of a file or folder. */
export async function readImport(from: string, access: GitHubAccess = {}): Promise<Batch | Document> {
  const repository = repositoryIn(from);
  return repository ? fetchIssues(repository, access) : readPath(from);
}

/** Sets the project up if it has no plan yet. */
export async function importBatch(root: string, batch: Batch, choices: ImportChoices = {}): Promise<Imported> {
  if (hasPlan(root)) await settlePlan(root);
  if (batch.entries.length > 5 * MAX_EDITS)
    throw new DirectorError('This is over the limit of 100,000 records. Import a part of it.');
  const { edits, imported, fates } = convert(new Project(root), batch, choices);
  const tool = TOOLS[batch.format];
  const message = totalsWords(tool, fates);
  const title = `Import ${batch.name ? `${shorten(batch.name, 80)} ` : ''}from ${tool}`;
  // A summary is shown as Markdown, so it holds only our own words.
  const summary = [message, '', ...reasonLines(fates).map((line) => `- ${line}`)].join('\n');
  const notes = noteLines(fates, MAX_NOTES);
  const proposal: Proposal = { title, workflow: 'import', summary, notes, edits, imported };
  if (edits.length > MAX_EDITS || Buffer.byteLength(JSON.stringify(proposal)) > MAX_PROPOSAL_BYTES)
    throw new TooLarge();
  if (edits.length === 0) return { message, fates, review: undefined };

  const review = choices.dryRun ? previewProposal(root, proposal) : await submit(root, proposal);
  const ids = new Map(review.changes.map(({ id, after }) => [id, after?.id]));
  const added = new Map(edits.map((edit, at) => [edit.op === 'add' && edit.source, ids.get(changeId(at))]));
  return {
    message,
    review,
    fates: fates.map((fate) => (fate.outcome === 'brought' ? { ...fate, id: added.get(fate.source) } : fate)),
  };
}

/** The conversation that takes a document, and what it is told. Blueprint cannot start without a vision. */
export function conversationFor(
  root: string,
  { name, text }: Document,
): { workflow: 'blueprint' | 'onboard'; subject: string; message: string } {
  if (text.length > MAX_DOCUMENT) {
    throw new DirectorError(
      `${name} is over the limit of 99,000 characters for a document. Put it in the project, and name it in Blueprint instead.`,
    );
  }
  const subject = `${handOver}\n<document name=${JSON.stringify(name)}>\n${text.trim().replace(/<\/(document|from-the-user)/gi, '<\\/$1')}\n</document>`;
  const start = `${name} is not a list of tasks, so`;
  return hasVision(new Project(root))
    ? { workflow: 'blueprint', subject, message: `${start} it goes to Blueprint to plan from.` }
    : {
        workflow: 'onboard',
        subject,
        message: `${start} it goes to Onboard for the vision. Import it again afterwards to plan from it.`,
      };
}

/** An import that still waits with some of the same records gives way, or approving both would bring them twice. */
async function submit(root: string, proposal: Proposal): Promise<Review> {
  if (!hasPlan(root)) await setUp(root);
  const sources = new Set(proposal.imported?.map(({ imprint }) => imprint.source));
  const earlier = readProposals(root).filter(
    (one) => !one.outcome && one.proposal.imported?.some(({ imprint }) => sources.has(imprint.source)),
  );
  for (const { id } of earlier) await withdrawProposal(root, id);
  return submitProposal(root, proposal);
}
