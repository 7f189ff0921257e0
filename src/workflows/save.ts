import { commit, type CommitRequest } from '../project/git/commit';
import { saveMessage, type SaveLabel, type SaveWords } from '../project/git/history';
import type { Repository } from '../project/git/repository';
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
