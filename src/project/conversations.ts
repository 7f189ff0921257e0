/** What is known about a conversation with Claude. It lives in a file, so that it outlives its terminal and window. */
import fs from 'node:fs';
import * as z from 'zod/mini';
import { DirectorError } from '../plan/error';
import { LOCAL_FOLDER } from '../plan/layout';
import { Disk, ifReadable, resolveInside } from './disk';
import { isRunning } from './liveness';
import { readLocal, writeLocalFile } from './local';
import { withLock } from './lock';

const FOLDER = `${LOCAL_FOLDER}/conversations`;
const KEPT = 20;

const CONVERSATION = z.object({
  id: z.string().check(z.regex(/^[0-9a-f]{12}$/)),
  stamp: z.string(),
  workflow: z.string(),
  startedAt: z.number(),
  /** Where the user is. In a `terminal` of their own they have no dashboard. */
  place: z.enum(['editor', 'terminal', 'headless']),
  /** What the user began it with, in their words. */
  subject: z.optional(z.string()),
  /** Whatever else its workflow was asked for, or has to remember. */
  options: z.record(z.string(), z.string()),
  /** Claude Code's own id for it, and its transcript once there is one. */
  session: z.object({ id: z.uuid(), transcript: z.optional(z.string()) }),
  /** How it was started, for a tool that starts Claude Code again. */
  claude: z.optional(z.object({ program: z.string(), allowedTools: z.array(z.string()) })),
  /** Its MCP server, which lives as long as Claude Code does. */
  server: z.optional(z.object({ pid: z.int(), since: z.number() })),
  /** The proposal of which Claude has not yet heard the outcome. */
  proposal: z.optional(z.string()),
  /** What its tools have done, for a door to pass on, each maybe with what to do next. */
  news: z.array(
    z.object({
      message: z.string(),
      details: z.optional(z.string()),
      /** A document to open, or the workflow whose draft waits to be read. */
      file: z.optional(z.string()),
      waiting: z.optional(z.string()),
      next: z.optional(z.object({ action: z.enum(['idea', 'quick', 'blueprint', 'pivot']), text: z.string() })),
    }),
  ),
});

export type Conversation = Readonly<z.infer<typeof CONVERSATION>>;
export type News = Conversation['news'][number];

function readConversation(root: string, id: string): Conversation | undefined {
  const file = `${FOLDER}/${id}/conversation.json`;
  const conversation = /^\w+$/.test(id) ? readLocal(root, new Disk(root), file, CONVERSATION) : undefined;
  return conversation?.id === id ? conversation : undefined;
}

export function loadConversation(root: string, id: string): Conversation {
  const conversation = readConversation(root, id);
  if (conversation) return conversation;
  throw new DirectorError('The record of this conversation is gone. Start it again from Director.');
}

/** Oldest first. */
export function readConversations(root: string): Conversation[] {
  return (ifReadable(() => new Disk(root).list(FOLDER)) ?? [])
    .flatMap(({ name }) => readConversation(root, name) ?? [])
    .sort((a, b) => a.startedAt - b.startedAt);
}

export function isGoingOn({ server }: Conversation): boolean {
  return server !== undefined && isRunning(server);
}

/** Writes one of a conversation's files, and gives its absolute path. */
export function writeConversationFile(root: string, id: string, name: string, content: string): Promise<string> {
  return writeLocalFile(root, `conversations/${id}/${name}`, content);
}

export async function storeConversation(root: string, conversation: Conversation): Promise<Conversation> {
  await writeConversationFile(root, conversation.id, 'conversation.json', JSON.stringify(conversation, null, 2));
  return conversation;
}

export async function updateConversation(
  root: string,
  id: string,
  edit: (conversation: Conversation) => Partial<Conversation>,
): Promise<Conversation> {
  return withLock(root, () => {
    const conversation = loadConversation(root, id);
    return storeConversation(root, { ...conversation, ...edit(conversation) });
  });
}

export async function addNews(root: string, id: string, ...added: readonly News[]): Promise<void> {
  await updateConversation(root, id, ({ news }) => ({ news: [...news, ...added] }));
}

export function tidyConversations(root: string): void {
  for (const old of readConversations(root).slice(0, -KEPT)) {
    if (!isGoingOn(old)) fs.rmSync(resolveInside(root, `${FOLDER}/${old.id}`), { recursive: true, force: true });
  }
}
