/** Puts a question to the user through the MCP client, as a form that it shows and its model cannot fill in. */
import * as z from 'zod/mini';
import type { Form } from '../workflows/form';
import type { McpServer } from './mcp-library';
import { printable } from './text';

/** The longest that a timer can be set for. */
export const PATIENCE_MS = 2 ** 31 - 1;

const ANSWER = z.object({ choice: z.string(), comment: z._default(z.string(), '') });

export function formThrough(server: McpServer['server']): Form {
  return async ({ message, choices, comment }, signal) => {
    if (!server.getClientCapabilities()?.elicitation?.form) return undefined;
    const ids = Object.keys(choices) as (keyof typeof choices)[];
    const properties = {
      choice: { type: 'string' as const, title: 'Your decision', enum: ids.map((id) => choices[id]) },
      ...(comment && { comment: { type: 'string' as const, title: comment } }),
    };
    const { action, content } = await server.elicitInput(
      { message: printable(message), requestedSchema: { type: 'object', properties, required: ['choice'] } },
      { signal, timeout: PATIENCE_MS },
    );
    const answer = action === 'accept' ? ANSWER.safeParse(content).data : undefined;
    const choice = ids.find((id) => choices[id] === answer?.choice);
    return answer && choice && { choice, comment: answer.comment };
  };
}
