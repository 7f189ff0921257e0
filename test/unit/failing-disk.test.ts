/** Root ignores permissions and no test can fill a disk, so the calls to the system are made to fail as they would. */
import { expect, test } from 'vitest';
import { explain } from '../../src/plan/error';
import { settlePlan } from '../../src/project/lock';
import { Project } from '../../src/project/project';
import { checkHealth } from '../../src/workflows/health';
import { markVisit, readResume } from '../../src/workflows/resume';
import { CHANGES, rehearse, stateOf, twoTasks } from '../support/changes';
import { ageLock, withSteps, WRITE } from '../support/killing';

const failure = (code: string, step: string) => Object.assign(new Error(`${code}: ${step}`), { code });
const TAKES_ROOM = ['writeFile', 'appendFile', 'copyFile', 'symlink', 'mkdir'];

/** Whether a write fails, given how many have come since the trouble began. */
const TROUBLES = {
  'a disk that fills up': ['ENOSPC', 'disk is full', (since, call) => since >= 0 && TAKES_ROOM.includes(call)],
  'one file that may not be changed': ['EACCES', 'not allowed', (since) => since === 0],
  'a folder that turns read-only': ['EROFS', 'read-only', (since) => since >= 0],
} satisfies Record<string, [string, string, (since: number, call: string) => boolean]>;

test.each([
  ...['done', 'apply', 'undo of a proposal', 'import', 'idea'].map((name) => [name, 'a disk that fills up'] as const),
  ['undo', 'a folder that turns read-only'],
  ['apply', 'one file that may not be changed'],
  ['apply', 'a folder that turns read-only'],
] as const)(
  '%s changes all or nothing with %s, at any write',
  async (name, trouble) => {
    const [{ make }, [code, words, fails]] = [CHANGES[name], TROUBLES[trouble]];
    const { fresh, before, after } = await rehearse(
      CHANGES[name],
      name === 'undo' ? twoTasks().withHistory() : twoTasks(),
    );
    // Going back runs git dozens of times, and the others are quick enough to fail at every write.
    const counts = name === 'undo' ? WRITE : /^write .*my café/;
    let [folder, refusals] = [fresh(), 0];
    for (let at = 0, writes = 0; at <= writes; at++) {
      let failed = '';
      writes = 0;
      const error = await withSteps(
        (step, call) => {
          if (!counts.test(step) || !fails(writes++ - at, call)) return;
          failed ||= step;
          throw failure(code, step);
        },
        () => make(folder).then(() => undefined, explain),
      );
      ageLock(folder);
      await settlePlan(folder.root);
      expect(stateOf(folder), failed).toEqual(error ? before : after);
      if (error) expect(error.message, error.details).toContain(words);
      // The same folder is tried until it works, which shows that a refusal leaves nothing in the way.
      if (error) refusals++;
      else folder = fresh();
    }
    expect(refusals).toBeGreaterThan(2);
  },
  300_000,
);

test('a read-only project can be read in full', async () => {
  const project = new Project(twoTasks().root);
  await withSteps(
    (step) => {
      if (step.startsWith('write')) throw failure('EROFS', step);
    },
    async () => {
      await settlePlan(project.root);
      await Promise.all([checkHealth(project), readResume(project), markVisit(project)]);
      expect(project.ready()).toHaveLength(2);
    },
  );
});
