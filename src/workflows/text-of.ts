import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';

/** Empty for a file that is missing or cannot be read. Only for reading: a rewrite from this could lose the file. */
export function textOf(project: Project, file: string): string {
  return ifReadable(() => project.text(file)) ?? '';
}
