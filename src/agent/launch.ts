import { shorten } from '../plan/words';
import { reflogMark } from '../project/git/commit';
import { RUN_VARIABLE } from '../project/processes';
import { hookSettings, SERVER_NAME } from './hooks';

/** The user's choices about Claude Code, from VS Code's settings or the command's flags. */
export interface ClaudeSettings {
  readonly claudePath?: string | undefined;
  readonly permissionMode: string;
  readonly allowedTools: readonly string[];
  readonly model?: string | undefined;
  /** The `director` script, which our own runtime runs as the MCP server. */
  readonly cliScript: string;
}

/** A second Claude that the first can hand work to. It can read and search, and use the tools named here. */
export interface Subagent {
  readonly description: string;
  readonly prompt: string;
  /** Tools of our server. */
  readonly tools?: readonly string[];
  readonly web?: boolean;
  readonly model?: string | undefined;
}

/**
 * What Claude is given leave to do. `commands` are the shell commands that a builder may run without asking. With
 * `notYet`, it may only plan.
 */
export type Leave =
  | { readonly to: 'build'; readonly commands: readonly string[]; readonly notYet?: boolean }
  | { readonly to: 'read'; readonly web: boolean; readonly subagents: Readonly<Record<string, Subagent>> };

export interface LaunchRequest {
  readonly root: string;
  /** Where Claude works, if not in `root`. */
  readonly folder?: string | undefined;
  /** Of the build or the conversation. */
  readonly id: string;
  readonly claude: string;
  readonly settings: ClaudeSettings;
  readonly name: string;
  readonly brief: string;
  /** Fixed prose, or `promptWith`: Claude Code runs a leading `/` as a command and inlines any `@path`. */
  readonly prompt: string;
  readonly leave: Leave;
  readonly session: { readonly id: string; readonly resume: boolean };
  /** Stores a file for this launch, and gives its absolute path. */
  readonly write: (name: string, content: string) => Promise<string>;
  readonly headless: boolean;
  /** Dollars after which a headless Claude Code stops by itself. */
  readonly budget?: number | undefined;
}

/** How to start Claude Code, for a door to do in a terminal or a child process. */
export interface Launch {
  readonly name: string;
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /** To add to the environment. */
  readonly env: Readonly<Record<string, string>>;
}

export const HEADLESS_FLAGS = ['--print', '--output-format', 'stream-json', '--verbose'];

const MAX_PROMPT = 12_000;
const READING = ['Read', 'Glob', 'Grep'];
const WEB = ['WebSearch', 'WebFetch'];
const CHANGING = ['Write', 'Edit', 'NotebookEdit', 'Bash', 'PowerShell'];
/** A review can wait over a weekend, whatever limit the user has set for other servers' tools. */
const TOOL_TIMEOUT_MS = 7 * 24 * 60 * 60 * 1000;
/** Or a slow review would move to the background, and Claude would be told not to take its outcome as the user's word. */
const KEEP_WAITING = { CLAUDE_CODE_MCP_AUTO_BACKGROUND_MS: '0' };

/** Everything is attached by flags and files of this run, so the user's own configuration stays untouched. */
export async function prepareLaunch(request: LaunchRequest): Promise<Launch> {
  const { root, id, settings, session, leave, write } = request;
  const json = (value: object): string => JSON.stringify(value, null, 2);
  const server = {
    command: process.execPath,
    args: [settings.cliScript, '-C', root, 'mcp', leave.to === 'build' ? '--run' : '--conversation', id],
    env: nodeEnvironment() ?? {},
    alwaysLoad: true,
    timeout: TOOL_TIMEOUT_MS,
  };
  const allow = leave.to === 'build' ? leave.commands.flatMap(commandRules) : leave.web ? ['WebSearch'] : [];
  const args = [
    ...(request.headless ? HEADLESS_FLAGS : []),
    ...[session.resume ? '--resume' : '--session-id', session.id],
    `--name=${request.name}`,
    ...(leave.to === 'build' ? ['--permission-mode', settings.permissionMode] : readOnlyFlags(leave)),
    ...(leave.to === 'build' && leave.notYet ? ['--disallowedTools', CHANGING.join(',')] : []),
    ...(request.headless && request.budget ? [`--max-budget-usd=${Math.max(request.budget, 0.0001).toFixed(4)}`] : []),
    ...(settings.model ? [`--model=${settings.model}`] : []),
    ...['--append-system-prompt-file', await write('brief.md', request.brief)],
    ...['--settings', await write('settings.json', json({ hooks: hookSettings(), permissions: { allow } }))],
    ...['--mcp-config', await write('mcp.json', json({ mcpServers: { [SERVER_NAME]: server } }))],
    ...['--allowedTools', `mcp__${SERVER_NAME}`, ...settings.allowedTools],
    ...['--', request.prompt],
  ];
  const env = { [RUN_VARIABLE]: id, GIT_REFLOG_ACTION: reflogMark(id), ...(leave.to === 'read' && KEEP_WAITING) };
  return { name: request.name, program: request.claude, args, cwd: request.folder ?? root, env };
}

/** What makes the editor's runtime act as Node, for one process that runs the `director` script. */
export function nodeEnvironment(): Record<string, string> | undefined {
  return process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : undefined;
}

/** Fixed prose, followed by other text in a form that Claude Code does not act on and that fits a Windows command line. */
export function promptWith(prose: string, texts: readonly string[]): string {
  const literal = shorten(texts.join('\n\n'), MAX_PROMPT).replaceAll('\0', '').replaceAll('@', '\\@');
  return `${prose}\n\n${literal}`.trim();
}

/** The tools that change things are both left out and denied: a denial also binds subagents, and beats any allowance. */
function readOnlyFlags({ web, subagents }: Extract<Leave, { to: 'read' }>): string[] {
  const agents = Object.entries(subagents).map(([name, { web: searches, tools = [], ...agent }]) => {
    const own = tools.map((tool) => `mcp__${SERVER_NAME}__${tool}`);
    return [name, { ...agent, tools: [...READING, ...(searches ? WEB : []), ...own] }] as const;
  });
  const tools = [...READING, 'AskUserQuestion', ...(web ? WEB : []), ...(agents.length > 0 ? ['Agent'] : [])];
  return [
    ...['--permission-mode', 'manual', '--strict-mcp-config'],
    ...['--tools', tools.join(','), '--disallowedTools', CHANGING.join(',')],
    ...(agents.length > 0 ? ['--agents', JSON.stringify(Object.fromEntries(agents))] : []),
  ];
}

/** Claude Code judges each part of a chained command by itself. */
export function commandRules(command: string): string[] {
  const parts = /["'`$(]/.test(command) ? [] : command.split(/&&|\|\||[;|]/);
  const tools = process.platform === 'win32' ? ['Bash', 'PowerShell'] : ['Bash'];
  return [...new Set([command, ...parts].map((part) => part.trim()).filter(Boolean))].flatMap((part) =>
    tools.map((tool) => commandRule(tool, part)),
  );
}

export function commandRule(tool: string, command: string): string {
  return `${tool}(${command.replace(/[\\()]/g, '\\$&')})`;
}
