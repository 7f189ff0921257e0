/** Holds a stored proposal against the plan as it is now. */
import { entriesOfPlan, rewritePlan, type Rewrite } from '../../plan/edit/rewrite';
import { DirectorError } from '../../plan/error';
import { isFinished } from '../../plan/model';
import { basisOf, dependenciesOf, describeEdit, lookupIn } from '../../plan/review/delta';
import { DOCUMENT_FILES, DOCUMENT_TITLES, documentIn, withDocument } from '../../plan/review/documents';
import { changeId, documentsIn, namesIn, type Proposal } from '../../plan/review/proposal';
import { leftOutWith, type Change, type Document, type Review } from '../../plan/review/review';
import { warningsFor } from '../../plan/review/rules';
import { listed, nameOf } from '../../plan/words';
import { originalOf } from '../../project/edits/apply';
import { hashOf } from '../../project/edits/undo';
import type { Project } from '../../project/project';
import type { StoredProposal } from '../../project/proposals';

export interface Assessment {
  readonly review: Review;
  /** What approving would do. Missing if the review is blocked. */
  readonly rewrite: Rewrite | undefined;
}

/** The edits that are not left out, with their changes' ids, and what they do or why they cannot be made. */
interface Attempt {
  readonly ids: readonly string[];
  readonly proposal: Proposal;
  readonly rewrite?: Rewrite;
  readonly refusal?: string;
}

const WHEN = { checks: 'before any task is done', setup: 'to prepare a fresh copy of the project' } as const;

export function basisFor(project: Project, proposal: Proposal): Record<string, string> {
  const [original, lookup] = [originalOf(project), lookupIn(project.plan)];
  return Object.fromEntries([
    ...proposal.edits.map((edit, at) => [changeId(at), hashOf(basisOf(edit, original, lookup))] as const),
    ...documentsIn(proposal).map((one) => [one, hashOf(documentIn(one, documentText(project, one)))] as const),
  ]);
}

export function assess(project: Project, stored: StoredProposal, unticked: readonly string[]): Assessment {
  const { id, createdAt, proposal } = stored;
  const [original, lookup] = [originalOf(project), lookupIn(project.plan)];
  const dependencies = dependenciesOf(proposal.edits, lookup);
  const graph = dependencies.map((dependsOn, at) => ({ id: changeId(at), dependsOn }));
  const conflicts = conflictsOf(project, stored);
  const leftOut = leftOutWith(graph, unticked);

  const possible = attempt(project, proposal, leftOutWith(graph, conflicts.keys()));
  const chosen =
    leftOut.size === 0 ? possible : attempt(project, proposal, leftOutWith(graph, [...conflicts.keys(), ...leftOut]));
  // Describing every change from one rewrite keeps their numbers still while the user ticks.
  const { ids, rewrite } = possible.rewrite ? possible : chosen;
  const places = new Map(ids.map((one, at) => [one, at]));
  const changes = [
    ...proposal.edits.map((edit, index): Change => {
      const change = changeId(index);
      const at = places.get(change);
      const described = describeEdit(edit, original, lookup, rewrite && at !== undefined ? { rewrite, at } : undefined);
      return { id: change, ...described, dependsOn: dependencies[index] ?? [], conflict: conflicts.get(change) };
    }),
    ...documentsIn(proposal).map((one) => documentChange(project, proposal, one, conflicts.get(one))),
  ];
  const unknown = unticked.find((one) => !changes.some((change) => change.id === one));
  if (unknown !== undefined)
    throw new DirectorError(`This proposal has no change "${unknown}". Choose from those it lists.`);

  const ticked = changes.filter((change) => !leftOut.has(change.id));
  const blocked = whyBlocked(ticked) ?? chosen.refusal;
  const review: Review = {
    ...{ id, createdAt, title: proposal.title, workflow: proposal.workflow, summary: proposal.summary ?? '' },
    changes,
    leftOut: [...leftOut],
    alreadyDone: project.plan.tasks.filter(({ done }) => done).map(({ id, key, title }) => ({ id, key, title })),
    warnings: chosen.rewrite ? warningsFor(chosen.proposal, chosen.rewrite, chosen.ids) : [],
    commands: ticked.flatMap(commandsOf),
    plan: chosen.rewrite?.entries ?? entriesOfPlan(original),
    blocked,
  };
  return { review, rewrite: blocked === undefined ? chosen.rewrite : undefined };
}

function attempt(project: Project, whole: Proposal, without: ReadonlySet<string>): Attempt {
  const ids = whole.edits.map((_, at) => changeId(at)).filter((id) => !without.has(id));
  const proposal = { ...whole, edits: whole.edits.filter((_, at) => !without.has(changeId(at))) };
  try {
    return { ids, proposal, rewrite: rewritePlan(originalOf(project), proposal.edits) };
  } catch (error) {
    if (!(error instanceof DirectorError)) throw error;
    return { ids, proposal, refusal: error.message };
  }
}

/** The changes that the plan has moved on from, each with the reason. Renumbering and progress elsewhere do not count. */
function conflictsOf(project: Project, { proposal, basis }: StoredProposal): Map<string, string> {
  const [{ building }, lookup] = [originalOf(project), lookupIn(project.plan)];
  const now = basisFor(project, proposal);
  const refs = new Set(proposal.edits.map((edit) => edit.op === 'add' && edit.ref));
  const conflicts = new Map<string, string>();
  proposal.edits.forEach((edit, at) => {
    const id = changeId(at);
    const lost = namesIn(edit).find((name) => !refs.has(name) && !lookup(name));
    const item = edit.op === 'add' ? undefined : lookup(edit.item);
    if (lost !== undefined) conflicts.set(id, `${lost} has been moved or removed since this was proposed.`);
    else if (item && isFinished(item)) conflicts.set(id, 'It has been finished since this was proposed.');
    else if (item?.kind === 'task' && building.has(item)) conflicts.set(id, 'It is being built.');
    else if (now[id] !== basis[id])
      conflicts.set(id, `It has been ${item ? 'edited' : 'added'} since this was proposed.`);
  });
  for (const one of documentsIn(proposal)) {
    if (now[one] !== basis[one]) conflicts.set(one, 'It has been edited since this was proposed.');
  }
  return conflicts;
}

function whyBlocked(ticked: readonly Change[]): string | undefined {
  if (ticked.length === 0) return 'Every change is left out. Keep at least one, or discard the proposal.';
  const names = ticked
    .filter(({ conflict }) => conflict !== undefined)
    .map(({ what, title }) =>
      what === 'goal' || what === 'step' || what === 'task' ? nameOf({ kind: what, title }) : title.toLowerCase(),
    );
  return names.length === 0
    ? undefined
    : `The plan has changed since this was proposed, which affects ${listed([...new Set(names)])}. Leave that out, or send the proposal back.`;
}

function documentChange(project: Project, proposal: Proposal, what: Document, conflict: string | undefined): Change {
  const text = documentText(project, what);
  const [before, after] = [documentIn(what, text), documentIn(what, withDocument(what, text, proposal))];
  const title = DOCUMENT_TITLES[what];
  return {
    ...{ id: what, kind: before ? 'changed' : 'added', what, title, conflict },
    ...{ before: undefined, after: undefined, reason: undefined, dependsOn: [] },
    fields: [{ label: what === 'checks' || what === 'setup' ? 'Commands' : 'Text', before, after }],
  };
}

function commandsOf({ id, what, title, fields }: Change): Review['commands'] {
  const isList = what === 'checks' || what === 'setup';
  const when = isList ? WHEN[what] : `before "${title}" is done`;
  return fields
    .filter(({ label }) => isList || label === 'Checks')
    .flatMap(({ before, after }) =>
      after.split('\n').filter((command) => command && !before.split('\n').includes(command)),
    )
    .map((command) => ({ change: id, command, when }));
}

export function documentText(project: Project, document: Document): string {
  return project.text(DOCUMENT_FILES[document]) ?? '';
}
