import type { Command } from 'commander';
import { archivedJson } from '../json';
import type { Session } from '../session';

export function addArchiveCommand(program: Command, session: Session): void {
  program
    .command('archive')
    .description('put finished goals out of sight, bring them back, or list those that are')
    .argument('[goals...]', 'such as 1')
    .option('--all', 'every finished goal or, with --restore, every archived one')
    .option('--restore', 'bring them back')
    .action(async (names: string[], { all, restore }: { all?: boolean; restore?: boolean }, command: Command) => {
      if (all ? names.length > 0 : restore && names.length === 0) command.error('error: name the goals, or use --all');
      const goals = all ? 'all' : names;
      const { archiveGoals } = await import('../../workflows/archive');
      const notice =
        goals.length > 0 && (await archiveGoals(session.root, restore ? { restore: goals } : { archive: goals }));
      const archived = archivedJson(await session.open());
      if (notice) session.report([notice], { archived });
      else
        session.answer(
          () => ({ archived }),
          () =>
            archived.map(({ id, title }) => `Goal ${id}: ${title}`).join('\n') ||
            'No goal is archived. "director archive --all" archives the finished ones.',
        );
    });
}
