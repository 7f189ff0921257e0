/** How the command stands by while Claude Code runs. */
import { activityOf, type Supervision } from '../agent/claude-process';
import { DirectorError } from '../plan/error';
import type { ClaudeOptions } from './claude-options';
import type { Session } from './session';
import { hasTerminal } from './terminal-user';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** `what` begins a sentence. */
export function assertCanTalk(session: Session, { headless }: ClaudeOptions, what: string): void {
  if (!headless && (!hasTerminal() || session.options().json))
    throw new DirectorError(`${what} needs a terminal to itself. Add --headless to go without.`);
}

export function watching(session: Session, root: string): Supervision {
  return { signal: stopSignal(), onToolUse: (use) => session.mention(`  ${activityOf(root, use)}`) };
}

/** Aborts when this process is asked to end. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const name of STOP_SIGNALS) process.on(name, () => stop.abort());
  return stop.signal;
}
