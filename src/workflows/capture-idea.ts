import { DirectorError } from '../plan/error';
import { addIdea } from '../plan/ideas';
import { IDEAS_FILE } from '../plan/layout';
import { changePlan } from '../project/change-plan';

const MAX_IDEA_LENGTH = 100_000;

export async function captureIdea(root: string, text: string): Promise<void> {
  assertFitsAnIdea(text);
  await changePlan(root, (draft) => {
    draft.write(IDEAS_FILE, addIdea(draft.project.text(IDEAS_FILE) ?? '', text, new Date()));
  });
}

export function assertFitsAnIdea(text: string): void {
  if (!text.trim()) throw new DirectorError('The idea is empty. Type a few words to remember it by.');
  if (text.length > MAX_IDEA_LENGTH) {
    throw new DirectorError('This idea is over the limit of 100,000 characters. Put it in a file, and note its name.');
  }
}
