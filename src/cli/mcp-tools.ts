import * as z from 'zod/mini';
import type { Run } from '../project/runs/record';
import { finishTask, type Reply } from '../workflows/build/finish';

export interface Tool {
  readonly name: string;
  readonly description: string;
  readonly input: z.ZodMiniType;
  readonly call: (input: unknown, signal: AbortSignal) => Promise<Reply>;
}

export function defineTool<Input>(
  name: string,
  description: string,
  input: z.ZodMiniType<Input>,
  handle: (input: Input, signal: AbortSignal) => Promise<Reply>,
): Tool {
  const call = async (given: unknown, signal: AbortSignal): Promise<Reply> => {
    const parsed = input.safeParse(given);
    if (parsed.success) return handle(parsed.data, signal);
    return { accepted: false, text: `Correct this, then call ${name} again:\n${z.prettifyError(parsed.error)}` };
  };
  return { name, description, input, call };
}

function words(most: number, description: string): z.ZodMiniString<string> {
  const rule = `This must be text of 1 to ${most} characters.`;
  return z.string(rule).check(z.trim(), z.minLength(1, rule), z.maxLength(most, rule), z.describe(description));
}

export function builderTools(root: string, run: Run | undefined): Tool[] {
  const report = z.object({
    summary: words(4000, 'What now works, in one or two plain sentences.'),
    decisions: z._default(
      z.array(words(1000, 'A choice you made that later tasks should know about.'), 'This must be a list of text.'),
      [],
    ),
  });
  let previous: Promise<unknown> = Promise.resolve();
  const finish = defineTool(
    'finish_task',
    "Hand in the task you are building. Director runs the project's checks, then saves the work or says what to fix.",
    report,
    (given, signal) => {
      if (!run)
        return Promise.resolve({ accepted: false, text: 'No task is being built. Start one with "director build".' });
      const reply = previous.then(() => finishTask(root, run, given, signal));
      previous = reply.catch(() => undefined);
      return reply;
    },
  );
  return [finish];
}
