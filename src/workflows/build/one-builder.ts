import { DirectorError } from '../../plan/error';
import { isDispatching, readBatch } from '../../project/batch';
import type { Project } from '../../project/project';
import { isLive } from '../../project/runs/record';

/** Two builders in one folder would end up in each other's saves. */
export function assertNothingIsBuilding(project: Project, among = project.runs): void {
  if (isDispatching(readBatch(project.root)))
    throw new DirectorError('Agents are building here. Let them finish, or stop them first.');
  const live = among.find(isLive);
  if (live)
    throw new DirectorError(`"${live.task.title}" is already being built here. Let it finish, or stop it first.`);
}
