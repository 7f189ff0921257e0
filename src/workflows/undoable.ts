/** Whether there is anything to undo, told from a few small files and without git. In doubt the answer is yes. */
import { parseIdeas } from '../plan/ideas';
import { DELETED_IDEAS_FILE, STATE_FILE, UNDO_FOLDER, UNDO_LOG } from '../plan/layout';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import { textOf } from './text-of';

const UNDID = /\] Undid: (Go back: )?(?:\[quick\] )?(.*) \(\w+\)\r?$/gm;

/** A quick change leaves no task behind, only its line in the activity. */
export function mayGoBack(project: Project): boolean {
  return project.plan.tasks.some(({ done }) => done) || textOf(project, STATE_FILE).includes('Quick change');
}

export function mayBringBack(project: Project): boolean {
  const undone = new Set<string>();
  for (const [, isBroughtBack, title = ''] of textOf(project, UNDO_LOG).matchAll(UNDID)) {
    if (isBroughtBack) undone.delete(title);
    else undone.add(title);
  }
  for (const { title, done } of undone.size > 0 ? project.plan.tasks : []) if (done) undone.delete(title);
  return undone.size > 0;
}

export function mayUndoEdit({ files }: Project): boolean {
  return !!ifReadable(() =>
    files.list(UNDO_FOLDER).some(({ name }) => files.list(`${UNDO_FOLDER}/${name}`).some((one) => !one.isFolder)),
  );
}

export function mayRestoreIdea(project: Project): boolean {
  return parseIdeas(textOf(project, DELETED_IDEAS_FILE)).length > 0;
}
