import * as z from 'zod/mini';
import { version } from '../../package.json';
import { HOOK_TOOL, HOOK_EVENT, SERVER_NAME } from '../agent/hooks';
import { explain } from '../plan/error';
import { loadRun } from '../project/runs/store';
import { BuildFollower } from '../workflows/build/follow';
import {
  CallToolRequestSchema,
  ListToolsRequestSchema,
  McpServer,
  StdioServerTransport,
  type CallToolResult,
} from './mcp-library';
import { builderTools, defineTool, type Tool } from './mcp-tools';
import { noticeText } from './text';

/** Claude Code gives up on a tool that stays silent, and checks can take minutes. */
const PROGRESS_EVERY_MS = 15_000;

/** Serves Director's tools. With a run, it is the server of that one build. */
export async function serve(root: string, runId: string | undefined): Promise<void> {
  const run = runId === undefined ? undefined : loadRun(root, runId);
  const follower = run && new BuildFollower(root, run.id);
  const offered = builderTools(root, run);
  const tools = follower ? [...offered, hookTool(follower)] : offered;
  const closing = new AbortController();

  // The handlers are our own because the hooks' tool has to be callable without being listed.
  const { server } = new McpServer({ name: SERVER_NAME, version }, { capabilities: { tools: {} } });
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
        params: { progressToken, progress: process.uptime() },
      });
    }, PROGRESS_EVERY_MS);
    const tool = tools.find(({ name }) => name === params.name);
    return call(tool, params.arguments, AbortSignal.any([signal, closing.signal])).finally(() => clearInterval(ticker));
  });

  // Ending the running checks lets the process exit by itself, once a save that has begun is complete.
  const close = (): void => {
    closing.abort();
    process.stdin.destroy();
  };
  process.stdin.on('end', close);
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, close);
  await follower?.connected();
  await server.connect(new StdioServerTransport());
}

function hookTool(follower: BuildFollower): Tool {
  return defineTool(HOOK_TOOL, '', HOOK_EVENT, async (event) => {
    // A hook that fails would interrupt the user's conversation over what is only bookkeeping.
    const answer = await follower.hear(event).catch(() => ({}));
    return { accepted: true, text: JSON.stringify(answer) };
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
