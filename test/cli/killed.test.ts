import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { settlePlan } from '../../src/project/lock';
import { CHANGES, rehearse, stateOf, twoTasks } from '../support/changes';
import { useDirector } from '../support/director';
import { ageLock, killBefore, WRITE } from '../support/killing';

const { start } = useDirector();

/** Each write in the project, and each git command that changes its history or its index. */
const STEP = new RegExp(`${WRITE.source}|^run .* (?:commit |update-ref |update-index (?!.*scratch))`);

test.each(['done', 'apply', 'undo', 'import'])(
  '%s, killed at each write, leaves the plan wholly before or wholly after',
  async (name) => {
    const { args } = CHANGES[name];
    const { fresh, made, before, after } = await rehearse(CHANGES[name], twoTasks().withHistory());
    const { saves } = made;
    const seen = new Set<string>();
    for (let at = 1; ; at++) {
      const folder = fresh();
      const { code, errors } = await start(folder, args, killBefore(STEP, at)).ended;
      if (code !== null) {
        expect([code, stateOf(folder), folder.saves, folder.unsaved], errors).toEqual([0, after, saves, []]);
        break;
      }
      const isTorn = ![before, after].some((whole) => isDeepStrictEqual(stateOf(folder), whole));
      if (isTorn) seen.add('torn until read');
      ageLock(folder);
      await settlePlan(folder.root);
      const state = stateOf(folder);
      const isMade = !isDeepStrictEqual(state, before);
      if (isMade) expect(state, errors).toEqual(after);
      seen.add(isMade ? 'after' : 'before');
      // The history is never ahead of the files, and nothing is left staged that would undo a save.
      if (folder.saves.length === saves.length) expect([isMade, folder.unsaved], errors).toEqual([true, []]);
    }
    expect([...seen].sort()).toEqual(['after', 'before', 'torn until read']);
  },
  600_000,
);
