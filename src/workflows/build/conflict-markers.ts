/** The lines that git puts around two versions of the same part, when an agent's work collides with a later save. */
import fs from 'node:fs';

const [SAVED, OWN] = ['saved meanwhile', 'this task'];

/** Git labels each side with the name of a commit, which here is a scratch one that tells nobody anything. */
const COMMIT = '[0-9a-f]{40,64}';

export const HOW_TO_COMBINE = `Where both changed the same lines, the file holds the saved version after "<<<<<<< ${SAVED}" and this task's before ">>>>>>> ${OWN}". Combine them so that both keep working.`;

/** Changes no other byte, whatever the file's encoding. A conflict can also be over a link, or a file that is gone. */
export function labelMarkers(file: string): void {
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) return;
  const before = fs.readFileSync(file, 'latin1');
  const after = before
    .replace(new RegExp(`^(<{7,}) ${COMMIT}`, 'gm'), `$1 ${SAVED}`)
    .replace(new RegExp(`^(>{7,}) ${COMMIT}`, 'gm'), `$1 ${OWN}`);
  if (after !== before) fs.writeFileSync(file, after, 'latin1');
}

/** Ours alone, as a guide or a test may rightly hold others. A landing that was killed leaves them as git wrote them. */
export function hasMarkers(text: string): boolean {
  return new RegExp(`^(?:<{7,}|>{7,}) (?:${SAVED}|${OWN}|${COMMIT})`, 'm').test(text);
}
