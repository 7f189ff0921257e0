import { denials, runClaude, type Outcome, type Supervision, type ToolUse } from '../../agent/claude-process';
import type { Launch } from '../../agent/launch';
import type { Notice } from '../../plan/error';
import { Disk } from '../../project/disk';
import { isOutOfTries, readRun, type Run } from '../../project/runs/record';
import { updateRun } from '../../project/runs/store';
import { isDirectorsFile } from './follow';
import { handOver } from './start';
import { windUp } from './wind-up';

/** Tool calls that a builder may still make once there is nothing left for it to do. */
const CALLS_AFTER_THE_END = 3;

export const NOT_HANDED_IN = 'Claude stopped without handing the work in with finish_task.';

/** Runs Claude Code as a child of this process, and winds the build up when it ends. */
export async function superviseBuild(run: Run, launch: Launch, { onToolUse, signal }: Supervision): Promise<Run> {
  const root = launch.cwd;
  let lateCalls = 0;
  const watch = (use: ToolUse): void => {
    onToolUse(use);
    const now = readRun(root, new Disk(root), run.id);
    if ((!now || now.passed || isOutOfTries(now)) && ++lateCalls > CALLS_AFTER_THE_END) claude.interrupt();
  };
  const claude = runClaude(launch, run.headless, { onToolUse: watch, signal });
  if (claude.pid) await handOver(root, run.id, claude.pid, true);

  const outcome = await claude.ended;
  const last = await updateRun(root, run.id, ({ conversations }) => ({
    conversations: conversations.map((one, at) =>
      at === conversations.length - 1 ? { ...one, usage: outcome.usage } : one,
    ),
  }));
  const news = signal.aborted ? undefined : (outcome.trouble ?? (run.headless ? unfinished(last, outcome) : undefined));
  const denied = outcome.denied.filter(
    ({ tool, subject }) => !(/Write|Edit/.test(tool) && isDirectorsFile(root, subject)),
  );
  return windUp(root, run.id, { news, notes: denials(denied) });
}

function unfinished(run: Run, { lastWords }: Outcome): Notice {
  const details = lastWords ? `Claude said: ${lastWords}` : undefined;
  return run.news ?? { message: NOT_HANDED_IN, details };
}
