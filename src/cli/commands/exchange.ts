import { Option, type Command } from 'commander';
import { withClaudeOptions } from '../claude-options';
import type { ExportFlags, ImportFlags } from '../exchange';
import type { Session } from '../session';

export function addExchangeCommands(program: Command, session: Session): void {
  const description =
    'bring in tasks from Beads, GitHub, Spec Kit, Kiro, Task Master or Backlog.md, or plan from a document';
  const importing = program
    .command('import')
    .description(description)
    .argument('<file>', 'a file, a folder such as .beads, or github:owner/name')
    .option('--dry-run', 'say what would become of each record, and change nothing')
    .option('--open-only', 'leave out finished work')
    .option('--restore', 'also bring back what you removed after an earlier import');
  withClaudeOptions(importing).action(async (from: string, flags: ImportFlags) => {
    await (await import('../exchange')).importFrom(session, from, flags);
  });

  program
    .command('export')
    .description('print the plan for Beads, or as a progress report')
    .addOption(new Option('--format <format>', 'how to write it').choices(['beads', 'html']).default('beads'))
    .addOption(new Option('--send', 'instead, close in Beads what is done here, through bd').conflicts('format'))
    .addHelpText('after', '\nTo save a report that anyone can open: director export --format html > report.html')
    .action(async (flags: ExportFlags) => (await import('../exchange')).exportTo(session, flags));
}
