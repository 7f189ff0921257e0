import { InvalidArgumentError, Option, type Command } from 'commander';
import { withBuildOptions, type ClaudeOptions } from '../claude-options';
import type { ChecklistOptions } from '../inspect';
import type { Session } from '../session';

const SCOPE = 'a step or goal such as 1.2, "all", or the words of a topic; without it, the current step';

export function addInspectCommands(program: Command, session: Session): void {
  const load = (): Promise<typeof import('../inspect')> => import('../inspect');
  const named = (words: string[]): string | undefined => words.join(' ') || undefined;

  program
    .command('inspect')
    .description('scan the code, run the checks, and list things to try')
    .argument('[scope...]', SCOPE)
    .option('--review', 'also have Claude review the code and write the checklist')
    .option('--model <model>', 'the model to review with')
    .action(async (scope: string[], options: ClaudeOptions & { review?: boolean }) => {
      await (await load()).inspectWork(session, named(scope), options);
    });

  program
    .command('checklist')
    .description('show the things to try, or say how they went')
    .argument('[scope...]', `${SCOPE}, or what was last inspected`)
    .option('--pass <numbers>', 'items that worked, such as 1,2', numbers)
    .option('--fail <numbers>', 'items that did not', numbers)
    .option('--skip <numbers>', 'items that you did not try', numbers)
    .option('--clear <numbers>', 'items to try again', numbers)
    .option('--note <text>', 'what you saw, for the items named')
    .action(async (scope: string[], options: ChecklistOptions) => {
      await (await load()).checklist(session, named(scope), options);
    });

  withBuildOptions(program.command('fix'))
    .description('have Claude fix or tidy findings, saving only what then passes')
    .argument('[id...]', 'the code in square brackets after a finding; without any, all that needs attention')
    .addOption(new Option('--later <as>', 'keep them for later instead').choices(['task', 'idea']))
    .addOption(new Option('--rename <names...>', 'rename something in the code: <old> <new>').conflicts('later'))
    .action(
      async (
        ids: string[],
        options: ClaudeOptions & { later?: 'task' | 'idea'; rename?: string[] },
        command: Command,
      ) => {
        if (options.rename && (options.rename.length !== 2 || ids.length > 0))
          command.error('error: --rename takes the old name and the new one, and no ids');
        if (options.later && ids.length === 0) command.error('error: --later needs the id of a finding');
        await (await load()).fix(session, ids, options);
      },
    );

  withBuildOptions(program.command('rules'))
    .description("have Claude check the code against the project's written rules")
    .option('--branch', "only this branch's changes")
    .option('--draft-specs', 'draft the specs that the last check found missing, as a quick change')
    .action(async (options: ClaudeOptions & { branch?: boolean; draftSpecs?: boolean }) => {
      await (await load()).rules(session, options);
    });
}

function numbers(given: string, earlier: readonly number[] = []): number[] {
  if (!/^\d+(?:,\d+)*$/.test(given)) throw new InvalidArgumentError('Give item numbers, such as 1 or 1,3.');
  return [...earlier, ...given.split(',').map(Number)];
}
