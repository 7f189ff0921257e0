import { Option, type Command } from 'commander';
import { PERMISSION_MODES } from '../agent/permission-modes';
import type { BuildOptions } from './build';
import type { Served } from './mcp-server';
import type { Session } from './session';

export function addBuildCommands(program: Command, session: Session): void {
  program
    .command('build')
    .description('build the next task, or the one named, with Claude Code')
    .argument('[id]', 'a task, such as 3.2.1')
    .option('--headless', 'run without a conversation, and exit when the task ends')
    .addOption(
      new Option('--unsaved <what>', 'what to do with unsaved changes').choices(['save', 'set-aside', 'include']),
    )
    .addOption(
      new Option('--permission-mode <mode>', 'what Claude may do without asking')
        .choices(PERMISSION_MODES)
        .default('acceptEdits'),
    )
    .option('--allow <tool>', 'also allow a tool, such as "Bash(npm install *)"; repeatable', collect)
    .option('--model <model>', 'the model to build with')
    .action(async (id: string | undefined, options: BuildOptions) => {
      await (await import('./build')).build(session, id, options);
    });

  program
    .command('undo')
    .description("go back to before Director's last task")
    .option('--redo', 'bring back the task that was last undone')
    .action(async (options: { redo?: boolean }) => {
      const [{ goBack }, { terminalUser }] = await Promise.all([
        import('../workflows/go-back'),
        import('./terminal-user'),
      ]);
      const { root } = await session.open();
      const notice = await goBack(root, terminalUser(session), options.redo ? 'forward' : 'back');
      session.report([options.redo ? notice : { ...notice, details: 'To bring it back: director undo --redo' }]);
    });

  program
    .command('mcp')
    .description('serve the tools that Claude Code calls, over standard input and output')
    .addOption(new Option('--run <id>').hideHelp())
    .addOption(new Option('--conversation <id>').hideHelp())
    .action(async (options: Served) => {
      await (await import('./mcp-server')).serve(session.root, options);
    });
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
