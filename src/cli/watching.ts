/** How the command stands by while Claude Code runs. */
import type { Supervision, ToolUse } from '../agent/claude-process';
import { DirectorError } from '../plan/error';
import { capitalised, oneLine, shorten } from '../plan/words';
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
  const stop = new AbortController();
  for (const name of STOP_SIGNALS) process.on(name, () => stop.abort());
  return { signal: stop.signal, onToolUse: (use) => session.mention(`  ${activity(root, use)}`) };
}

function activity(root: string, { tool, subject }: ToolUse): string {
  if (tool.endsWith('__finish_task')) return 'Checking the work';
  if (tool.startsWith('mcp__director__')) return capitalised(tool.replace('mcp__director__', '').replaceAll('_', ' '));
  return `${tool} ${shorten(oneLine(subject.startsWith(root) ? subject.slice(root.length + 1) : subject), 80)}`;
}
