import * as z from 'zod/mini';
import { defineTool, words, type Tool } from '../../agent/tool';
import { oneAtATime } from '../../project/one-at-a-time';
import type { Run } from '../../project/runs/record';
import { agentTools } from '../batch/tools';
import { finishTask } from './finish';

export function builderTools(root: string, run: Run | undefined): Tool[] {
  const report = z.object({
    summary: words(4000, 'What now works, in one or two plain sentences.'),
    decisions: z._default(
      z.array(words(1000, 'A choice you made that later tasks should know about.'), 'This must be a list of text.'),
      [],
    ),
  });
  const inTurn = oneAtATime();
  const finish = defineTool(
    'finish_task',
    "Hand in the task you are building. Director runs the project's checks, then saves the work or says what to fix.",
    report,
    (given, signal) => {
      if (!run)
        return Promise.resolve({ accepted: false, text: 'No task is being built. Start one with "director build".' });
      return inTurn(() => finishTask(root, run, given, signal));
    },
  );
  return run?.worktree ? agentTools(root, run, finish) : [finish];
}
