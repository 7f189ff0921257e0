import { DirectorError } from '../plan/error';
import { findTask, recall } from '../plan/find';
import { standingSaves } from '../project/git/history';
import { openRepository } from '../project/git/repository';
import { differences, fileIn, isWork, type Difference } from '../project/git/trees';
import { Project } from '../project/project';

export interface TaskChanges {
  readonly title: string;
  readonly before: string;
  readonly after: string;
  readonly files: readonly Difference[];
}

/** What the latest build of a task changed in the user's own files. */
export async function taskChanges(root: string, name: string): Promise<TaskChanges> {
  const { plan } = new Project(root);
  const task = findTask(plan, name);
  const repository = await openRepository(root);
  const saves = repository ? await standingSaves(repository) : [];
  const save = saves.find((one) => one.kind === 'built' && one.task && recall(plan, one.task) === task);
  if (!repository || !save)
    throw new DirectorError(`"${task.title}" was not built by Director, so it has no save to show.`);
  const before = await repository.treeOf(save.parent);
  const files = (await differences(repository, before, save.commit)).filter(isWork);
  return { title: task.title, before, after: save.commit, files };
}

export async function savedText(root: string, version: string, file: string): Promise<string> {
  const repository = /^[0-9a-f]+$/.test(version) ? await openRepository(root) : undefined;
  return (repository && (await fileIn(repository, version, file))) ?? '';
}
