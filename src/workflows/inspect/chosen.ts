/** What the user picked from an inspection: findings, failed checks and failed checklist items, by their ids. */
import { DirectorError } from '../../plan/error';
import { MAX_TITLE } from '../../plan/edit/schema';
import type { Found, InspectionKind, Trial } from '../../plan/inspection/model';
import { checkId, itemId } from '../../plan/inspection/report';
import { oneLine, shorten } from '../../plan/words';
import { readInspection, readInspections } from '../../project/inspections';
import { Project } from '../../project/project';
import { captureIdea } from '../capture-idea';
import { findingsWith } from '../dismiss';
import { editPlan } from '../edit-plan';
import { groupOf, scopeIfThere, show } from './inspect';
import { currentStep } from './scope';

export interface Chosen {
  readonly id: string;
  readonly from: InspectionKind;
  readonly title: string;
  /** All that a builder needs to know of it. */
  readonly text: string;
  /** What is true once it is fixed. */
  readonly goal: string;
  readonly finding?: Found;
  readonly trial?: Trial;
}

/** Without ids, all that needs attention or failed in the latest inspection of the work. */
export async function choose(root: string, ids: readonly string[]): Promise<Chosen[]> {
  const project = new Project(root);
  const known: Chosen[] = [];
  for (const inspection of readInspections(root)) {
    const { kind, checks, findings, checklist } = await show(project, inspection);
    for (const [at, { command, state, failure, output }] of checks.entries()) {
      const [title, goal] = [`The check "${command}" fails`, `The check "${command}" passes`];
      const text = `The check "${command}" ${failure}.\n${output}`;
      if (state === 'failed') known.push({ id: checkId(at), from: kind, title, text, goal });
    }
    known.push(...findings.map((finding) => fromFinding(finding, kind)));
    for (const [at, { action, expected, result, note }] of checklist?.items.entries() ?? []) {
      const text = `The user tried this, and it failed: ${action}\nThey should see: ${expected}${note ? `\nTheir note: ${note}` : ''}`;
      const [title, goal] = [expected || action, `${action}. You should see: ${expected}`];
      if (result === 'fail') known.push({ id: itemId(at), from: kind, title, text, goal, trial: { action, expected } });
    }
  }
  if (ids.length === 0)
    return known.filter(({ from, finding }) => from === 'work' && finding?.severity !== 'worth-checking');

  // The ids that "director scan" and "director tidy" show need no inspection.
  const others = ids.filter((id) => !known.some((one) => one.id === id));
  const stray = others.find((id) => /^(?:check|item)-/.test(id));
  if (stray)
    throw new DirectorError(`"${stray}" has not failed in the latest inspection. Inspect again to see what has.`);
  for (const finding of await findingsWith(root, others))
    known.push(fromFinding(finding, groupOf(finding.kind) === 'tidiness' ? 'tidiness' : 'work'));
  return known.filter(({ id }, at) => ids.includes(id) && known.findIndex((one) => one.id === id) === at);
}

function fromFinding(finding: Found, from: InspectionKind): Chosen {
  const { fingerprint, file, line, message, why, kind, subject } = finding;
  const isCondition = from === 'work' && !groupOf(kind);
  const goal = isCondition ? subject : `This is no longer so in ${file}: ${message}`;
  return { id: fingerprint, from, title: message, text: `${file}:${line}: ${message}\n${why}`, goal, finding };
}

/** Keeps things for later instead of fixing them now. A task goes into the step that was inspected, or the current one. */
export async function keepForLater(root: string, ids: readonly string[], as: 'task' | 'idea'): Promise<string> {
  const chosen = await choose(root, ids);
  if (as === 'idea') {
    for (const { text } of chosen) await captureIdea(root, text);
    return chosen.length === 1 ? 'Idea saved.' : 'Ideas saved.';
  }
  const project = new Project(root);
  const inspected = chosen.every(({ from }) => from === 'work') && readInspection(root, 'work')?.scope.name;
  const item = inspected ? scopeIfThere(project, inspected)?.item : undefined;
  const step = (item?.kind === 'goal' ? item.steps.at(-1) : item) ?? currentStep(project);
  if (!step) throw new DirectorError('The gameplan has no step to put a task in. Save it as an idea instead.');
  const edits = chosen.map(({ title, text, goal }) => ({
    ...({ op: 'add', kind: 'task', parent: step.key, size: 'small' } as const),
    title: shorten(`Fix: ${oneLine(title).replace(/\.$/, '')}`, MAX_TITLE / 3),
    description: text,
    doneWhen: [shorten(goal, 2000)],
    needs: [],
  }));
  return (await editPlan(root, edits)).message;
}
