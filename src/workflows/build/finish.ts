import type { Reply } from '../../agent/tool';
import type { Hold } from '../../plan/agents';
import { asOne, inFull, type Notice } from '../../plan/error';
import { count } from '../../plan/words';
import { withLock } from '../../project/lock';
import { isOpen, isOutOfTries, type Run, type Worktree } from '../../project/runs/record';
import { loadRun, storeRun, updateRun } from '../../project/runs/store';
import { saveTask } from './save-task';
import { verify } from './verify';
import { notSaved, returnChanges } from './wind-up';

export interface Report {
  readonly summary: string;
  readonly decisions: readonly string[];
}

const HAND_TO_USER = 'Stop here. Tell the user in plain words what is wrong, what you tried and what they could do.';

/** The builder says that it has finished. `began` is the record from before the builder could have touched it. */
export async function finishTask(root: string, began: Run, report: Report, signal: AbortSignal): Promise<Reply> {
  const { id, rules } = began;
  const before = { ...loadRun(root, id), rules };
  if (before.phase === 'done') return { accepted: true, text: 'This task is already done and saved.' };
  if (!isOpen(before))
    return { accepted: false, text: 'This build has ended. The user can continue it from Director.' };
  if (isOutOfTries(before)) return { accepted: false, text: `There are no tries left. ${HAND_TO_USER}` };

  await updateRun(root, id, () => ({ phase: 'checking', news: undefined, passed: undefined, rules }));
  const verdict = await verify(root, before, signal).catch(async (error: unknown) => {
    await updateRun(root, id, (run) => (run.phase === 'checking' ? { phase: 'working' } : {}));
    throw error;
  });

  return withLock(root, async () => {
    const current = loadRun(root, id);
    if (!isOpen(current)) return { accepted: false, text: 'This build has ended.' };
    const run: Run = { ...current, rules, phase: 'working', notes: [...current.notes, ...verdict.notes] };
    if (verdict.failures)
      return sendBack(root, { ...run, failures: run.failures + 1, handedIn: report.summary }, verdict.failures);
    return accept(root, run, { tree: verdict.tree, summary: report.summary, decisions: [...report.decisions] });
  });
}

async function sendBack(root: string, run: Run, failures: readonly [Notice, ...Notice[]]): Promise<Reply> {
  const [findings, { message, details }] = [inFull(failures), asOne(failures)];
  const spent = isOutOfTries(run);
  const tries = run.failures === 1 ? '' : ` after ${run.failures} tries`;
  const news = { message: `The work does not pass${tries}. ${message}`, details };
  await storeRun(root, { ...run, news, phase: spent && !run.headless ? 'waiting' : 'working' });
  const left = count(run.rules.maxRetries - run.failures + 1, 'more time');
  const next = spent
    ? `That was the last try. ${HAND_TO_USER}`
    : `Fix the cause, then call finish_task again. You can do so ${left}.`;
  return { accepted: false, text: `The task is not done yet.\n\n${findings}\n\n${next}` };
}

function holdAfterPassing({ way, gates }: Worktree): Hold | undefined {
  if (way) return 'choice';
  return gates.includes('diff') ? 'diff' : undefined;
}

async function accept(root: string, run: Run, passed: NonNullable<Run['passed']>): Promise<Reply> {
  const checked =
    run.rules.checks.length > 0 ? 'The checks passed' : 'This project has no checks, so the work is unchecked';
  const closing = 'Change nothing more. End with a sentence or two for the user.';
  if (run.worktree) {
    await storeRun(root, { ...run, passed, worktree: { ...run.worktree, hold: holdAfterPassing(run.worktree) } });
    return { accepted: true, text: `${checked}. Director will land it as you end. ${closing}` };
  }
  await storeRun(root, { ...run, passed });
  // Claude Code reports its cost only as it exits, so without a user waiting, the save is left until then.
  if (run.headless) return { accepted: true, text: `${checked}. Director will save it as you end. ${closing}` };
  try {
    const done = await saveTask(root, { ...run, passed }, passed);
    if (done.aside) await storeRun(root, await returnChanges(root, done));
    return { accepted: true, text: `${checked}. The task is done and saved. ${closing}` };
  } catch (error) {
    const news = notSaved(error);
    await storeRun(root, { ...run, passed, news, phase: 'waiting' });
    const advice = 'Do not work around this. Explain it to the user, and call finish_task again once it is put right.';
    return { accepted: false, text: `${news.message}\n${news.details ?? ''}\n\n${advice}` };
  }
}
