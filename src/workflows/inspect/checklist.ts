/** The things that a person can try for themselves. It guides, and never holds anything back. */
import { digestOf } from '../../inspect/digest';
import { DirectorError } from '../../plan/error';
import {
  isSameTrial,
  newChecklist,
  parseChecklist,
  withFiles,
  withItem,
  withTrials,
  type Checklist,
  type ChecklistItem,
  type Result,
} from '../../plan/inspection/checklist';
import type { Trial } from '../../plan/inspection/model';
import { doneWhen } from '../../plan/item-file';
import { dateOf } from '../../plan/words';
import { changePlan } from '../../project/change-plan';
import { readInspection } from '../../project/inspections';
import { Project } from '../../project/project';
import { textOf } from '../text-of';
import { assertIsUser } from '../user';
import { filesIn, scopeNamed, type Scope } from './scope';

export const CHECKLIST_LENGTHS = { step: [3, 7], topic: [3, 7], goal: [5, 10], all: [7, 12] } as const;
const MAX_NOTE = 2000;

/** The first Done When item of each task, then the second, and so on, so that a short list still covers the tasks. */
function trialsFromPlan(project: Project, { tasks, kind }: Scope): Trial[] {
  const [, most] = CHECKLIST_LENGTHS[kind];
  const spread = tasks.filter((_, at) => tasks.length <= most || (at * most) % tasks.length < most);
  return spread
    .flatMap((task) => {
      const conditions = doneWhen(textOf(project, task.file));
      return (conditions.length > 0 ? conditions : ['It does what the task describes']).map((expected, round) => ({
        trial: { action: `Try "${task.title}"`, expected },
        order: task.order,
        round,
      }));
    })
    .sort((a, b) => a.round - b.round)
    .slice(0, most)
    .sort((a, b) => a.order - b.order)
    .map(({ trial }) => trial);
}

function draftOf(project: Project, scope: Scope): string {
  const saved = textOf(project, scope.checklist);
  if (parseChecklist(saved).items.length > 0) return saved;
  return withTrials(
    saved.trim() ? saved : newChecklist(scope.item?.title ?? scope.title),
    trialsFromPlan(project, scope),
  );
}

/** The saved checklist, or else one made from the Done When items. */
export async function checklistOf(project: Project, scope: Scope): Promise<Checklist> {
  const saved = await savedChecklist(project, scope.checklist);
  const items = (): Checklist['items'] => trialsFromPlan(project, scope).map((one) => ({ ...one, isOutOfDate: false }));
  return saved ?? { file: scope.checklist, isSaved: false, items: items() };
}

export async function savedChecklist(project: Project, file: string): Promise<Checklist | undefined> {
  const { items, files } = parseChecklist(textOf(project, file));
  if (items.length === 0) return undefined;
  const digest = items.some(({ tried }) => tried) ? await digestOf(project.root, files) : undefined;
  const isOutOfDate = ({ result, tried }: ChecklistItem): boolean => !!result && !!tried && tried.digest !== digest;
  return { file, isSaved: true, items: items.map((item) => ({ ...item, isOutOfDate: isOutOfDate(item) })) };
}

/** Keeps a saved checklist in step with its scope's files. Claude's `trials` replace what is still untried. */
export async function renewChecklist(
  root: string,
  scope: Scope,
  files: readonly string[] | undefined,
  trials: readonly Trial[] = [],
): Promise<void> {
  if (trials.length === 0 && !textOf(new Project(root), scope.checklist)) return;
  await changePlan(root, (draft) => {
    const now = scopeNamed(draft.project, scope.name);
    const text = draftOf(draft.project, now);
    draft.write(now.checklist, withFiles(trials.length > 0 ? withTrials(text, trials) : text, files));
  });
}

export interface Mark {
  /** Its number, from 1, or the item itself, for a door whose list may have changed since it was shown. */
  readonly item: number | Trial;
  /** `null` takes the result back. Left out, it stays. */
  readonly result?: Result | null | undefined;
  readonly note?: string | undefined;
}

export async function markChecklist(root: string, name: string | undefined, marks: readonly Mark[]): Promise<void> {
  assertIsUser('say how a checklist item went');
  if (marks.some(({ note = '' }) => note.length > MAX_NOTE))
    throw new DirectorError('This note is over the limit of 2,000 characters. Shorten it, then try again.');
  const project = new Project(root);
  const scope = scopeNamed(project, name);
  const inspected = readInspection(root, 'work')?.scope;
  const files = inspected?.name === scope.name ? inspected.files : await filesIn(project, scope);
  const tried = { on: dateOf(new Date()), digest: await digestOf(root, files) };
  await changePlan(root, (draft) => {
    const now = scopeNamed(draft.project, scope.name);
    let text = draftOf(draft.project, now);
    const { items } = parseChecklist(text);
    for (const { item, result, note } of marks) {
      const at = typeof item === 'number' ? item - 1 : items.findIndex((one) => isSameTrial(one, item));
      if (!items[at]) {
        const which = typeof item === 'number' ? `no item ${item}` : 'changed';
        throw new DirectorError(`This checklist has ${which}. Look at it again, then choose one of its items.`);
      }
      const outcome = result === undefined ? {} : { result: result ?? undefined, tried: result ? tried : undefined };
      text = withItem(text, at, { ...outcome, ...(note !== undefined && { note }) });
    }
    draft.write(now.checklist, withFiles(text, files));
  });
}
