import fs from 'node:fs';
import path from 'node:path';
import { Disk, projectPath, realPath, resolveInside, type Files, type Listed } from './disk';
import { encodeText } from './encoding';
import type { Content } from './journal';
import { Project } from './project';

/** New bytes, the file on disk that is to be here instead, or `null` for none. */
type Edit = Buffer | { readonly from: string } | null;

/** The project's files as they would be after some edits, before any is written. */
export class Draft implements Files {
  private readonly disk: Disk;
  private readonly originals = new Map<string, Buffer | undefined>();
  private readonly edits = new Map<string, Edit>();
  /** The names in each folder that are edited, or have an edit somewhere below. */
  private readonly touched = new Map<string, Set<string>>();
  private view: Project | undefined;

  constructor(readonly root: string) {
    this.disk = new Disk(root);
  }

  /** The project with the edits so far. */
  get project(): Project {
    return (this.view ??= new Project(this.root, this));
  }

  /** What has to be written. Edits that change nothing are left out. */
  get contents(): Map<string, Content> {
    const contents = new Map<string, Content>();
    for (const [file, edit] of this.edits) {
      if (Buffer.isBuffer(edit)) {
        if (this.original(file)?.equals(edit)) continue;
        // Writing goes through a link, if it stays in the project; removing takes the link itself.
        const real = projectPath(realPath(this.root), resolveInside(this.root, file));
        contents.set(real && real.toLowerCase() !== file.toLowerCase() ? real : file, edit);
      } else if (edit ? edit.from !== file : existsOnDisk(this.root, file)) {
        contents.set(file, edit && { copyOf: path.join(this.root, edit.from) });
      }
    }
    return contents;
  }

  list(folder: string): readonly Listed[] {
    const listed = new Map(this.disk.list(folder).map((entry) => [entry.name, entry]));
    for (const name of this.touched.get(folder) ?? []) {
      const child = `${folder}/${name}`;
      if (this.edits.get(child)) listed.set(name, { name, isFolder: false });
      else if (this.touched.has(child) && this.list(child).length > 0) listed.set(name, { name, isFolder: true });
      else listed.delete(name);
    }
    return [...listed.values()];
  }

  read(file: string): Buffer | undefined {
    const edit = this.edits.get(file);
    if (edit === undefined) return this.original(file);
    return edit && !Buffer.isBuffer(edit) ? this.original(edit.from) : (edit ?? undefined);
  }

  /** Sets a file's text, in the encoding and line ends that the file already has. */
  write(file: string, text: string): void {
    this.set(file, encodeText(text, this.read(file)));
  }

  move(from: string, to: string): void {
    const bytes = this.read(from);
    if (!bytes || from === to) return;
    this.set(from, null);
    this.set(to, bytes);
  }

  /** Puts at `to` the file or link that is on disk at `from`, whatever its size and whatever the draft does to it. */
  copy(from: string, to: string): void {
    this.edit(to, { from });
  }

  set(file: string, bytes: Buffer | null): void {
    this.edit(file, bytes);
  }

  private edit(file: string, edit: Edit): void {
    this.edits.set(file, edit);
    this.view = undefined;
    for (let inner = file; inner.includes('/'); inner = path.posix.dirname(inner)) {
      const folder = path.posix.dirname(inner);
      this.touched.set(folder, (this.touched.get(folder) ?? new Set<string>()).add(path.posix.basename(inner)));
    }
  }

  private original(file: string): Buffer | undefined {
    if (!this.originals.has(file)) this.originals.set(file, this.disk.read(file));
    return this.originals.get(file);
  }
}

/** True for a link too, wherever it leads. */
export function existsOnDisk(root: string, file: string): boolean {
  try {
    return fs.lstatSync(path.join(root, file), { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return false;
  }
}
