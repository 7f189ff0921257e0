/** Keeps the user's unsaved changes apart from a builder's work. */
import path from 'node:path';
import { unfitToSave } from '../../inspect/unfit-to-save';
import { DirectorError } from '../../plan/error';
import { count, listed } from '../../plan/words';
import { newId } from '../../project/git/history';
import type { Repository } from '../../project/git/repository';
import { setAside } from '../../project/git/set-aside';
import { blend, differences, isWork, snapshot, type Difference } from '../../project/git/trees';
import type { Run } from '../../project/runs/record';
import { prepareSave } from '../save';
import type { User } from '../user';

export const UNSAVED_CHOICES = ['save', 'set-aside', 'include'] as const;
export type UnsavedChoice = (typeof UNSAVED_CHOICES)[number];

/** What has changed since the last save, outside the plan. What an earlier try at this task left is not the user's. */
export async function unsavedChanges(repository: Repository, earlier?: Run): Promise<Difference[]> {
  const changes = await differences(
    repository,
    await repository.treeOf(await repository.head()),
    await snapshot(repository),
  );
  const left = new Set(earlier?.left);
  return changes.filter((change) => isWork(change) && !left.has(change.file));
}

export async function askAboutUnsaved(
  repository: Repository,
  changes: readonly Difference[],
  earlier: Run | undefined,
  user: User,
): Promise<UnsavedChoice> {
  const files = listed(
    changes.map(({ file }) => file),
    6,
  );
  const canSetAside = !earlier?.aside && (await repository.head()) !== undefined;
  return user.choose({
    topic: 'unsaved',
    message: `You have unsaved changes in ${count(changes.length, 'file')}. What should happen to them?`,
    detail: `${files}\n\nDirector keeps them apart from the task, so that going back never takes them with it.${canSetAside ? ' Changes that are set aside come back afterwards.' : ''}`,
    choices: {
      save: 'Save Them First',
      ...(canSetAside && { 'set-aside': 'Set Them Aside' }),
      ...(earlier && { include: 'Make Them Part of the Task' }),
    } as Record<UnsavedChoice, string>,
  });
}

/** Call with the lock held. Gives the stash commit if the changes were set aside. */
export async function clearTheWay(
  root: string,
  repository: Repository,
  changes: readonly Difference[],
  choice: UnsavedChoice,
  title: string,
): Promise<string | undefined> {
  if (choice === 'save') await saveChanges(repository, changes, title);
  // Without its .gitignore, what the user keeps out of the history would look like the builder's work.
  const movable = changes.filter(({ file }) => path.posix.basename(file) !== '.gitignore');
  if (choice !== 'set-aside' || movable.length === 0) return undefined;
  return setAside(root, repository, movable, `Set aside by Director while building "${title}"`);
}

async function saveChanges(repository: Repository, changes: readonly Difference[], title: string): Promise<void> {
  const head = await repository.treeOf(await repository.head());
  const paths = new Set(changes.map((change) => change.path));
  const tree = await blend(repository, head, await snapshot(repository), (change) => paths.has(change.path));
  const unfit = await unfitToSave(repository, head, tree);
  if (unfit.length > 0) {
    throw new DirectorError(`Your changes are not saved yet, because ${unfit[0]} Then try again.`, {
      details: unfit.length > 1 ? unfit.join('\n') : undefined,
    });
  }
  const words = { subject: `Save your changes before "${title}"` };
  await prepareSave(repository, { id: newId(), kind: 'your-changes' }, words, { tree }).run();
}
