/** `director --help`: one way to start, the everyday commands, and the rest by name. */
import { Help, type Command } from 'commander';
import { section } from './layout';

const START = `New here? In your project's folder, run:

  director what-next

It says what is most worth doing now, and what to type for it.`;

const EVERYDAY = {
  Plan: ['onboard', 'blueprint', 'review', 'idea'],
  Build: ['build', 'quick', 'inspect', 'undo'],
  'See where you are': ['status', 'show'],
};

const MORE = {
  Planning: ['pivot', 'brainstorm', 'ideas', 'refresh'],
  Documents: ['design', 'decision', 'architecture'],
  Building: ['agents', 'done', 'reopen', 'finish'],
  Progress: ['next', 'ready', 'resume', 'insights', 'graph', 'archive'],
  'Code quality': ['checklist', 'scan', 'tidy', 'rules', 'fix', 'dismiss'],
  'Setting up': ['init', 'checks', 'config', 'doctor'],
  'Other tools': ['import', 'export', 'connect', 'prime', 'mcp'],
};

const FIRST_COLUMN = 12;

/** Call it once the commands are added. */
export function arrangeHelp(program: Command): void {
  program.configureHelp({ formatHelp: overview });
  program.showHelpAfterError('Run "director --help" to see what it can do.');
  const arrange = (command: Command, typed: string): void => {
    command.configureHelp({ showGlobalOptions: true, groupItems: ownOptionsFirst });
    command.showHelpAfterError(`Run "${typed} --help" to see how to use it.`);
    for (const inner of command.commands) arrange(inner, `${typed} ${inner.name()}`);
  };
  for (const command of program.commands) arrange(command, `director ${command.name()}`);
}

function overview(program: Command, help: Help): string {
  const row = (term: string, words: string): string => `${term.padEnd(FIRST_COLUMN)}  ${words}`;
  const described = (name: string): string =>
    row(name, program.commands.find((command) => command.name() === name)?.description() ?? '');
  const parts = [
    `Usage: ${help.commandUsage(program)}`,
    program.description(),
    START,
    ...Object.entries(EVERYDAY).map(([heading, names]) => section(heading, names.map(described))),
    section(
      'More commands',
      Object.entries(MORE).map(([heading, names]) => row(heading, names.join(', '))),
    ),
    section(
      'Options',
      program.options.map(({ flags, description }) => row(flags, description)),
    ),
    'To learn about a command: director help <command>, such as: director help build',
  ];
  return `${parts.join('\n\n')}\n`;
}

const ownOptionsFirst: Help['groupItems'] = (all, visible, groupOf) =>
  new Map([['Options:', []], ...new Help().groupItems(all, visible, groupOf)]);
