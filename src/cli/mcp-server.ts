import * as z from 'zod/mini';
import { version } from '../../package.json';
import { HOOK_TOOL, HOOK_EVENT, SERVER_NAME, type Follower } from '../agent/hooks';
import { defineTool, type Tool } from '../agent/tool';
import { explain } from '../plan/error';
import { oneLine, shorten } from '../plan/words';
import { loadConversation } from '../project/conversations';
import { Project } from '../project/project';
import { loadRun } from '../project/runs/store';
import { BuildFollower } from '../workflows/build/follow';
import { builderTools } from '../workflows/build/tools';
import { followConversation } from '../workflows/conversation/follow';
import guide from '../workflows/other-agents/guide.md';
import { CLI_SCRIPT } from './claude-options';
import { formThrough } from './form';
import {
  CallToolRequestSchema,
  ListToolsRequestSchema,
  McpServer,
  StdioServerTransport,
  type CallToolResult,
} from './mcp-library';
import { askThrough } from './review-form';
import { noticeText, printable } from './text';
import { stopSignal } from './watching';

/** Claude Code gives up on a tool that stays silent, and checks and reviews take a while. */
const PROGRESS_EVERY_MS = 15_000;

/** The one build or conversation that a server is for. With neither, it serves the plan to any agent. */
export interface Served {
  readonly run?: string;
  readonly conversation?: string;
}

interface Service {
  readonly offered: readonly Tool[];
  readonly follower?: Follower;
  /** For when the client has gone. */
  readonly leave?: () => Promise<void>;
}

export async function serve(root: string, served: Served): Promise<void> {
  const instructions = served.run === undefined && served.conversation === undefined && { instructions: guide };
  // The handlers are our own because the hooks' tool has to be callable without being listed.
  const { server } = new McpServer({ name: SERVER_NAME, version }, { capabilities: { tools: {} }, ...instructions });
  const { offered, follower, leave } = await serviceFor(root, served, server);
  const tools = follower ? [...offered, hookTool(follower)] : offered;
  const message = served.conversation === undefined ? 'Checking the work' : 'Waiting for your review';
  const closing = new AbortController();

  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: offered.map(({ name, description, input }) => ({
      name,
      description,
      inputSchema: { ...z.toJSONSchema(input, { io: 'input', target: 'draft-7' }), type: 'object' },
    })),
  }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal, sendNotification }) => {
    const progressToken = params._meta?.progressToken;
    const ticker = setInterval(() => {
      if (progressToken === undefined) return;
      void sendNotification({
        method: 'notifications/progress',
        params: { progressToken, progress: Math.round(process.uptime()), message },
      });
    }, PROGRESS_EVERY_MS);
    const tool = tools.find(({ name }) => name === params.name);
    return call(tool, params.arguments, AbortSignal.any([signal, closing.signal])).finally(() => clearInterval(ticker));
  });

  // Ending the running checks lets the process exit by itself, once a save that has begun is complete.
  const close = (): void => {
    closing.abort();
    process.stdin.destroy();
    // If this fails, the next command or window finds the build abandoned and winds it up.
    leave?.().catch(() => undefined);
  };
  process.stdin.on('end', close);
  stopSignal().addEventListener('abort', close);
  await follower?.connected();
  await server.connect(new StdioServerTransport());
}

async function serviceFor(root: string, served: Served, server: McpServer['server']): Promise<Service> {
  if (served.run !== undefined) {
    const run = loadRun(root, served.run);
    return { offered: builderTools(root, run), follower: new BuildFollower(root, run.id) };
  }
  if (served.conversation === undefined) {
    const [{ Claim }, { outsideTools }] = await Promise.all([
      import('../workflows/other-agents/claim'),
      import('../workflows/other-agents/tools'),
    ]);
    const name = (): string =>
      shorten(oneLine(printable(server.getClientVersion()?.name ?? '')), 60) || 'Another agent';
    const claim = new Claim(root, { name, form: formThrough(server), cliScript: CLI_SCRIPT });
    return { offered: outsideTools(root, claim), leave: () => claim.leave() };
  }
  const conversation = loadConversation(root, served.conversation);
  const workflow = (await import('../workflows/conversations')).workflowNamed(conversation.workflow);
  const ask = conversation.place === 'terminal' ? askThrough(server, root, conversation.id) : undefined;
  const form = conversation.place === 'headless' ? undefined : formThrough(server);
  const offered = workflow.tools({ root, project: new Project(root), conversation, ask, form });
  return { offered, follower: followConversation(root, conversation.id) };
}

function hookTool(follower: Follower): Tool {
  return defineTool(HOOK_TOOL, '', HOOK_EVENT, async (event) => {
    // A hook that fails would interrupt the user's conversation over what is only bookkeeping.
    const answer = await follower.hear(event).catch(() => ({}));
    return JSON.stringify(answer);
  });
}

async function call(tool: Tool | undefined, input: unknown, signal: AbortSignal): Promise<CallToolResult> {
  const { accepted, text } = tool
    ? await tool
        .call(input ?? {}, signal)
        .catch((error: unknown) => ({ accepted: false, text: noticeText(explain(error)) }))
    : { accepted: false, text: 'Director has no such tool.' };
  return { content: [{ type: 'text', text }], isError: !accepted };
}
