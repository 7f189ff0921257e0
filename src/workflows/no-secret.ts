import { secretOn } from '../inspect/secrets';
import { DirectorError } from '../plan/error';

/** What an agent writes in the plan goes into the history and into briefs. */
export function assertNoSecret(text: string): void {
  if (text.split('\n').some((line) => secretOn(line, 'note.md')))
    throw new DirectorError(
      'This holds what looks like a key or a password. Name the setting, and leave its value out.',
    );
}
