import { BRAINSTORMS_FOLDER, parseBrainstorm, type Brainstorm } from '../plan/brainstorms';
import { DirectorError } from '../plan/error';
import { listed } from '../plan/words';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import { textOf } from './text-of';

/** Newest first. */
export function savedBrainstorms(project: Project): Brainstorm[] {
  return (ifReadable(() => project.files.list(BRAINSTORMS_FOLDER)) ?? [])
    .filter(({ name, isFolder }) => !isFolder && name.endsWith('.md'))
    .map(({ name }) => `${BRAINSTORMS_FOLDER}/${name}`)
    .map((file) => parseBrainstorm(file, textOf(project, file)))
    .sort((a, b) => b.date.localeCompare(a.date) || b.file.length - a.file.length);
}

/** By its file, or by words of its topic or file name that only one has. */
export function findBrainstorm(project: Project, name: string): Brainstorm {
  const all = savedBrainstorms(project);
  const wanted = name.trim().toLowerCase();
  const exact = all.filter(({ file }) => `/${file.toLowerCase()}`.endsWith(`/${wanted}`));
  const close = all.filter(({ file, topic }) =>
    `${file.slice(BRAINSTORMS_FOLDER.length)}\n${topic}`.toLowerCase().includes(wanted),
  );
  const [found, ...others] = exact.length > 0 ? exact : close;
  if (!found) throw new DirectorError(`There is no brainstorm "${name}". See them with "director brainstorm --list".`);
  if (others.length === 0) return found;
  throw new DirectorError(`"${name}" could be ${listed(close.map(({ file }) => file))}. Name the file instead.`);
}
