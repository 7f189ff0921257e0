import type { Command } from 'commander';
import { DirectorError } from '../plan/error';
import { findTask } from '../plan/find';
import { Project } from '../project/project';
import { taskJson } from './json';
import type { Session } from './session';

export function addChangeCommands(program: Command, session: Session): void {
  const marks = { done: 'mark a task done, on your word', reopen: 'mark a task as not done, keeping its work' };
  for (const [name, description] of Object.entries(marks)) {
    program
      .command(name)
      .description(description)
      .argument('<id>', 'a task, such as 3.2.1')
      .action(async (id: string) => {
        const { markTask } = await import('../workflows/mark');
        const notices = await markTask(session.root, id, name === 'done');
        const project = new Project(session.root);
        const task = findTask(project.plan, id);
        const { checklistHint } = await import('./inspect-text');
        session.report([...notices, ...checklistHint(task)], { task: taskJson(project, task) });
      });
  }

  program
    .command('idea')
    .description('save an idea, exactly as typed')
    .argument('<text...>')
    .allowUnknownOption()
    .action(async (words: string[]) => {
      const { captureIdea } = await import('../workflows/capture-idea');
      await captureIdea(session.root, words.join(' '));
      session.report([{ message: 'Idea saved.' }]);
    });

  program
    .command('checks')
    .description('show or set the commands that must pass before a task is done')
    .argument('[commands...]', 'each in quotes')
    .option('--detect', 'use what the project seems to test itself with')
    .option('--none', 'have no checks')
    .action(async (commands: string[], options: { detect?: boolean; none?: boolean }) => {
      const { setChecks, suggestChecks } = await import('../workflows/set-checks');
      const wanted = [...(options.detect ? suggestChecks(await session.open()) : []), ...commands];
      if (options.detect && wanted.length === 0) {
        throw new DirectorError('No test command was found. Name one yourself: director checks "npm test"');
      }
      if (options.none || wanted.length > 0) await setChecks(session.root, wanted);
      const { checks = [] } = (await session.open()).config;
      session.answer(
        () => checks,
        () => checks.join('\n') || 'No checks are set, so tasks are saved unchecked. Try: director checks --detect',
      );
    });

  program
    .command('init')
    .description('set up .director/ in this folder')
    .action(async () => {
      const { setUp } = await import('../workflows/set-up');
      const made = await setUp(session.folder);
      const message =
        made.length > 0
          ? 'Set up. Describe your project with "director onboard", or in .director/VISION.md.'
          : 'Already set up.';
      session.report([{ message }], { made });
    });
}
