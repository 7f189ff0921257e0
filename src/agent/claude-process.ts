import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import readline from 'node:readline';
import * as z from 'zod/mini';
import { explain, type Notice } from '../plan/error';
import type { Usage } from '../plan/usage';
import { capitalised, listed, oneLine, shorten } from '../plan/words';
import { parseJson } from '../project/local';
import { plainEnvironment, signalChild } from '../project/processes';
import { LOGGED_OUT } from './find-claude';
import { commandRule, type Launch } from './launch';
import { MODEL_USAGE, reportedUsage } from './usage';

export interface ToolUse {
  readonly tool: string;
  /** The command, file or address that the tool was given. */
  readonly subject: string;
}

export interface Outcome {
  readonly usage?: Usage | undefined;
  readonly denied: readonly ToolUse[];
  readonly lastWords?: string | undefined;
  /** Set if Claude Code itself could not go on. */
  readonly trouble?: Notice | undefined;
  /** The trouble, where it is not the task's own. */
  readonly cause?: 'login' | 'limit' | 'budget' | undefined;
}

export interface ClaudeProcess {
  readonly pid: number | undefined;
  readonly ended: Promise<Outcome>;
  /** Asks Claude Code to stop, which lets it report its cost, and insists after a while. */
  interrupt(): void;
}

export interface Supervision {
  readonly onToolUse: (use: ToolUse) => void;
  readonly signal: AbortSignal;
  /** Called for each sign of life. `isLimited` while Claude Code waits out a usage limit. */
  readonly onLife?: (isLimited: boolean) => void;
}

const PATIENCE_MS = 5000;

/** Runs Claude Code as a child of this process. Failing to start is an outcome like any other. */
export function runClaude(launch: Launch, headless: boolean, supervision: Supervision): ClaudeProcess {
  const claude = headless ? startHeadless(launch, supervision) : startInteractive(launch);
  const { signal } = supervision;
  const stop = (): void => claude.interrupt();
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  const ended = claude.ended.catch((error: unknown): Outcome => {
    const message = `Claude Code could not be started from ${launch.program}. Reinstall it, then try again.`;
    return { denied: [], trouble: { message, details: explain(error).details } };
  });
  return { ...claude, ended: ended.finally(() => signal.removeEventListener('abort', stop)) };
}

/** What Claude was not allowed to do, with the flags that would allow it. */
export function denials(refused: readonly ToolUse[]): Notice[] {
  if (refused.length === 0) return [];
  const rules = refused.map(({ tool, subject }) =>
    /^(?:Bash|PowerShell)$/.test(tool) ? commandRule(tool, subject) : tool,
  );
  const uses = refused.map(({ tool, subject }) => `${tool}${subject && ` (${shorten(oneLine(subject), 80)})`}`);
  const flags = [...new Set(rules)].map((rule) => `--allow '${rule.replaceAll("'", `'\\''`)}'`);
  return [
    {
      message: `Claude was denied permission for ${listed([...new Set(uses)], 6)}.`,
      details: `To allow that, run it with: ${flags.join(' ')}`,
    },
  ];
}

/** Runs Claude Code in this process's own terminal. */
function startInteractive(launch: Launch): ClaudeProcess {
  const child = spawn(launch.program, launch.args, { ...spawnOptions(launch), stdio: 'inherit' });
  return { pid: child.pid, interrupt: () => interrupt(child), ended: once(child, 'exit').then(() => ({ denied: [] })) };
}

function startHeadless(launch: Launch, { onToolUse, onLife }: Supervision): ClaudeProcess {
  const child = spawn(launch.program, launch.args, {
    ...spawnOptions(launch),
    stdio: ['ignore', 'pipe', 'pipe'],
    // A dispatcher has no console, so Windows would open one for each agent.
    windowsHide: true,
  });
  let outcome: Outcome | undefined;
  let refusedLogin = false;
  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (chunk: string) => (errors = (errors + chunk).slice(-4000)));
  readline.createInterface({ input: child.stdout }).on('line', (line) => {
    const event = parseJson(line, STREAM_EVENT);
    onLife?.(event?.type === 'system' && event.error_status === 429);
    if (event?.type === 'result') {
      outcome = readResult(event);
    } else if (event?.type === 'assistant') {
      for (const { name, input } of event.message.content) if (name) onToolUse(toolUse(name, input));
    } else if (event?.error_status === 401) {
      // Left alone, Claude Code would keep trying for minutes.
      refusedLogin = true;
      interrupt(child);
    }
  });
  const ended = once(child, 'close').then((): Outcome => {
    const trouble = { message: 'Claude Code stopped before it had finished.', details: errors.trim() || undefined };
    return {
      ...(outcome ?? { denied: [], trouble }),
      ...(refusedLogin && { trouble: { message: LOGGED_OUT }, cause: 'login' }),
    };
  });
  return { pid: child.pid, ended, interrupt: () => interrupt(child) };
}

function spawnOptions({ cwd, env }: Launch): { cwd: string; env: NodeJS.ProcessEnv } {
  return { cwd, env: { ...plainEnvironment(), ...env } };
}

const interrupted = new WeakSet<ChildProcess>();

function interrupt(child: ChildProcess): void {
  if (interrupted.has(child)) return;
  interrupted.add(child);
  signalChild(child, 'SIGINT');
  setTimeout(() => signalChild(child, 'SIGKILL'), PATIENCE_MS).unref();
}

const STREAM_EVENT = z.lazy(() => {
  const input = z.optional(z.record(z.string(), z.unknown()));
  return z.discriminatedUnion('type', [
    z.object({ type: z.literal('system'), subtype: z.literal('api_retry'), error_status: z.nullish(z.number()) }),
    z.object({
      type: z.literal('assistant'),
      message: z.object({ content: z.array(z.object({ name: z.optional(z.string()), input })) }),
    }),
    z.object({
      type: z.literal('result'),
      subtype: z.optional(z.string()),
      is_error: z.boolean(),
      result: z.optional(z.string()),
      api_error_status: z.nullish(z.number()),
      total_cost_usd: z.number(),
      modelUsage: MODEL_USAGE,
      permission_denials: z._default(z.array(z.object({ tool_name: z.string(), tool_input: input })), []),
    }),
  ]);
});

type Result = Extract<z.infer<typeof STREAM_EVENT>, { type: 'result' }>;

function readResult(event: Result): Outcome {
  const { is_error: failed, result } = event;
  const { message, cause } = troubleIn(event);
  return {
    usage: reportedUsage(event.total_cost_usd, event.modelUsage),
    denied: event.permission_denials.map(({ tool_name: name, tool_input: input }) => toolUse(name, input)),
    lastWords: failed ? undefined : result,
    ...(failed && { trouble: { message, details: result }, cause }),
  };
}

function troubleIn({ api_error_status: status, subtype, result = '' }: Result): Notice & Pick<Outcome, 'cause'> {
  if (status === 401 || /not logged in|\/login/i.test(result)) return { message: LOGGED_OUT, cause: 'login' };
  if (status === 429) return { message: 'Claude has reached a usage limit. Wait until it resets.', cause: 'limit' };
  if (status && status >= 500)
    return { message: 'Claude is not answering right now. Wait a few minutes.', cause: 'limit' };
  if (subtype === 'error_max_budget_usd')
    return { message: 'This task has reached its spending limit.', cause: 'budget' };
  return { message: 'Claude Code stopped before it had finished.' };
}

/** What Claude is doing, in a few words. */
export function activityOf(folder: string, { tool, subject }: ToolUse): string {
  if (tool.endsWith('__finish_task')) return 'Checking the work';
  if (tool.startsWith('mcp__director__')) return capitalised(tool.replace('mcp__director__', '').replaceAll('_', ' '));
  const isInside = subject.startsWith(folder) && /[\\/]/.test(subject.charAt(folder.length));
  return `${tool} ${shorten(oneLine(isInside ? subject.slice(folder.length + 1) : subject), 80)}`;
}

function toolUse(tool: string, input: Record<string, unknown> = {}): ToolUse {
  const subject = [input.command, input.file_path, input.url, input.pattern].find((value) => typeof value === 'string');
  return { tool, subject: subject ?? '' };
}
