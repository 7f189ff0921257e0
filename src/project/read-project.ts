import { Disk } from './disk';
import { PlanReader } from './plan-reader';
import { Project } from './project';
import { Slices } from './slices';

/** A project with its plan read in slices, for work that may run in the editor. */
export async function readProject(root: string): Promise<Project> {
  const [files, reader] = [new Disk(root), new PlanReader()];
  await reader.readInSlices(files, new Slices());
  return new Project(root, files, reader).loaded();
}
