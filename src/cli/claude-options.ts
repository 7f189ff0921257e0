/** The flags of the commands that start Claude Code. */
import path from 'node:path';
import { Option, type Command } from 'commander';
import type { ClaudeSettings } from '../agent/launch';
import { PERMISSION_MODES } from '../agent/permission-modes';

export interface ClaudeOptions {
  readonly headless?: boolean;
  readonly unsaved?: string;
  readonly route?: string;
  readonly permissionMode?: string;
  readonly allow?: readonly string[];
  readonly model?: string;
}

export const CLI_SCRIPT = path.join(__dirname, 'cli.js');
const USUAL_MODE = 'acceptEdits';

export function withClaudeOptions(command: Command, ...more: Option[]): Command {
  const options = [
    new Option('--headless', 'run without a conversation, and exit when Claude ends'),
    new Option('--allow <tool>', 'also allow a tool, such as WebFetch or "Bash(npm install *)"; repeatable').argParser(
      collect,
    ),
    new Option('--model <model>', 'the model to use'),
    ...more,
  ];
  return options.reduce((one, option) => one.addOption(option.helpGroup('For Claude Code:')), command);
}

export function withBuildOptions(command: Command): Command {
  const unsaved = new Option('--unsaved <what>', 'what to do with unsaved changes');
  const mode = new Option('--permission-mode <mode>', 'what Claude may do without asking');
  command.addOption(unsaved.choices(['save', 'set-aside', 'include']));
  return withClaudeOptions(command, mode.choices(PERMISSION_MODES).default(USUAL_MODE));
}

export function settingsFrom({ permissionMode = USUAL_MODE, allow = [], model }: ClaudeOptions): ClaudeSettings {
  return { permissionMode, allowedTools: allow, model, cliScript: CLI_SCRIPT };
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
