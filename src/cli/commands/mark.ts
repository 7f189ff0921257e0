import type { Command } from 'commander';
import { findTask } from '../../plan/find';
import { Project } from '../../project/project';
import { taskJson } from '../json';
import type { Session } from '../session';

export function addMarkCommands(program: Command, session: Session): void {
  const marks = { done: 'mark a task done, on your word', reopen: 'mark a task as not done, keeping its work' };
  for (const [name, description] of Object.entries(marks)) {
    program
      .command(name)
      .description(description)
      .argument('<id>', 'a task, such as 3.2.1')
      .action(async (id: string) => {
        const { markTask } = await import('../../workflows/mark');
        const notices = await markTask(session.root, id, name === 'done');
        const project = new Project(session.root);
        const task = findTask(project.plan, id);
        const { checklistHint } = await import('../inspect-text');
        session.report([...notices, ...checklistHint(task)], { task: taskJson(project, task) });
      });
  }
}
