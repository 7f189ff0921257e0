/** What is known about a build. It lives in a file, so that a build outlives the window or command that began it. */
import { LOCAL_FOLDER } from '../../plan/layout';
import { ifReadable, type Files } from '../disk';
import { isRunning } from '../liveness';
import { readLocal } from '../local';
import { runShape, type Run } from './shape';

export type { Run };
export type Worktree = NonNullable<Run['worktree']>;
/** A build by an agent of a batch. */
export type AgentRun = Run & { readonly worktree: Worktree };

export const RUNS_FOLDER = `${LOCAL_FOLDER}/runs`;

export function runFile(id: string, name = 'run.json'): string {
  return `${RUNS_FOLDER}/${id}/${name}`;
}

export function readRun(root: string, files: Files, id: string): Run | undefined {
  const run = /^\w+$/.test(id) ? readLocal(root, files, runFile(id), runShape()) : undefined;
  return run?.id === id ? run : undefined;
}

/** Oldest first. */
export function readRuns(root: string, files: Files): Run[] {
  return (ifReadable(() => files.list(RUNS_FOLDER)) ?? [])
    .flatMap(({ name }) => readRun(root, files, name) ?? [])
    .sort((a, b) => a.startedAt - b.startedAt);
}

/** True until a build has been wound up, which a crash can leave undone. */
export function isOpen(run: Run): boolean {
  return run.phase !== 'stopped' && run.phase !== 'done';
}

export function isLive(run: Run): boolean {
  return isOpen(run) && run.processes.some(isRunning);
}

export function isAbandoned(run: Run): boolean {
  return isOpen(run) ? !isLive(run) : run.phase === 'done' && run.aside !== undefined;
}

export function wantsTerminal(run: Run): boolean {
  return run.worktree?.stage === 'terminal' && run.worktree.agentSince === undefined && isLive(run);
}

export function isOutOfTries(run: Run): boolean {
  return run.failures > run.rules.maxRetries;
}

export function isAgentRun(run: Run): run is AgentRun {
  return run.worktree !== undefined;
}

/** Where a build's files are. */
export function folderOf(root: string, run: Run): string {
  return run.worktree?.folder ?? root;
}

/** True once a builder's work has passed, its tries are spent, or it has to wait for the user's answer. */
export function hasNothingLeftToDo(run: Run): boolean {
  return run.passed !== undefined || isOutOfTries(run) || isAsking(run);
}

export function isAsking({ worktree }: Run): boolean {
  return worktree?.hold === 'plan' || worktree?.hold === 'question';
}
