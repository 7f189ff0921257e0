import { denials, runClaude, type Outcome, type Supervision, type ToolUse } from '../../agent/claude-process';
import type { Launch } from '../../agent/launch';
import type { Notice } from '../../plan/error';
import { Disk } from '../../project/disk';
import { hasNothingLeftToDo, readRun, type Run } from '../../project/runs/record';
import { updateRun } from '../../project/runs/store';
import { isDirectorsFile } from './follow';
import { handOver } from './start';
import { windUp, type Ending } from './wind-up';

/** Tool calls that a builder may still make once there is nothing left for it to do. */
const CALLS_AFTER_THE_END = 3;

export const NOT_HANDED_IN = 'Claude stopped without handing the work in with finish_task.';

/** Runs Claude Code as a child of this process, and winds the build up when it ends. */
export async function superviseBuild(run: Run, launch: Launch, supervision: Supervision): Promise<Run> {
  return windUp(launch.cwd, run.id, await superviseBuilder(launch.cwd, run, launch, supervision));
}

/** Runs a builder to its end, records what it used, and says how it ended. */
export async function superviseBuilder(
  root: string,
  run: Run,
  launch: Launch,
  supervision: Supervision,
): Promise<Ending & Pick<Outcome, 'cause'>> {
  let lateCalls = 0;
  const watch = (use: ToolUse): void => {
    supervision.onToolUse(use);
    const now = readRun(root, new Disk(root), run.id);
    if ((!now || hasNothingLeftToDo(now)) && ++lateCalls > CALLS_AFTER_THE_END) claude.interrupt();
  };
  const claude = runClaude(launch, run.headless, { ...supervision, onToolUse: watch });
  if (claude.pid) await handOver(root, run.id, claude.pid, true);

  const outcome = await claude.ended;
  const last = await updateRun(root, run.id, ({ conversations }) => ({
    conversations: conversations.map((one, at) =>
      at === conversations.length - 1 ? { ...one, usage: outcome.usage } : one,
    ),
  }));
  const trouble = outcome.trouble ?? (run.headless ? unfinished(last, outcome) : undefined);
  const denied = outcome.denied.filter(
    ({ tool, subject }) => !(/Write|Edit/.test(tool) && isDirectorsFile(launch.cwd, subject)),
  );
  return { news: supervision.signal.aborted ? undefined : trouble, notes: denials(denied), cause: outcome.cause };
}

function unfinished(run: Run, { lastWords }: Outcome): Notice {
  const details = lastWords ? `Claude said: ${lastWords}` : undefined;
  const message = run.worktree?.gates.includes('plan') ? 'Claude stopped without handing in a plan.' : NOT_HANDED_IN;
  return run.news ?? { message, details };
}
