/** One turn of one task: its copy is prepared, its agent works, and what passed is landed or sent back. */
import { asOne, DirectorError, explain, inFull, type Notice } from '../../plan/error';
import { recall } from '../../plan/find';
import { markProcess } from '../../project/liveness';
import { withLock } from '../../project/lock';
import type { Queue } from '../../project/one-at-a-time';
import { Project } from '../../project/project';
import { isAgentRun, type AgentRun } from '../../project/runs/record';
import { deleteRun, loadAgentRun, updateAgentRun, type AgentEdit } from '../../project/runs/store';
import { othersIn, recordEnding, seeAgentThrough, type Oversight } from './agent';
import { Halt, type Base } from './base';
import type { Claims } from './claims';
import { land } from './land';
import { OVER_BUDGET } from './watch';
import { clearLanded, keepWork, openCopy, prepareCopy, shelve } from './worktree';

export interface Crew extends Oversight {
  readonly root: string;
  readonly base: Base;
  readonly claims: Claims | undefined;
  /** Runs the landings one at a time, in the order in which they were ready. */
  readonly inTurn: Queue;
  readonly onTrouble: (cause: 'login' | 'limit' | 'base', news: Notice) => Promise<void>;
}

/** Ends with the run gone if it landed, and else stopped: with a hold if it needs the user, or without to go on. */
export async function doJob(crew: Crew, id: string): Promise<void> {
  const { root, signal } = crew;
  let last: AgentEdit = {};
  try {
    const run = loadAgentRun(root, id);
    if (!(await isOursToBuild(crew, run))) return;
    if (othersIn(run).length > 0 || !run.passed) await work(crew, run);
    else if (run.worktree.agentSince) await recordEnding(root, id, {});
    const { passed, worktree } = loadAgentRun(root, id);
    if (passed && !worktree.hold && !signal.aborted) {
      const failures = await queueAndLand(crew, id);
      if (!failures) return;
      last = sentBack(loadAgentRun(root, id), failures);
    }
  } catch (error) {
    if (error instanceof Halt) await crew.onTrouble('base', explain(error));
    else if (!signal.aborted) last = { news: explain(error), worktree: { hold: 'failed' } };
  }
  await close(root, id, last);
}

/** The task is claimed first and the plan fetched after, since a claim is let go only once its task has landed. */
async function isOursToBuild({ root, base, claims }: Crew, run: AgentRun): Promise<boolean> {
  if (!claims) return true;
  const isClaimed = await claims.hold(run.task.slugPath, 'building');
  await base.catchUp();
  const isOpen = recall(new Project(root).plan, run.task)?.done === false;
  if (run.worktree.state === 'none') {
    if (!isClaimed || !isOpen) await withLock(root, () => deleteRun(root, run.id));
    return isClaimed && isOpen;
  }
  if (isClaimed || !isOpen) return true;
  const news = { message: 'Another machine has taken this task meanwhile. Discard this work, or try again later.' };
  await close(root, run.id, { news, worktree: { hold: 'failed' } });
  return false;
}

async function work(crew: Crew, run: AgentRun): Promise<void> {
  const { root, signal } = crew;
  if (othersIn(run).length === 0) {
    if (isOverTaskBudget(run)) throw new DirectorError(OVER_BUDGET);
    const [failure] = await prepareCopy(root, await openCopy(root, run.id), signal);
    if (failure) {
      // In a copy that no agent has touched, it would fail for every task alike.
      const Refusal = run.conversations.length > 0 ? DirectorError : Halt;
      throw new Refusal(`${failure.message} Correct "setup" in config.json, or what it needs, then go on.`, failure);
    }
  }
  const { cause, news } = await seeAgentThrough(root, run.id, crew);
  if (news && (cause === 'login' || cause === 'limit')) await crew.onTrouble(cause, news);
  const { passed, worktree } = loadAgentRun(root, run.id);
  // Landing does this itself.
  if (!passed || worktree.hold || signal.aborted) await keepWork(root, await openCopy(root, run.id));
}

function isOverTaskBudget({ worktree: { spent, ceiling = Infinity } }: AgentRun): boolean {
  return (spent?.dollars ?? 0) >= ceiling;
}

/** Gives what went wrong, if it did not land. */
async function queueAndLand(
  { root, base, claims, signal, inTurn }: Crew,
  id: string,
): Promise<readonly Notice[] | undefined> {
  await updateAgentRun(root, id, {
    phase: 'working',
    processes: [markProcess(process.pid)],
    worktree: { stage: 'queued' },
  });
  const landing = await inTurn(async () => {
    await updateAgentRun(root, id, { worktree: { stage: 'landing' } });
    return land(root, base, id, signal);
  });
  if (typeof landing !== 'string') return landing;
  const run = loadAgentRun(root, id);
  if (landing === 'offered') await claims?.hold(run.task.slugPath, 'offered');
  await tidyAfter(root, run);
  return undefined;
}

/** After a task has landed, its copy goes, and so do those of the other ways in which it was tried. */
export async function tidyAfter(root: string, landed: AgentRun): Promise<void> {
  const notes: Notice[] = [];
  for (const run of new Project(root).runs.filter(isAgentRun)) {
    if (run.id !== landed.id && run.worktree.way && run.task.key === landed.task.key && run.phase === 'stopped')
      notes.push(...(await shelve(root, run)));
  }
  await clearLanded(root, landed, notes);
}

function sentBack(run: AgentRun, failures: readonly Notice[]): AgentEdit {
  const count = run.failures + 1;
  return {
    passed: undefined,
    failures: count,
    news: asOne(failures),
    worktree: {
      tell: [...run.worktree.tell, `Your work could not be saved. ${inFull(failures)}`],
      hold: count > run.rules.maxRetries ? 'failed' : undefined,
    },
  };
}

async function close(root: string, id: string, last: AgentEdit): Promise<void> {
  await updateAgentRun(root, id, ({ phase, worktree: { hold, isStopping } }) => {
    if (phase === 'done') return {};
    const held = last.worktree?.hold ?? hold ?? (isStopping ? 'stopped' : undefined);
    return {
      ...last,
      phase: 'stopped',
      processes: [],
      worktree: { ...last.worktree, hold: held, isStopping: undefined },
    };
  });
}
