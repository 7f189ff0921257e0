import { DirectorError, type Notice } from '../plan/error';
import { findTask } from '../plan/find';
import { changePlan, setDone, updateBooks } from '../project/change-plan';
import { newId } from '../project/git/history';
import { withLock } from '../project/lock';
import { forgetBuild, windUpAbandoned } from './build/wind-up';
import { savePlan } from './save';
import { assertIsUser } from './user';

/** The user's word that a task is done, or is not. Saves the plan alone, and leaves their other files as they are. */
export async function markTask(root: string, name: string, done: boolean): Promise<Notice[]> {
  assertIsUser(done ? 'mark a task done' : 'reopen a task');
  return withLock(root, async () => {
    await windUpAbandoned(root);
    const { task, run, next } = await changePlan(root, async (draft) => {
      const found = findTask((await draft.readProject()).plan, name);
      const build = draft.project.runOf(found);
      if (build?.live) throw new DirectorError(`"${found.title}" is being built right now. Stop that build first.`);
      if (found.done !== done) {
        setDone(draft, found, done);
        await updateBooks(draft, { activity: done ? `Marked "${found.title}" done` : `Reopened "${found.title}"` });
      }
      return { task: found, run: build?.run, next: draft.project.ready()[0] };
    });
    if (task.done === done) return [{ message: `"${task.title}" is ${done ? 'already done' : 'not done yet'}.` }];

    const label = { id: newId(), kind: done ? 'marked-done' : 'reopened', task } as const;
    const subject = `${done ? 'Mark done' : 'Reopen'}: ${task.title}`;
    const notes = [...(await savePlan(root, subject, label)), ...(run ? await forgetBuild(root, run) : [])];
    const onward = done && next ? ` Next up: "${next.title}".` : '';
    return [{ message: `"${task.title}" is ${done ? 'done' : 'open again'}.${onward}` }, ...notes];
  });
}
