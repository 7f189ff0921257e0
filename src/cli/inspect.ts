/** `director inspect`, `checklist`, `fix` and `rules`. */
import { DirectorError } from '../plan/error';
import { RESULTS } from '../plan/inspection/checklist';
import type { Inspection } from '../plan/inspection/model';
import { needingAttention } from '../plan/inspection/report';
import { readInspection } from '../project/inspections';
import { Project } from '../project/project';
import { checklistOf, markChecklist } from '../workflows/inspect/checklist';
import { keepForLater } from '../workflows/inspect/chosen';
import { fixThese, renameInCode, type Fixer } from '../workflows/inspect/fix';
import { addReview, inspect, scopeIfThere, show } from '../workflows/inspect/inspect';
import { checkRules, specsRequest } from '../workflows/inspect/rules';
import { scopeNamed } from '../workflows/inspect/scope';
import { quick } from './build';
import { settingsFrom, type ClaudeOptions } from './claude-options';
import { checklistText, fixesText, inspectionText } from './inspect-text';
import type { Session } from './session';
import { terminalUser } from './terminal-user';
import { watching } from './watching';

export type ChecklistOptions = Partial<Record<(typeof RESULTS)[number] | 'clear', number[]>> & { note?: string };

async function standingBy(
  session: Session,
  options: ClaudeOptions,
  work: (fixer: Fixer) => Promise<void>,
): Promise<void> {
  const { root } = await session.open();
  const supervision = watching(session, root);
  const user = terminalUser(session, { unsaved: options.unsaved });
  try {
    await work({
      ...supervision,
      root,
      user,
      settings: settingsFrom(options),
      onProgress: (doing) => session.mention(doing),
    });
  } catch (error) {
    throw supervision.signal.aborted ? new DirectorError('Stopped. Run it again when you are ready.') : error;
  }
}

async function answer(session: Session, root: string, inspection: Inspection, trouble?: DirectorError): Promise<void> {
  const shown = await show(new Project(root), inspection);
  const isIncomplete = trouble !== undefined || (shown.kind === 'rules' && shown.notAnalysed.length > 0);
  process.exitCode = isIncomplete || needingAttention(shown) > 0 ? 1 : 0;
  if (trouble) session.mention(`There is no review. ${trouble.message}`);
  session.answer(
    () => ({ ...shown, reviewError: trouble?.message }),
    () => inspectionText(shown),
  );
}

export function inspectWork(
  session: Session,
  scope: string | undefined,
  options: ClaudeOptions & { review?: boolean },
): Promise<void> {
  return standingBy(session, options, async (fixer) => {
    const inspection = await inspect(fixer.root, scope, fixer);
    if (!options.review) return answer(session, fixer.root, inspection);
    session.mention('Claude is reviewing the code');
    try {
      await answer(session, fixer.root, await addReview(fixer));
    } catch (error) {
      if (!(error instanceof DirectorError)) throw error;
      await answer(session, fixer.root, inspection, error);
    }
  });
}

export async function checklist(session: Session, given: string | undefined, options: ChecklistOptions): Promise<void> {
  const project = await session.open();
  const { root } = project;
  const last = readInspection(root, 'work')?.scope.name;
  const name = given ?? (last && scopeIfThere(project, last)?.name);
  const { note } = options;
  const marks = [...RESULTS, 'clear' as const].flatMap((flag) =>
    (options[flag] ?? []).map((item) => ({ item, note, result: flag === 'clear' ? null : flag })),
  );
  if (marks.length > 0) await markChecklist(root, name, marks);
  else if (note !== undefined) throw new DirectorError('Say which item the note is for, such as --fail 2.');
  const now = new Project(root);
  const scope = scopeNamed(now, name);
  const list = await checklistOf(now, scope);
  session.answer(
    () => list,
    () => `${scope.title}\n\n${checklistText(list)}`,
  );
}

export async function fix(
  session: Session,
  ids: readonly string[],
  { later, rename: [from, to] = [], ...options }: ClaudeOptions & { later?: 'task' | 'idea'; rename?: string[] },
): Promise<void> {
  if (later) {
    session.report([{ message: await keepForLater(session.root, ids, later) }]);
    return;
  }
  await standingBy(session, options, async (fixer) => {
    const fixes = await (from === undefined ? fixThese(ids, fixer) : renameInCode(from, to ?? '', fixer));
    process.exitCode = fixes.every(({ isFixed }) => isFixed) && !fixer.signal.aborted ? 0 : 1;
    session.answer(
      () => ({ fixes }),
      () => fixesText(fixes),
    );
  });
}

export function rules(
  session: Session,
  options: ClaudeOptions & { branch?: boolean; draftSpecs?: boolean },
): Promise<void> {
  if (options.draftSpecs) {
    const text = specsRequest(readInspection(session.root, 'rules')?.rules?.missingSpecs ?? []);
    return quick(session, { text }, { ...options, route: 'quick' });
  }
  return standingBy(session, options, async (fixer) => {
    await answer(session, fixer.root, await checkRules(fixer, options.branch ?? false));
  });
}
