/** Puts one question to a fresh Claude Code that can only read, and takes its answer from a tool. */
import fs from 'node:fs';
import type * as z from 'zod/mini';
import type { Supervision } from '../../agent/claude-process';
import type { ClaudeSettings } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { updateConversation } from '../../project/conversations';
import { localPath, parseJson } from '../../project/local';
import { startConversation } from '../conversation/start';
import { superviseConversation } from '../conversation/supervise';
import type { Talk, Workflow } from '../conversation/workflow';

export interface Consultant extends Supervision {
  readonly root: string;
  /** Where the code is, if not in `root`. */
  readonly folder?: string | undefined;
  readonly settings: Pick<ClaudeSettings, 'claudePath' | 'cliScript' | 'model'>;
}

export async function consult<Answer>(
  workflow: Workflow,
  question: object,
  shape: z.ZodMiniType<Answer>,
  { root, folder, settings, signal, onToolUse }: Consultant,
): Promise<Answer> {
  const started = await startConversation(workflow, {
    root,
    place: 'headless',
    options: { question: JSON.stringify(question), ...(folder && { folder }) },
    // What the user allows a builder is not for a reviewer.
    settings: { ...settings, permissionMode: 'manual', allowedTools: [] },
  });
  signal.throwIfAborted();
  const { conversation, trouble, lastWords } = await superviseConversation(root, started, { signal, onToolUse });
  // Only so many conversations are kept, and one of the user's must not give way to these.
  fs.rmSync(localPath(root, 'conversations', conversation.id), { recursive: true, force: true });
  signal.throwIfAborted();
  const answer = parseJson(conversation.options.answer ?? '', shape);
  if (answer !== undefined) return answer;
  throw new DirectorError(trouble?.message ?? 'Claude ended without a report that holds up. Try again.', {
    details: trouble?.details ?? lastWords,
  });
}

export function questionOf<Question>({ conversation }: Talk, shape: z.ZodMiniType<Question>): Question {
  const question = parseJson(conversation.options.question ?? '{}', shape);
  if (question !== undefined) return question;
  throw new DirectorError('The record of this review is damaged. Start it again from Director.');
}

/** Gives what Claude is to be told. */
export async function recordAnswer({ root, conversation }: Talk, answer: object): Promise<string> {
  await updateConversation(root, conversation.id, ({ options }) => ({
    options: { ...options, answer: JSON.stringify(answer) },
  }));
  return 'Your report is recorded. End here.';
}
