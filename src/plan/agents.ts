/** A batch and its agents, as every door shows them. */
import type { Appearance, TaskState } from './appearance';
import type { Notice } from './error';
import type { Usage } from './usage';
import { count } from './words';

/** Why a task of a batch needs the user. */
export const HOLDS = ['plan', 'diff', 'question', 'choice', 'failed', 'stopped'] as const;
export type Hold = (typeof HOLDS)[number];

export const HOLD_LABELS: Readonly<Record<Hold, string>> = {
  plan: 'Plan to look at',
  diff: 'Changes to look at',
  question: 'Has a question',
  choice: 'Ready to compare',
  failed: 'Stuck',
  stopped: 'Stopped',
};

/** `reply` is `retry` with a message: an answer, or what to do differently. */
export const AGENT_ACTIONS = ['approve', 'reply', 'retry', 'changes', 'take-over', 'stop', 'discard'] as const;
export type AgentAction = (typeof AGENT_ACTIONS)[number];

export const BATCH_ACTIONS = ['pause', 'resume', 'stop', 'clear'] as const;
export type BatchAction = (typeof BATCH_ACTIONS)[number];

export interface BoardTask {
  readonly id: string;
  readonly key: string;
  readonly title: string;
}

export interface AgentRow extends BoardTask {
  /** Of its build. */
  readonly run: string;
  /** The task's id, with a letter if it is being tried several ways. */
  readonly name: string;
  readonly approach: string | undefined;
  /** `due` goes on by itself when the batch does. */
  readonly state: 'working' | 'silent' | 'asking' | 'landing' | 'due' | Hold;
  readonly label: string;
  /** What it is doing, or what it needs from the user. */
  readonly news: Notice;
  readonly notes: readonly Notice[];
  /** The time that its agents have had, apart from the one that has been running `since`. */
  readonly workedMs: number;
  readonly since: number | undefined;
  readonly usage: Usage | undefined;
  readonly size: { readonly files: number; readonly added: number; readonly removed: number } | undefined;
  /** How its work last stood with the checks, and how often it was sent back. */
  readonly checks: 'passed' | 'failed' | 'none set' | undefined;
  readonly failures: number;
  readonly isInTerminal: boolean;
  /** The usual one first. */
  readonly actions: readonly AgentAction[];
}

export interface Board {
  /** What is being built, such as `the step "Sign-in"`. */
  readonly name: string;
  readonly state: 'running' | 'paused' | 'stopped' | 'needs-you' | 'done';
  readonly news: Notice;
  readonly notes: readonly Notice[];
  readonly actions: readonly BatchAction[];
  readonly maxAgents: number;
  readonly progress: { readonly done: number; readonly total: number };
  readonly usage: Usage | undefined;
  readonly budget: number | undefined;
  /** What needs the user. */
  readonly inbox: readonly AgentRow[];
  readonly agents: readonly AgentRow[];
  /** The first of the tasks that have not begun, in the order they would, and how many there are. */
  readonly queue: readonly (BoardTask & { readonly why: string })[];
  readonly queued: number;
  /** The newest first. */
  readonly landed: readonly (BoardTask & { readonly workedMs: number; readonly usage?: Usage | undefined })[];
}

/** `45 s`, `12 min`, `1 h 5 min`. */
export function durationWords(ms: number): string {
  const minutes = Math.floor(ms / 60_000);
  if (minutes === 0) return `${Math.max(0, Math.floor(ms / 1000))} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function timeOf({ workedMs, since }: AgentRow, now: number): number {
  return workedMs + (since ? Math.max(0, now - since) : 0);
}

/** True while a dispatcher runs. */
export function isUnderWay({ actions }: Board): boolean {
  return actions.includes('stop');
}

/** True until every task that was begun has been saved or discarded. */
export function isUnfinished(board: Board): boolean {
  return isUnderWay(board) || board.inbox.length + board.agents.length > 0;
}

/** One row for each task that the user can act on. Several ways are compared once all have ended. */
export function needsOf({ inbox, agents }: Board): AgentRow[] {
  const isEarly = ({ state, key }: AgentRow): boolean => state === 'choice' && agents.some((one) => one.key === key);
  return [...new Map(inbox.flatMap((row) => (isEarly(row) ? [] : [[row.key, row] as const]))).values()];
}

/** The few words that stand for a batch, and the state of a task that it looks like. */
export function batchLook(board: Board): Appearance {
  const tasks = needsOf(board).length;
  if (board.state === 'done') return { state: 'done', label: 'Agents have finished' };
  if (board.state === 'paused') return { state: 'stopped', label: 'Agents are paused' };
  if (board.state === 'stopped') return { state: 'stopped', label: 'Agents have stopped' };
  if (tasks === 0) return { state: 'building', label: 'Agents are building' };
  return { state: 'needs-you', label: `${count(tasks, 'task')} ${tasks === 1 ? 'needs' : 'need'} you` };
}

/** A codicon, and the state of a task whose colour it takes. */
export const AGENT_LOOKS: Readonly<Record<AgentRow['state'], { icon: string; tone: TaskState }>> = {
  working: { icon: 'loading~spin', tone: 'building' },
  landing: { icon: 'save', tone: 'building' },
  due: { icon: 'clock', tone: 'waiting' },
  silent: { icon: 'mute', tone: 'needs-you' },
  asking: { icon: 'terminal', tone: 'needs-you' },
  plan: { icon: 'list-ordered', tone: 'needs-you' },
  diff: { icon: 'diff-multiple', tone: 'needs-you' },
  question: { icon: 'question', tone: 'needs-you' },
  choice: { icon: 'pass', tone: 'done' },
  failed: { icon: 'warning', tone: 'broken' },
  stopped: { icon: 'debug-pause', tone: 'stopped' },
};

export function checksWords({ checks, failures }: AgentRow): string | undefined {
  if (checks === 'passed') return failures > 0 ? `Passed on try ${failures + 1}` : 'Passed';
  if (checks === 'failed') return failures > 1 ? `Failed ${failures} times` : 'Failed';
  return checks && 'None are set';
}

/** What a task in the queue waits for. */
export function queueWords(board: Board, why: string): string {
  return why === 'ready' && board.state === 'running' ? 'next, when an agent is free' : why;
}
