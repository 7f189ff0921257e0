import fs from 'node:fs';
import path from 'node:path';
import { DirectorError } from '../plan/error';
import { projectPath, realPath } from '../project/disk';
import { findRoot } from '../project/project';

/** The project around a folder, or else the folder itself, with paths typed there as the project names them. */
export function scanScope(folder: string, typed: readonly string[]): { root: string; paths: string[] | undefined } {
  const root = findRoot(folder) ?? folder;
  const paths = typed.map((given) => {
    const absolute = path.resolve(folder, given);
    if (!fs.existsSync(absolute)) throw new DirectorError(`There is no file or folder ${given}. Check the path.`);
    const inside = projectPath(root, realPath(absolute));
    if (inside !== undefined) return inside;
    throw new DirectorError(`${given} is outside this project. To look at another project, name its folder with -C.`);
  });
  return { root, paths: paths.length > 0 ? paths : undefined };
}
