/** Stands by while one agent works, headless or in someone's terminal, and records how it ended. */
import { setTimeout as sleep } from 'node:timers/promises';
import { activityOf, type Outcome } from '../../agent/claude-process';
import type { Hold } from '../../plan/agents';
import type { Notice } from '../../plan/error';
import { addUsage, usageSince } from '../../plan/usage';
import { loadBatch, updateBatch } from '../../project/batch';
import { Disk } from '../../project/disk';
import { isRunning, signalMarked, type ProcessMark } from '../../project/liveness';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { isAgentRun, isAsking, isOpen, isOutOfTries, readRun, type AgentRun } from '../../project/runs/record';
import { loadAgentRun, updateAgentRun } from '../../project/runs/store';
import { superviseBuilder } from '../build/supervise';
import { usageOf } from '../build/usage';
import { windUp } from '../build/wind-up';
import { launchAgent, type AgentLaunch } from './launch';
import { OVER_BUDGET, Watch } from './watch';

const LOOK_EVERY_MS = 250;
/** After this, no editor is taken to be there, and the agent goes without a terminal. */
const TERMINAL_PATIENCE_MS = 20_000;
/** For an agent in a terminal to say its last words, where no hook tells us that it has. */
const LAST_WORDS_MS = 30_000;
const KILL_AFTER_MS = 5000;

export interface Oversight {
  readonly cliScript: string;
  readonly signal: AbortSignal;
  readonly onActivity: (doing: string) => void;
  readonly onLimit: () => void;
}

interface Ending extends Pick<Outcome, 'cause'> {
  readonly news?: Notice | undefined;
  readonly notes?: readonly Notice[];
}

/** The run's processes that are not this one, and still run. */
export function othersIn(run: AgentRun): ProcessMark[] {
  return isOpen(run) ? run.processes.filter((one) => one.pid !== process.pid && isRunning(one)) : [];
}

/** Starts the agent, unless one is there already. Gives trouble that is the whole batch's, if it ended in that. */
export async function seeAgentThrough(root: string, id: string, oversight: Oversight): Promise<Ending> {
  const watch = new Watch(root, id);
  const signal = AbortSignal.any([oversight.signal, watch.signal]);
  let ending: Ending = {};
  try {
    if (othersIn(loadAgentRun(root, id)).length > 0 || (await isTakenByEditor(root, id, signal))) {
      await standBy(root, id, signal);
    } else if (!signal.aborted) {
      const { run, launch } = await launchAgent(root, id, oversight.cliScript, true);
      ending = await superviseBuilder(root, run, launch, {
        signal,
        onLife: (isLimited) => {
          watch.hear();
          if (isLimited) oversight.onLimit();
        },
        onToolUse: (use) => oversight.onActivity(watch.hear(activityOf(launch.cwd, use))),
      });
    }
  } finally {
    await watch.end();
  }
  await recordEnding(root, id, watch.verdict ? { ...ending, news: watch.verdict } : ending);
  return ending;
}

async function isTakenByEditor(root: string, id: string, signal: AbortSignal): Promise<boolean> {
  if (!loadBatch(root).inTerminals) return false;
  await updateAgentRun(root, id, { worktree: { stage: 'terminal', agentSince: undefined } });
  const isTaken = (): boolean => loadAgentRun(root, id).worktree.agentSince !== undefined;
  for (const end = Date.now() + TERMINAL_PATIENCE_MS; !isTaken() && !signal.aborted && Date.now() < end;)
    await sleep(100);
  await updateAgentRun(root, id, () => (isTaken() ? {} : { worktree: { stage: 'preparing' } }));
  return isTaken();
}

/** For a Claude Code that is not our child. One that a dead dispatcher left behind is ended, to be resumed. */
async function standBy(root: string, id: string, signal: AbortSignal): Promise<void> {
  const hasFinished = finishWatch();
  let endedAt = Infinity;
  for (;;) {
    const run = loadAgentRun(root, id);
    const claude = othersIn(run).at(-1);
    if (!claude) return;
    if (
      run.worktree.stage === 'agent' &&
      endedAt === Infinity &&
      (signal.aborted || run.headless || hasFinished(run))
    ) {
      endedAt = Date.now();
      // In a terminal it then exits with 0, and an editor has no failure to report.
      await signalMarked(claude, run.headless ? 'SIGTERM' : 'SIGINT');
    } else if (Date.now() > endedAt + KILL_AFTER_MS && claude.pid === run.processes.at(-1)?.pid) {
      await signalMarked(claude, 'SIGKILL');
    }
    await sleep(LOOK_EVERY_MS);
  }
}

/** Tells, when asked again and again, whether an agent in a terminal has handed in and said its last words. */
function finishWatch(): (run: AgentRun) => boolean {
  let since = Infinity;
  return (run) => {
    since = run.passed || isAsking(run) ? Math.min(since, Date.now()) : Infinity;
    return Date.now() >= since + (run.phase === 'waiting' ? 0 : LAST_WORDS_MS);
  };
}

/** Runs an agent that was taken over in this process's own terminal, until it has handed in or the user leaves. */
export async function converseWithAgent(root: string, { run, launch }: AgentLaunch, stop: AbortSignal): Promise<void> {
  const [hasFinished, finished] = [finishWatch(), new AbortController()];
  const timer = setInterval(() => {
    const now = readRun(root, new Disk(root), run.id);
    if (!now || !isAgentRun(now) || hasFinished(now)) finished.abort();
  }, LOOK_EVERY_MS);
  const supervision = { signal: AbortSignal.any([stop, finished.signal]), onToolUse: () => undefined };
  const ending = await superviseBuilder(root, run, launch, supervision).finally(() => clearInterval(timer));
  await recordEnding(root, run.id, ending);
  await windUp(root, run.id);
}

/** Books the time and the cost, and says whether the task now needs the user. Doing so twice changes nothing. */
export async function recordEnding(root: string, id: string, { news, notes = [], cause }: Ending): Promise<void> {
  await withLock(root, async () => {
    const run = loadAgentRun(root, id);
    const { spent: before, agentSince, workedMs } = run.worktree;
    const spent = (await usageOf(run, new Project(root).config.costRate)) ?? before;
    const isBatchs = cause === 'login' || cause === 'limit';
    const hold = holdAfter(run, news !== undefined && !isBatchs);
    const keepsItsNews = run.passed !== undefined || isAsking(run) || isOutOfTries(run);
    await updateAgentRun(root, id, {
      news: keepsItsNews ? run.news : cause === 'budget' ? { message: OVER_BUDGET } : news,
      notes: [...run.notes, ...notes],
      worktree: { hold, spent, agentSince: undefined, workedMs: workedMs + (agentSince ? Date.now() - agentSince : 0) },
    });
    if (!spent) return;
    const more = usageSince(before, spent);
    await updateBatch(root, (batch) => ({ spent: batch.spent ? addUsage(batch.spent, more) : more }));
  });
}

function holdAfter(run: AgentRun, hasFailed: boolean): Hold | undefined {
  if (run.passed || isAsking(run)) return run.worktree.hold;
  if (hasFailed || isOutOfTries(run)) return 'failed';
  return run.headless && !run.worktree.isStopping ? undefined : 'stopped';
}
