/** Puts a review before a user whose terminal Claude Code is using: as a form that it shows, and the model cannot fill in. */
import * as z from 'zod/mini';
import type { Review } from '../plan/review/review';
import { count, oneLine } from '../plan/words';
import { writeConversationFile } from '../project/conversations';
import { projectPath, realPath } from '../project/disk';
import type { Talk } from '../workflows/conversation/workflow';
import type { Decision } from '../workflows/review/decide';
import { PATIENCE_MS } from './form';
import type { McpServer } from './mcp-library';
import { changesNamed, reviewText } from './review-text';
import { printable } from './text';

const CHOICES = { Approve: 'approve', 'Send back': 'send-back', Discard: 'discard' } as const;

const ANSWER = z.object({
  choice: z.enum(Object.keys(CHOICES) as (keyof typeof CHOICES)[]),
  comment: z._default(z.string(), ''),
  without: z._default(z.string(), ''),
});

export function askThrough(server: McpServer['server'], root: string, conversation: string): Talk['ask'] {
  return async (review, signal): Promise<Decision | undefined> => {
    const file = await writeConversationFile(root, conversation, 'review.txt', `${reviewText(review, true)}\n`);
    const properties = {
      choice: { type: 'string' as const, title: 'Your decision', enum: Object.keys(CHOICES) },
      comment: { type: 'string' as const, title: 'Comment, to send back' },
      without: { type: 'string' as const, title: 'Leave out, such as 3,5' },
    };
    const { action, content } = await server.elicitInput(
      {
        message: printable(overview(review, projectPath(realPath(root), file) ?? file)),
        requestedSchema: { type: 'object', properties, required: ['choice'] },
      },
      { signal, timeout: PATIENCE_MS },
    );
    if (action !== 'accept') return undefined;
    const { choice, comment, without } = ANSWER.parse(content);
    return { choice: CHOICES[choice], comment, without: changesNamed(without) };
  };
}

/** Claude Code shows three lines above a form. */
function overview({ title, changes, commands, blocked }: Review, file: string): string {
  const toRun = commands.map(({ command }) => command).join(', ');
  return [
    oneLine(blocked ?? `${title}: ${count(changes.length, 'change')}`),
    `Read it in ${file}`,
    toRun
      ? `It adds ${count(commands.length, 'command')} for Director to run: ${toRun}`
      : 'You can also use "director review" in another terminal.',
  ].join('\n');
}
