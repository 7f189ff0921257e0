/** How a batch and its agents stand, for every door to show. */
import {
  durationWords,
  type AgentAction,
  type AgentRow,
  type BatchAction,
  type Board,
  type Hold,
} from '../../plan/agents';
import type { Notice } from '../../plan/error';
import { recall } from '../../plan/find';
import { count, timestamp } from '../../plan/words';
import { isDispatching, readBatch, readPulse, type Batch } from '../../project/batch';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import { isAgentRun, isLive, type AgentRun } from '../../project/runs/record';
import { buildWords } from '../standing';
import { isOverBudget, spentBy } from './budget';
import { boardTask, dollarWords, scopeName } from './preview';
import { footprints, inBuildOrder, tasksIn, whyNotNow } from './task-order';

const MOST_QUEUED = 50;

const ACTIONS: Readonly<Record<Hold, readonly AgentAction[]>> = {
  plan: ['approve', 'reply', 'take-over', 'discard'],
  diff: ['changes', 'approve', 'reply', 'take-over', 'discard'],
  choice: ['changes', 'approve', 'reply', 'take-over', 'discard'],
  question: ['reply', 'take-over', 'changes', 'discard'],
  failed: ['retry', 'reply', 'take-over', 'changes', 'discard'],
  stopped: ['retry', 'reply', 'take-over', 'changes', 'discard'],
};

export function actionsFor(run: AgentRun): AgentAction[] {
  const { hold, stage, size } = run.worktree;
  if (isLive(run)) return run.headless && stage === 'agent' ? ['take-over', 'stop'] : ['stop'];
  return ACTIONS[hold ?? 'stopped'].filter((action) => action !== 'changes' || size?.files);
}

export function agentName({ plan }: Project, run: AgentRun): string {
  return (recall(plan, run.task) ?? run.task).id + (run.worktree.way?.letter ?? '');
}

/** `undefined` if no batch has been started here, or the last has been cleared. */
export function boardOf(project: Project): Board | undefined {
  const batch = readBatch(project.root);
  if (!batch) return undefined;
  const { plan } = project;
  const all = project.runs.filter(isAgentRun);
  const runs = all.filter((run) => run.phase !== 'done' && !all.some((other) => isChosenOver(other, run)));
  const rows = runs.map((run) => rowOf(project, run));
  const needsUser = ({ state }: AgentRow): boolean => !['working', 'silent', 'landing', 'due'].includes(state);
  const tasks = tasksIn(plan, batch.scope);
  const begun = new Set(rows.map(({ key }) => key));
  const waiting = inBuildOrder(plan, tasks).filter(({ key }) => !begun.has(key));
  const underWay = footprints(project, runs.filter(isLive));
  const partial = {
    name: scopeName(batch),
    notes: batch.notes,
    maxAgents: batch.maxAgents,
    progress: { done: tasks.filter(({ done }) => done).length, total: tasks.length },
    usage: spentBy(project, batch),
    budget: batch.ceiling,
    inbox: rows.filter(needsUser).sort((a, b) => Number(a.state === 'stopped') - Number(b.state === 'stopped')),
    agents: rows.filter((row) => !needsUser(row)),
    queue: waiting
      .slice(0, MOST_QUEUED)
      .map((task) => ({ ...boardTask(task), why: whyNotNow(project, batch, task, underWay) ?? 'ready' })),
    queued: waiting.length,
    // One that the user has gone back from is no longer landed, and may have been built again.
    landed: [...new Map(batch.landed.map((one) => [recall(plan, one), one]))]
      .flatMap(([task, { workedMs, usage }]) => (task?.done ? { ...boardTask(task), workedMs, usage } : []))
      .reverse(),
  };
  return { ...partial, ...standingOf(project, batch, partial) };
}

/** The other ways wait unseen until the chosen one has landed, and come back if it does not. */
function isChosenOver(one: AgentRun, other: AgentRun): boolean {
  const isChosen = ({ phase, passed, worktree }: AgentRun): boolean =>
    phase === 'done' || (passed !== undefined && !worktree.hold);
  return one.worktree.way !== undefined && one.task.key === other.task.key && isChosen(one) && !isChosen(other);
}

function rowOf(project: Project, run: AgentRun): AgentRow {
  const { hold, stage, way, size, spent, workedMs, agentSince } = run.worktree;
  const live = isLive(run);
  const words = buildWords({ run, live });
  const pulse = live && stage === 'agent' ? readPulse(project.root, run.id) : undefined;
  const isAtWork = run.phase === 'working' || run.phase === 'starting';
  const liveState = words.state === 'needs-you' ? 'asking' : pulse?.isSilent ? 'silent' : 'working';
  const state = !live ? (hold ?? 'due') : stage === 'queued' || stage === 'landing' ? 'landing' : liveState;
  const hasPassed = run.passed && (run.rules.checks.length > 0 ? 'passed' : 'none set');
  return {
    ...boardTask(recall(project.plan, run.task) ?? run.task),
    ...{ run: run.id, name: agentName(project, run), approach: way?.approach, state, size, workedMs },
    label: state === 'silent' ? 'Silent' : words.label,
    news: newsOf(run, state, (isAtWork && pulse?.doing) || words.reason, project),
    notes: live ? [] : run.notes,
    since: live ? agentSince : undefined,
    usage: pulse?.usage ?? spent,
    checks: hasPassed ?? (run.failures > 0 ? 'failed' : undefined),
    failures: run.failures,
    isInTerminal: live && !run.headless && stage === 'agent',
    actions: actionsFor(run),
  };
}

function newsOf(run: AgentRun, state: AgentRow['state'], doing: string, project: Project): Notice {
  if (state === 'silent') {
    const minutes = ifReadable(() => project.config.silentMinutes);
    const limit = minutes ? ` It is stopped after ${durationWords(minutes * 60_000)} of silence.` : '';
    return { message: `Nothing has been heard for a while.${limit}`, details: doing };
  }
  if (run.passed && (state === 'diff' || state === 'choice')) {
    return {
      message: run.passed.summary,
      details: run.passed.decisions.map((one) => `- ${one}`).join('\n') || undefined,
    };
  }
  if (state === 'stopped') return { message: 'It was stopped, and its work is kept.' };
  return (['plan', 'question', 'failed'].includes(state) && run.news) || { message: doing };
}

type Standing = Pick<Board, 'state' | 'news' | 'actions'>;

function standingOf(project: Project, batch: Batch, board: Omit<Board, keyof Standing>): Standing {
  const { inbox, agents, progress, queue } = board;
  const is = (state: Board['state'], message: string, actions: BatchAction[], details?: string): Standing => ({
    ...{ state, actions },
    news: { message, details },
  });
  const isOver = isOverBudget(project, batch);
  const spent = `The spending limit of ${dollarWords(batch.ceiling ?? 0)} is reached`;
  if (isDispatching(batch)) {
    if (batch.halt) return is('paused', batch.halt.message, ['resume', 'stop'], batch.halt.details);
    if (batch.isPaused)
      return is('paused', 'Pausing: the tasks under way are finished, and no more begin.', ['resume', 'stop']);
    if ((batch.waitUntil ?? 0) > Date.now()) {
      const time = timestamp(new Date(batch.waitUntil ?? 0)).slice(11);
      return is('paused', `Claude is busy or has reached a usage limit. The agents try again at ${time}.`, [
        'resume',
        'stop',
      ]);
    }
    return is('running', isOver ? `${spent}, so no more tasks begin.` : `Building ${board.name}.`, ['pause', 'stop']);
  }
  if ([...inbox, ...agents].some(({ isInTerminal }) => isInTerminal))
    return is('running', 'An agent is working in a terminal.', ['stop']);
  const isEmpty = inbox.length + agents.length === 0;
  const clear: BatchAction[] = isEmpty ? ['clear'] : [];
  if (isEmpty && progress.done === progress.total) {
    return is('done', `Finished ${board.name}: ${count(board.landed.length, 'task')} built and saved.`, clear);
  }
  if (batch.halt) return is('stopped', batch.halt.message, ['resume', ...clear], batch.halt.details);
  if (batch.isPaused) return is('paused', 'Paused. Resume to go on where it stopped.', ['resume', ...clear]);
  const canGoOn = agents.length > 0 || queue.some(({ why }) => why === 'ready');
  if (isOver && canGoOn)
    return is('stopped', `${spent}. Resuming allows ${dollarWords(batch.budget ?? 0)} more.`, ['resume', ...clear]);
  if (canGoOn && agents.length === 0 && !batch.dispatcher)
    return is('stopped', 'More tasks are ready. Resume to have the agents build them.', ['resume', ...clear]);
  if (canGoOn)
    return is('stopped', 'The agents were interrupted, and their work is kept. Resume to go on.', ['resume', ...clear]);
  if (inbox.some(({ state }) => state === 'choice'))
    return is('needs-you', 'Compare the ways, and choose the one to keep.', []);
  if (inbox.length > 0) return is('needs-you', 'The agents go on once you have answered.', []);
  return is('stopped', `Nothing more can be built here yet: "${queue[0]?.title ?? ''}" ${queue[0]?.why ?? ''}.`, [
    // Only another machine's work can have changed that unseen.
    ...(batch.remote ? (['resume'] as const) : []),
    ...clear,
  ]);
}
