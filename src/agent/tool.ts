/** A tool that our MCP server offers to Claude. */
import * as z from 'zod/mini';

/** What Claude is told. */
export interface Reply {
  readonly accepted: boolean;
  readonly text: string;
}

export interface Tool {
  readonly name: string;
  readonly description: string;
  readonly input: z.ZodMiniType;
  readonly call: (input: unknown, signal: AbortSignal) => Promise<Reply>;
}

/** `handle` gets only valid input. A text accepts the call, and a `DirectorError` refuses it with its message. */
export function defineTool<Input>(
  name: string,
  description: string,
  input: z.ZodMiniType<Input>,
  handle: (input: Input, signal: AbortSignal) => Reply | string | Promise<Reply | string>,
): Tool {
  const call = async (given: unknown, signal: AbortSignal): Promise<Reply> => {
    const parsed = input.safeParse(given);
    if (!parsed.success)
      return { accepted: false, text: `Correct this, then call ${name} again:\n${z.prettifyError(parsed.error)}` };
    const reply = await handle(parsed.data, signal);
    return typeof reply === 'string' ? { accepted: true, text: reply } : reply;
  };
  return { name, description, input, call };
}

export function words(most: number, description: string): z.ZodMiniString<string> {
  const rule = `This must be text of 1 to ${most} characters.`;
  return z.string(rule).check(z.trim(), z.minLength(1, rule), z.maxLength(most, rule), z.describe(description));
}
