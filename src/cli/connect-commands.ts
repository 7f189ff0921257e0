import path from 'node:path';
import type { Command } from 'commander';
import type { Session } from './session';

export function addConnectCommands(program: Command, session: Session): void {
  program
    .command('connect')
    .description("let other agents work from the plan, through the project's .mcp.json")
    .action(async () => {
      const [{ connectAgents }, { terminalUser }] = await Promise.all([
        import('../workflows/other-agents/connect'),
        import('./terminal-user'),
      ]);
      const cliScript = path.join(__dirname, 'cli.js');
      const { changed, server, ...notice } = await connectAgents(session.root, cliScript, terminalUser(session));
      session.report([notice], { changed, server });
    });

  program
    .command('prime')
    .description('print what a fresh agent needs to know about this project')
    .action(async () => {
      const text = (await import('../workflows/other-agents/orientation')).prime(await session.open());
      session.answer(
        () => ({ text }),
        () => text,
      );
    });
}
