/**
 * Claude Code tells us what it is doing through hooks. Ours call a tool of our MCP server that the model is not shown,
 * so no process starts for them and they need no Node. A user can switch hooks off: nothing essential rests on them.
 */
import * as z from 'zod/mini';

export const SERVER_NAME = 'director';
export const HOOK_TOOL = 'hook';

const EDITING_TOOLS = 'Write|Edit|MultiEdit|NotebookEdit';
const ACTING_TOOLS = `^(?!(?:Read|Glob|Grep|ToolSearch)$|mcp__${SERVER_NAME}__).*`;

const MATCHERS = {
  UserPromptSubmit: '',
  PreToolUse: EDITING_TOOLS,
  PermissionRequest: '',
  PostToolUse: ACTING_TOOLS,
  PostToolUseFailure: ACTING_TOOLS,
  Notification: 'permission_prompt|idle_prompt|agent_needs_input|elicitation_dialog',
  Stop: '',
  StopFailure: '',
} as const;

/** Claude Code fills these in, with empty text for what an event does not have. */
const INPUT = {
  event: '${hook_event_name}',
  conversation: '${session_id}',
  transcript: '${transcript_path}',
  file: '${tool_input.file_path}',
  backgroundTasks: '${background_tasks}',
};

export const HOOK_EVENT = z.lazy(() => {
  const text = z._default(z.string(), '');
  const event = z.enum(Object.keys(MATCHERS) as (keyof typeof MATCHERS)[]);
  return z.object({ event, conversation: text, transcript: text, file: text, backgroundTasks: text });
});

export type HookEvent = z.infer<typeof HOOK_EVENT>;

/** What a hook answers: nothing, no to a tool, or carry on instead of stopping. */
export type HookAnswer =
  | Record<string, never>
  | {
      hookSpecificOutput: { hookEventName: 'PreToolUse'; permissionDecision: 'deny'; permissionDecisionReason: string };
    }
  | { decision: 'block'; reason: string };

/** Keeps a record in step with what Claude Code is doing. Lives as long as the MCP server. */
export interface Follower {
  connected(): Promise<void>;
  hear(event: HookEvent): Promise<HookAnswer>;
}

/** A hook's `conversation` goes on a command line when it is resumed, so nothing else is kept. */
export function isSessionId(text: string): boolean {
  return /^[0-9a-f-]{36}$/.test(text);
}

export function denyTool(reason: string): HookAnswer {
  return {
    hookSpecificOutput: { hookEventName: 'PreToolUse', permissionDecision: 'deny', permissionDecisionReason: reason },
  };
}

export function hookSettings(): object {
  const hooks = [{ type: 'mcp_tool', server: SERVER_NAME, tool: HOOK_TOOL, input: INPUT }];
  return Object.fromEntries(Object.entries(MATCHERS).map(([event, matcher]) => [event, [{ matcher, hooks }]]));
}
