import { DirectorError } from '../plan/error';
import { findTask } from '../plan/find';
import type { Plan } from '../plan/model';
import type { Life, Version } from '../plan/overview/lineage';
import type { ChangedFile, TaskSave } from '../plan/overview/model';
import { openRepository, type Repository } from '../project/git/repository';
import { differences, fileIn, isWork } from '../project/git/trees';
import { readVersions } from '../project/git/versions';
import { readPast } from '../project/past';
import { Project } from '../project/project';

export interface TaskChanges {
  readonly title: string;
  readonly before: string;
  readonly after: string;
  readonly files: readonly ChangedFile[];
}

/** What the latest build of a task changed in the user's own files. */
export async function taskChanges(root: string, name: string): Promise<TaskChanges> {
  const { plan } = new Project(root);
  const { title } = findTask(plan, name);
  const [save] = await savesOf(root, name, plan);
  if (!save)
    throw new DirectorError(`No save in this project's history built "${title}", so there is nothing to show.`);
  return { title, before: save.parent, after: save.commit, files: save.files };
}

/**
 * The saves that built a task and still stand, newest first: Director's own, and any other that renamed its file to
 * `.done.md`, as the plugin's do. A caller that holds the plan can spare reading it again.
 */
export async function savesOf(root: string, name: string, plan: Plan = new Project(root).plan): Promise<TaskSave[]> {
  const task = findTask(plan, name);
  const past = await readPast(root, plan);
  if (!past) return [];
  const { repository } = past;
  const ours = past.savesByTask.get(task)?.filter(({ kind }) => kind === 'built') ?? [];
  const finishes = await Promise.all(past.lives.get(task)?.finishes.map((one) => finishing(repository, one)) ?? []);
  const others = finishes.filter(({ isOurs }) => !isOurs).map((one) => ({ ...one, parent: one.parents[0] }));
  const saves = [...ours, ...others.reverse()].map(async ({ commit, parent: before, subject, date }) => {
    const parent = before ?? (await repository.treeOf(undefined));
    const files = (await differences(repository, parent, commit)).filter(isWork);
    return { commit, parent, subject, date, files: files.map(({ file, status }) => ({ file, status })) };
  });
  return (await Promise.all(saves)).sort((a, b) => b.date - a.date);
}

/** A merge brings in a whole branch, of which one commit finished the task. */
async function finishing(repository: Repository, { version, file }: Life['finishes'][number]): Promise<Version> {
  if (version.parents.length < 2) return version;
  const branch = `${version.commit}^..${version.commit}`;
  const [inBranch] = await readVersions(repository, ['--diff-filter=A', branch, '--', repository.prefix + file]);
  return inBranch ?? version;
}

export async function savedText(root: string, version: string, file: string): Promise<string> {
  const repository = /^[0-9a-f]+$/.test(version) ? await openRepository(root) : undefined;
  return (repository && (await fileIn(repository, version, file))) ?? '';
}
