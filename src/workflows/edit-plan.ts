import { rewritingPlan, type Rewrite } from '../plan/edit/rewrite';
import { PLAN_EDITS, type PlanEdit } from '../plan/edit/schema';
import { editWords } from '../plan/edit/words';
import { DirectorError, type Notice } from '../plan/error';
import { changePlan, updateBooks } from '../project/change-plan';
import { applyRewrite, originalOf } from '../project/edits/apply';
import { applyUndo, rememberUndo, undoRecords } from '../project/edits/undo';
import { checked } from './checked';
import { assertIsUser } from './user';

export interface Edited {
  readonly message: string;
  /** The keys that the added, changed and moved items have now. */
  readonly keys: string[];
  /** For `undoEdit`. Missing if the edits changed nothing. */
  readonly undo: string | undefined;
}

/** Makes all of the edits or none. It runs no program, and leaves the change for the next save to take along. */
export async function editPlan(root: string, given: readonly PlanEdit[]): Promise<Edited> {
  assertIsUser('edit the gameplan');
  const edits = checked(PLAN_EDITS, given);
  return changePlan(root, async (draft) => {
    const rewrite = await draft.slices.run(rewritingPlan(originalOf(await draft.readProject()), edits));
    const keys = keysOf(rewrite);
    await applyRewrite(draft, rewrite);
    if ((await draft.readContents()).size === 0)
      return { message: 'The gameplan is already like that.', keys, undo: undefined };
    const summary = editWords(edits, rewrite.subjects);
    await updateBooks(draft);
    return { message: `${summary}.`, keys, undo: await rememberUndo(draft, rewrite, { summary }) };
  });
}

/** Undoes the edit with this id, or else the latest that still stands. */
export async function undoEdit(root: string, id?: string): Promise<Notice> {
  assertIsUser('undo an edit to the gameplan');
  return changePlan(root, async (draft) => {
    const record = undoRecords(root).find((one) => id === undefined || one.id === id);
    if (!record) throw new DirectorError(id ? 'That edit has already been undone.' : 'There is no edit to undo.');
    await applyUndo(draft, record);
    return { message: `Undone: ${record.summary}.` };
  });
}

export function keysOf({ subjects }: Rewrite): string[] {
  return [...new Set(subjects.flatMap(({ after }) => after?.key ?? []))];
}
