import { Disk } from './disk';
import { PlanReader } from './plan-reader';
import { Project } from './project';
import { Slices } from './slices';

/** A project with its plan read in slices, for work that may run in the editor. */
export async function readProject(root: string): Promise<Project> {
  const [files, reader, slices] = [new Disk(root), new PlanReader(), new Slices()];
  while (!reader.readAhead(files, slices.isTimeUp)) await slices.pause();
  return new Project(root, files, reader).loaded();
}
