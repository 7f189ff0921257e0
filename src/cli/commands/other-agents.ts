import { Option, type Command } from 'commander';
import { CLI_SCRIPT } from '../claude-options';
import type { Served } from '../mcp-server';
import type { Session } from '../session';

export function addOtherAgentCommands(program: Command, session: Session): void {
  program
    .command('connect')
    .description("let other agents work from the plan, through the project's .mcp.json")
    .action(async () => {
      const [{ connectAgents }, { terminalUser }] = await Promise.all([
        import('../../workflows/other-agents/connect'),
        import('../terminal-user'),
      ]);
      const { changed, server, ...notice } = await connectAgents(session.root, CLI_SCRIPT, terminalUser(session));
      session.report([notice], { changed, server });
    });

  program
    .command('prime')
    .description('print what a fresh agent needs to know about this project')
    .action(async () => {
      const text = (await import('../../workflows/other-agents/orientation')).prime(await session.open());
      session.answer(
        () => ({ text }),
        () => text,
      );
    });

  program
    .command('mcp')
    .description('serve the plan to any MCP client, over standard input and output')
    .addOption(new Option('--run <id>').hideHelp())
    .addOption(new Option('--conversation <id>').hideHelp())
    .action(async (options: Served) => {
      await (await import('../mcp-server')).serve(session.root, options);
    });
}
