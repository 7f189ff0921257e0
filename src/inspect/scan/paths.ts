/** Paths within a project, which have forward slashes. */
import path from 'node:path';

/** Text that is longer than this names no file, and is not worth making a pattern of. */
export const MAX_PATH = 1024;

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

/** The name up to its first dot, which a source file shares with what is built from it. */
export function stemOf(file: string): string {
  return nameOf(file).replace(/(?<=.)\..*/s, '');
}

/** The project's own folder is the empty string. */
export function folderOf(file: string): string {
  return file.slice(0, Math.max(0, file.lastIndexOf('/')));
}

export function inFolder(folder: string, name: string): string {
  return folder && name ? `${folder}/${name}` : folder || name;
}

/** The folders that hold a file, nearest first, ending with the project's own. */
export function foldersAbove(file: string): string[] {
  const folder = folderOf(file);
  return folder ? [folder, ...foldersAbove(folder)] : [''];
}

/** A path as seen from a folder that holds it. */
export function pathFrom(folder: string | undefined, file: string): string {
  return folder ? file.slice(folder.length + 1) : file;
}

/** An absolute folder and those above it, nearest first. */
export function upwardFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...upwardFrom(parent)];
}
