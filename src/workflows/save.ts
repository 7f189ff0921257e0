import { explain, type Notice } from '../plan/error';
import { changePlan } from '../project/change-plan';
import { commit, type CommitRequest } from '../project/git/commit';
import { newId, saveMessage, type SaveLabel, type SaveWords } from '../project/git/history';
import type { Repository } from '../project/git/repository';
import { historyIfAny } from '../project/git/repository';
import type { Completion } from '../project/journal';

/** One of Director's saves, ready to be made by itself or to complete a change to the plan. */
export function prepareSave(
  repository: Repository,
  label: SaveLabel,
  words: SaveWords,
  request: Omit<CommitRequest, 'message'> = {},
): Completion {
  return {
    id: label.id,
    run: () => commit(repository, { ...request, message: saveMessage(repository, label, words) }),
  };
}

/** Saves the plan alone, after a decision of the user's. That stands even if the save is turned down. */
export async function savePlan(
  root: string,
  subject: string,
  label: SaveLabel = { id: newId(), kind: 'planned' },
): Promise<Notice[]> {
  try {
    const repository = await historyIfAny(root);
    // Saving the plan alone would make a strange first save, and leave the user's work looking like a change.
    if (!repository || !(await repository.head())) return [];
    // Through the journal, so that after a crash git's index still hears of a save that was made.
    await changePlan(root, () => undefined, { completion: prepareSave(repository, label, { subject }) });
    return [];
  } catch (error) {
    const { message, details } = explain(error);
    return [{ message: `The plan is updated, and will go into the next save. ${message}`, details }];
  }
}
