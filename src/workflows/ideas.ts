/** What can be done with an idea once it is captured. Each is named by its `ideaKey`. */
import { DirectorError, type Notice } from '../plan/error';
import { addIdea, ideaKey, parseIdeas, replaceIdea, restoreIdea, type Idea } from '../plan/ideas';
import { DELETED_IDEAS_FILE, IDEAS_FILE } from '../plan/layout';
import { oneLine, shorten } from '../plan/words';
import { changePlan } from '../project/change-plan';
import type { Draft } from '../project/draft';
import type { Project } from '../project/project';
import { assertFitsAnIdea } from './capture-idea';
import { assertIsUser } from './user';

export function findIdea({ ideas }: Project, key: string): Idea {
  const idea = ideas.find((one) => ideaKey(one) === key);
  if (idea) return idea;
  throw new DirectorError('That idea has been changed or removed meanwhile. Choose it again from the list.');
}

export async function editIdea(root: string, key: string, text: string): Promise<void> {
  assertIsUser('edit an idea');
  assertFitsAnIdea(text);
  await changePlan(root, (draft) => rewrite(draft, findIdea(draft.project, key), text));
}

export async function deleteIdea(root: string, key: string): Promise<Notice> {
  assertIsUser('delete an idea');
  return changePlan(root, (draft) => {
    const idea = findIdea(draft.project, key);
    draft.write(DELETED_IDEAS_FILE, addIdea(draft.project.text(DELETED_IDEAS_FILE) ?? '', idea.text, idea.savedAt));
    rewrite(draft, idea, undefined);
    return { message: `Deleted ${quoted(idea)}.` };
  });
}

/** Brings back this deleted idea, or else the last one. */
export async function undoDeleteIdea(root: string, key?: string): Promise<Notice> {
  return changePlan(root, (draft) => {
    const deleted = draft.project.text(DELETED_IDEAS_FILE) ?? '';
    const idea = parseIdeas(deleted)
      .sort((a, b) => a.line - b.line)
      .find((one) => key === undefined || ideaKey(one) === key);
    if (!idea) throw new DirectorError('There is no deleted idea to bring back.');
    draft.write(IDEAS_FILE, restoreIdea(draft.project.text(IDEAS_FILE) ?? '', idea));
    draft.write(DELETED_IDEAS_FILE, replaceIdea(deleted, idea, undefined));
    return { message: `Brought back ${quoted(idea)}.` };
  });
}

/** Takes an idea off the list, in the same change that acts on it. One that was edited since stays. */
export function retireIdea(draft: Draft, key: string | undefined): void {
  const idea = key === undefined ? undefined : draft.project.ideas.find((one) => ideaKey(one) === key);
  if (idea) rewrite(draft, idea, undefined);
}

function rewrite(draft: Draft, idea: Idea, text: string | undefined): void {
  draft.write(IDEAS_FILE, replaceIdea(draft.project.text(IDEAS_FILE) ?? '', idea, text));
}

function quoted({ text }: Idea): string {
  return `"${shorten(oneLine(text), 60)}"`;
}
