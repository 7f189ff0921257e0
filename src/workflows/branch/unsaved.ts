import { unfitToSave } from '../../inspect/unfit-to-save';
import { DirectorError } from '../../plan/error';
import { listed } from '../../plan/words';
import { looseFiles } from '../../project/branch/checkouts';
import { NO_IDENTITY } from '../../project/git/commit';
import { snapshot } from '../../project/git/trees';
import type { Branch } from './branch';

/** Offers to commit what is unsaved. True if there are changes that the user wants kept out. */
export async function leavesUnsavedOut({ repository, name, user }: Branch, otherwise: string): Promise<boolean> {
  const { unsaved } = await looseFiles(repository);
  if (unsaved.length === 0) return false;
  const choice = await user.choose({
    topic: 'unsaved',
    message: `${name} has changes that are in no commit. What should happen to them?`,
    detail: `${listed(unsaved, 8)}\n\nIf you leave them out, ${otherwise}.`,
    choices: { save: 'Commit Them First', 'leave-out': 'Leave Them Out' },
    noDefault: true,
  });
  if (choice === 'leave-out') return true;

  const unfit = await unfitToSave(repository, await repository.treeOf('HEAD'), await snapshot(repository));
  if (unfit.length > 0) {
    throw new DirectorError(`Your changes are not committed, because ${unfit[0]} Then try again.`, {
      details: unfit.length > 1 ? unfit.join('\n') : undefined,
    });
  }
  if (!(await repository.hasIdentity())) throw NO_IDENTITY;
  await repository.run(['add', '--all']);
  const { ok, out, errors } = await repository.attempt([
    'commit',
    '--quiet',
    '--message',
    `Save the last changes on ${name}`,
  ]);
  if (ok) return false;
  throw new DirectorError('Your changes could not be committed. See the details, then try again.', {
    details: `${errors}\n${out}`.trim(),
  });
}
