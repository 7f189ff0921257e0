import { startHeadless, startInteractive, type Outcome, type ToolUse } from '../../agent/claude-process';
import { commandRule, type Launch } from '../../agent/launch';
import { explain, type Notice } from '../../plan/error';
import { listed, oneLine, shorten } from '../../plan/words';
import { Disk } from '../../project/disk';
import { isOutOfTries, readRun, type Run } from '../../project/runs/record';
import { updateRun } from '../../project/runs/store';
import { isDirectorsFile } from './follow';
import { handOver } from './start';
import { windUp } from './wind-up';

/** Tool calls that a builder may still make once there is nothing left for it to do. */
const CALLS_AFTER_THE_END = 3;

export interface Supervision {
  readonly onToolUse: (use: ToolUse) => void;
  readonly signal: AbortSignal;
}

/** Runs Claude Code as a child of this process, and winds the build up when it ends. */
export async function superviseBuild(run: Run, launch: Launch, { onToolUse, signal }: Supervision): Promise<Run> {
  const root = launch.cwd;
  let lateCalls = 0;
  const watch = (use: ToolUse): void => {
    onToolUse(use);
    const now = readRun(root, new Disk(root), run.id);
    if ((!now || now.passed || isOutOfTries(now)) && ++lateCalls > CALLS_AFTER_THE_END) claude.interrupt();
  };
  const claude = run.headless ? startHeadless(launch, watch) : startInteractive(launch);
  const ended = claude.ended.catch((error: unknown): Outcome => {
    const message = `Claude Code could not be started from ${launch.program}. Reinstall it, then try again.`;
    return { denied: [], trouble: { message, details: explain(error).details } };
  });
  signal.addEventListener('abort', () => claude.interrupt());
  if (claude.pid) await handOver(root, run.id, claude.pid, true);

  const outcome = await ended;
  const last = await updateRun(root, run.id, ({ conversations }) => ({
    conversations: conversations.map((one, at) =>
      at === conversations.length - 1 ? { ...one, usage: outcome.usage } : one,
    ),
  }));
  const news = signal.aborted ? undefined : (outcome.trouble ?? (run.headless ? unfinished(last, outcome) : undefined));
  return windUp(root, run.id, { news, notes: denials(root, outcome.denied) });
}

function unfinished(run: Run, { lastWords }: Outcome): Notice {
  const details = lastWords ? `Claude said: ${lastWords}` : undefined;
  return run.news ?? { message: 'Claude stopped without handing the work in with finish_task.', details };
}

function denials(root: string, denied: readonly ToolUse[]): Notice[] {
  const refused = denied.filter(({ tool, subject }) => !(/Write|Edit/.test(tool) && isDirectorsFile(root, subject)));
  if (refused.length === 0) return [];
  const rules = refused.map(({ tool, subject }) =>
    /^(?:Bash|PowerShell)$/.test(tool) ? commandRule(tool, subject) : tool,
  );
  const uses = refused.map(({ tool, subject }) => `${tool}${subject && ` (${shorten(oneLine(subject), 80)})`}`);
  const flags = [...new Set(rules)].map((rule) => `--allow '${rule.replaceAll("'", `'\\''`)}'`);
  return [
    {
      message: `Claude was denied permission for ${listed([...new Set(uses)], 6)}.`,
      details: `To allow that, build with: ${flags.join(' ')}`,
    },
  ];
}
