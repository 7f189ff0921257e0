import { reflogMark } from '../project/git/commit';
import { RUN_VARIABLE } from '../project/processes';
import { writeRunFile } from '../project/runs/store';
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

export interface LaunchRequest {
  readonly root: string;
  readonly runId: string;
  readonly claude: string;
  readonly settings: ClaudeSettings;
  readonly name: string;
  readonly brief: string;
  /** Fixed prose only: Claude Code runs a leading `/` as a command and inlines any `@path`. */
  readonly prompt: string;
  /** Shell commands that Claude may run without asking. */
  readonly commands: readonly string[];
  readonly conversation: { readonly id: string; readonly resume: boolean };
  readonly headless: boolean;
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

/** Everything is attached by flags and files of this run, so the user's own configuration stays untouched. */
export async function prepareLaunch(request: LaunchRequest): Promise<Launch> {
  const { root, runId, settings, conversation } = request;
  const write = (name: string, content: string | object): Promise<string> =>
    writeRunFile(root, runId, name, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  const server = {
    command: process.execPath,
    args: [settings.cliScript, '-C', root, 'mcp', '--run', runId],
    // Makes the editor's runtime act as Node, for our server alone.
    env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : {},
    alwaysLoad: true,
  };
  const allowed = [`mcp__${SERVER_NAME}`, ...settings.allowedTools];
  const permissions = { allow: request.commands.flatMap(commandRules) };
  const args = [
    ...(request.headless ? ['--print', '--output-format', 'stream-json', '--verbose'] : []),
    ...[conversation.resume ? '--resume' : '--session-id', conversation.id],
    `--name=${request.name}`,
    ...['--permission-mode', settings.permissionMode],
    ...(settings.model ? [`--model=${settings.model}`] : []),
    ...['--append-system-prompt-file', await write('brief.md', request.brief)],
    ...['--settings', await write('settings.json', { hooks: hookSettings(), permissions })],
    ...['--mcp-config', await write('mcp.json', { mcpServers: { [SERVER_NAME]: server } })],
    ...['--allowedTools', ...allowed],
    ...['--', request.prompt],
  ];
  const env = { [RUN_VARIABLE]: runId, GIT_REFLOG_ACTION: reflogMark(runId) };
  return { name: request.name, program: request.claude, args, cwd: root, env };
}

/** Claude Code judges each part of a chained command by itself. */
function commandRules(command: string): string[] {
  const parts = /["'`$(]/.test(command) ? [] : command.split(/&&|\|\||[;|]/);
  const tools = process.platform === 'win32' ? ['Bash', 'PowerShell'] : ['Bash'];
  return [...new Set([command, ...parts].map((part) => part.trim()).filter(Boolean))].flatMap((part) =>
    tools.map((tool) => commandRule(tool, part)),
  );
}

export function commandRule(tool: string, command: string): string {
  return `${tool}(${command.replace(/[\\()]/g, '\\$&')})`;
}
