import * as z from 'zod/mini';
import { defineTool, words, type Reply, type Tool } from '../../agent/tool';
import { oneAtATime } from '../../project/one-at-a-time';
import type { Run } from '../../project/runs/record';
import { agentTools } from '../batch/tools';
import { finishTask, type Report } from './finish';

export function finishTool(finish: (report: Report, signal: AbortSignal) => Promise<Reply>): Tool {
  const report = z.object({
    summary: words(4000, 'What now works, in one or two plain sentences.'),
    decisions: z._default(
      z.array(words(1000, 'A choice you made that later tasks should know about.'), 'This must be a list of text.'),
      [],
    ),
  });
  return defineTool(
    'finish_task',
    "Hand in the task you are building. Director runs the project's checks, then saves the work or says what to fix.",
    report,
    finish,
  );
}

export function builderTools(root: string, run: Run): Tool[] {
  const inTurn = oneAtATime();
  const finish = finishTool((given, signal) => inTurn(() => finishTask(root, run, given, signal)));
  return run.worktree ? agentTools(root, run, finish) : [finish];
}
