import type { Command } from 'commander';
import { withBatchOptions, type BatchOptions } from '../batch-options';
import { withBuildOptions, type ClaudeOptions } from '../claude-options';
import type { Session } from '../session';

export function addBuildCommands(program: Command, session: Session): void {
  const build = program.command('build').description('have Claude build the next task, or the one that you name');
  withBatchOptions(withBuildOptions(build))
    .argument('[id]', 'a task, such as 3.2.1; or a step or goal, for several agents to build')
    .action(async (id: string | undefined, options: ClaudeOptions & BatchOptions) => {
      if (id === 'all' || id === 'everything') build.error('error: to build everything, use --all');
      if (options.all && id !== undefined) build.error('error: give either --all or an id');
      await (await import('../build')).build(session, id, options);
    });

  program
    .command('undo')
    .description("go back to before Director's last task or quick change")
    .option('--redo', 'bring back the task that was last undone')
    .action(async (options: { redo?: boolean }) => {
      const [{ goBack }, { terminalUser }] = await Promise.all([
        import('../../workflows/go-back'),
        import('../terminal-user'),
      ]);
      const { root } = await session.open();
      const notice = await goBack(root, terminalUser(session), options.redo ? 'forward' : 'back');
      session.report([options.redo ? notice : { ...notice, details: 'To bring it back: director undo --redo' }]);
    });
}
