/** What the user can tell a batch and its agents. An order is an edit to the records, which a dispatcher then acts on. */
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AgentAction } from '../../plan/agents';
import { DirectorError, type Notice } from '../../plan/error';
import type { ChangedFile } from '../../plan/overview/model';
import { listed } from '../../plan/words';
import { isDispatching, loadBatch, storeBatch, updateBatch, type Batch } from '../../project/batch';
import { Disk } from '../../project/disk';
import { differences } from '../../project/git/trees';
import { signalMarked } from '../../project/liveness';
import { localPath } from '../../project/local';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { isAgentRun, isLive, readRun, type AgentRun } from '../../project/runs/record';
import { loadAgentRun, updateAgentRun, type AgentEdit } from '../../project/runs/store';
import { windUpAbandoned } from '../build/wind-up';
import { historyOf } from '../history';
import { assertIsUser, type User } from '../user';
import { actionsFor, agentName } from './board';
import { isOverBudget, spentBy } from './budget';
import { launchAgent, type AgentLaunch } from './launch';
import { openCopy, prepareCopy, shelve } from './worktree';

const STOP_PATIENCE_MS = 20_000;

/** By its run's id, or by its name: `1.2.3`, or `1.2.3b` for one of several ways. */
function findAgent(project: Project, name: string): AgentRun {
  const runs = project.runs.filter(isAgentRun).filter(({ phase }) => phase !== 'done');
  const run = runs.find((one) => one.id === name || agentName(project, one) === name.trim().toLowerCase());
  if (run) return run;
  const names = runs.map((one) => agentName(project, one));
  throw new DirectorError(
    `No agent has "${name}". ${names.length > 0 ? `Name ${listed(names, 10).replace(/ and (?!\d+ more)/, ' or ')}.` : 'None has any task now.'}`,
  );
}

function allowed(root: string, name: string, action: AgentAction): AgentRun {
  assertIsUser('tell an agent what to do');
  const run = findAgent(new Project(root), name);
  const actions = actionsFor(run);
  if (actions.includes(action)) return run;
  throw new DirectorError(
    `That is not possible for "${run.task.title}" now. You can: ${actions.map((one) => `agents ${one}`).join(', ')}.`,
  );
}

/** A fresh set of tries, and a fresh allowance. */
export function anotherGo({ worktree: { spent } }: AgentRun, { id, taskBudget }: Batch): AgentEdit {
  return {
    failures: 0,
    worktree: { batch: id, hold: undefined, ceiling: taskBudget && taskBudget + (spent?.dollars ?? 0) },
  };
}

/** Lets a plan be built, lets changes be saved, or chooses one of several ways. */
export async function approve(root: string, name: string): Promise<void> {
  await withLock(root, async () => {
    const run = allowed(root, name, 'approve');
    const { hold, gates, tell } = run.worktree;
    const goAhead = {
      gates: gates.filter((gate) => gate !== 'plan'),
      tell: [...tell, 'The user approves your plan. Build it.'],
    };
    await updateAgentRun(root, run.id, {
      worktree: { batch: loadBatch(root).id, hold: undefined, ...(hold === 'plan' && goAhead) },
    });
    if (hold !== 'choice') return;
    for (const other of new Project(root).runs.filter(isAgentRun)) {
      if (other.id !== run.id && other.task.key === run.task.key) await orderStop(root, other);
    }
  });
}

/** Without a `message`, work that had passed goes straight back into the queue. */
export async function retry(root: string, name: string, message?: string): Promise<void> {
  if (message?.trim() === '') throw new DirectorError('The message is empty. Type what the agent should know.');
  await withLock(root, async () => {
    const run = allowed(root, name, message === undefined ? 'retry' : 'reply');
    const again = anotherGo(run, loadBatch(root));
    const said = message === undefined ? [] : [`The user says: ${message}`];
    const worktree = { ...again.worktree, tell: [...run.worktree.tell, ...said] };
    await updateAgentRun(root, run.id, { ...again, worktree, passed: message === undefined ? run.passed : undefined });
  });
}

/** Resolves once it has stopped. */
export async function stopAgent(root: string, name: string): Promise<void> {
  const run = await withLock(root, async () => orderStop(root, allowed(root, name, 'stop')));
  await untilStopped(root, [run]);
}

async function orderStop(root: string, run: AgentRun): Promise<AgentRun> {
  if (!isLive(run)) return updateAgentRun(root, run.id, { worktree: { hold: run.worktree.hold ?? 'stopped' } });
  if (isDispatching(loadBatch(root))) return updateAgentRun(root, run.id, { worktree: { isStopping: true } });
  const claude = run.processes.at(-1);
  if (run.worktree.stage === 'agent' && claude) await signalMarked(claude, run.headless ? 'SIGTERM' : 'SIGINT');
  return updateAgentRun(root, run.id, { worktree: { hold: run.worktree.hold ?? 'stopped' } });
}

async function untilStopped(root: string, runs: readonly AgentRun[]): Promise<void> {
  const isGoing = ({ id }: AgentRun): boolean => {
    const run = readRun(root, new Disk(root), id);
    return run !== undefined && isLive(run);
  };
  const end = Date.now() + STOP_PATIENCE_MS;
  while (runs.some(isGoing)) {
    if (Date.now() > end) throw new DirectorError('An agent has not stopped yet. Give it a moment, then look again.');
    await sleep(100);
  }
  await windUpAbandoned(root);
}

/** Stops the agent, and gives what resumes its conversation in a terminal. Follow it with `handOver`. */
export async function takeOver(root: string, name: string, cliScript: string): Promise<AgentLaunch> {
  const { id } = allowed(root, name, 'take-over');
  await untilStopped(root, [await withLock(root, () => orderStop(root, loadAgentRun(root, id)))]);
  const [unprepared] = await prepareCopy(root, await openCopy(root, id), new AbortController().signal);
  return withLock(root, async () => {
    const run = allowed(root, id, 'take-over');
    if (isLive(run)) throw new DirectorError(`"${run.task.title}" has just been taken up again. Try once more.`);
    const again = anotherGo(run, loadBatch(root));
    const tell = [...run.worktree.tell, ...(unprepared ? [unprepared.message] : []), TAKEN_OVER];
    const gates = run.worktree.gates.filter((gate) => gate !== 'plan');
    await updateAgentRun(root, id, { ...again, worktree: { ...again.worktree, tell, gates, ceiling: undefined } });
    return launchAgent(root, id, cliScript, false);
  });
}

const TAKEN_OVER =
  'The user has joined this conversation. Tell them in two sentences where the task stands, and wait for their word.';

export async function discard(root: string, name: string, user: User): Promise<Notice[]> {
  const { id, task, branch } = allowed(root, name, 'discard');
  await user.choose({
    topic: 'discard-agent',
    message: `Discard what the agent has done for "${task.title}"?`,
    detail: `The task can then be built afresh. The work is put aside on the branch ${branch}.`,
    choices: { yes: 'Discard' },
  });
  return withLock(root, async () => {
    const notes = await shelve(root, allowed(root, id, 'discard'));
    // Or a running batch would begin the task again at once.
    await updateBatch(root, ({ discarded }) => ({ discarded: [...discarded, task.key] }));
    return notes.length > 0 ? notes : [{ message: `No agent has "${task.title}" any more.` }];
  });
}

/** What the agent had changed when it last ended. */
export async function agentChanges(
  root: string,
  name: string,
): Promise<{ subject: string; parent: string; commit: string; files: ChangedFile[] }> {
  const project = new Project(root);
  const run = findAgent(project, name);
  const repository = await historyOf(root);
  const commit = (await repository.attempt(['rev-parse', '--verify', '--quiet', `refs/heads/${run.branch}`])).out;
  if (!run.base || !commit) throw new DirectorError(`Nothing has been done for "${run.task.title}" yet.`);
  const files = (await differences(repository, run.base, commit)).map(({ file, status }) => ({ file, status }));
  return { subject: `${agentName(project, run)} ${run.task.title}`, parent: run.base, commit, files };
}

/** No further task begins. With `atOnce`, the agents are stopped too, and this resolves when they have. */
export async function pauseBatch(root: string, atOnce: boolean): Promise<void> {
  assertIsUser('stop the agents');
  const stopping = await withLock(root, async () => {
    await updateBatch(root, () => ({ isPaused: true }));
    const runs = atOnce ? new Project(root).runs.filter(isAgentRun).filter(({ phase }) => phase !== 'done') : [];
    for (const run of runs) await orderStop(root, run);
    return runs;
  });
  await untilStopped(root, stopping);
}

/** Undoes a pause or a stop, ends a wait for a usage limit, and allows the budget once more if it is spent. */
export async function resumeBatch(root: string): Promise<void> {
  assertIsUser('start agents');
  await withLock(root, async () => {
    const [project, batch] = [new Project(root), loadBatch(root)];
    const ceiling = isOverBudget(project, batch)
      ? (spentBy(project, batch)?.dollars ?? 0) + (batch.budget ?? 0)
      : batch.ceiling;
    await storeBatch(root, { ...batch, ceiling, isPaused: false, waitUntil: undefined, halt: undefined });
    for (const run of project.runs.filter(isAgentRun)) {
      if (run.worktree.hold === 'stopped' && !isLive(run)) await updateAgentRun(root, run.id, anotherGo(run, batch));
    }
  });
}

/** Forgets a batch that has nothing left in it. */
export async function clearBatch(root: string): Promise<void> {
  await withLock(root, () => {
    if (isDispatching(loadBatch(root)) || new Project(root).runs.some(isAgentRun))
      throw new DirectorError('Some tasks are still with agents. Finish or discard those first.');
    fs.rmSync(localPath(root, 'batch.json'));
  });
}
