import type { Command } from 'commander';
import { count } from '../../plan/words';
import type { Session } from '../session';

export function addScanCommands(program: Command, session: Session): void {
  program
    .command('scan')
    .description('look for unfinished, unused and badly connected code')
    .argument('[path...]', 'report only on these files and folders')
    .action(async (typed: string[]) => {
      await (await import('../scan')).scan(session, typed);
    });

  program
    .command('tidy')
    .description('list long, tangled, repeated and dead code, quick wins first')
    .argument('[path...]', 'report only on these files and folders')
    .action(async (typed: string[]) => {
      await (await import('../scan')).tidy(session, typed);
    });

  program
    .command('dismiss')
    .description('never report these findings again; with none, list the dismissed ones')
    .argument('[id...]', 'the code in square brackets after a finding')
    .option('--reason <text>', 'why it is fine as it is')
    .option('--undo', 'report them again')
    .action(async (ids: string[], options: { reason?: string; undo?: boolean }) => {
      const { dismissalsOf, dismissFindings, findingsWith, restoreFindings } = await import('../../workflows/dismiss');
      const project = await session.open();
      const findings = count(new Set(ids).size, 'finding');
      if (ids.length === 0) {
        const dismissals = dismissalsOf(project);
        session.answer(
          () => dismissals,
          () =>
            dismissals.map(({ fingerprint, text }) => `${fingerprint}  ${text}`).join('\n') || 'Nothing is dismissed.',
        );
      } else if (options.undo) {
        await restoreFindings(project.root, ids);
        session.report([{ message: `${findings} will be reported again.` }]);
      } else {
        await dismissFindings(project.root, await findingsWith(project.root, ids), options.reason);
        const details = `To take that back: director dismiss --undo ${ids.join(' ')}`;
        session.report([{ message: `Dismissed ${findings}.`, details }]);
      }
    });
}
