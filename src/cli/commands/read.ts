import type { Command } from 'commander';
import { findItem, findTask } from '../../plan/find';
import { whyNothingIsReady } from '../../workflows/standing';
import { draftsJson, waitingDrafts } from '../drafts';
import { itemJson, statusJson, taskJson } from '../json';
import { showReady } from '../ready';
import type { Session } from '../session';
import { itemText, problemsHint, statusText, taskLine } from '../text';

export function addReadCommands(program: Command, session: Session): void {
  program
    .command('status')
    .description('show progress, what is next, and any problems in the plan')
    .action(async () => {
      const project = await session.open();
      const drafts = await waitingDrafts(project);
      session.answer(
        () => ({ ...statusJson(project), ...draftsJson(drafts) }),
        () => statusText(project, drafts),
      );
    });

  program
    .command('ready')
    .description('list the tasks that can be built now')
    .action(() => showReady(session));

  program
    .command('next')
    .description('show the task to build next')
    .action(async () => {
      const project = await session.open();
      const [next] = project.ready();
      session.answer(
        () => (next ? taskJson(project, next) : null),
        () => (next ? taskLine(project, next) : whyNothingIsReady(project)) + problemsHint(project),
      );
    });

  program
    .command('show')
    .description('show a goal, step or task in full')
    .argument('<id>', 'such as 3, 3.2 or 3.2.1')
    .option('--brief', 'show what Claude would be told about this task')
    .action(async (id: string, options: { brief?: boolean }) => {
      const project = await session.open();
      const item = findItem(project.plan, id);
      const brief = options.brief
        ? await (await import('../../workflows/build/brief')).writeBrief(project, findTask(project.plan, id))
        : undefined;
      session.answer(
        () => ({ ...itemJson(project, item), brief }),
        () => brief ?? itemText(project, item),
      );
    });
}
