import { isWithin } from '../plan/layout';
import { Disk, projectPath, realPath, resolveInside, type Files, type Listed } from './disk';
import { encodeText } from './encoding';
import type { Content } from './journal';
import { Project } from './project';

/** The project's files as they would be after some edits, before any is written. */
export class Draft implements Files {
  private readonly disk: Disk;
  private readonly originals = new Map<string, Buffer | undefined>();
  private readonly edits = new Map<string, Buffer | null>();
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
    for (const [file, bytes] of this.edits) {
      const original = this.original(file);
      if (bytes ? original?.equals(bytes) : !original) continue;
      // Writing goes through a link, if it stays in the project; removing takes the link itself.
      const real = projectPath(realPath(this.root), resolveInside(this.root, file));
      contents.set(bytes && real && real.toLowerCase() !== file.toLowerCase() ? real : file, bytes);
    }
    return contents;
  }

  list(folder: string): readonly Listed[] {
    const listed = new Map(this.disk.list(folder).map((entry) => [entry.name, entry]));
    for (const [file, bytes] of this.edits) {
      if (!isWithin(folder, file)) continue;
      const [name = '', ...deeper] = file.slice(folder.length + 1).split('/');
      if (bytes) listed.set(name, { name, isFolder: deeper.length > 0 });
      else if (deeper.length === 0 || this.list(`${folder}/${name}`).length === 0) listed.delete(name);
    }
    return [...listed.values()];
  }

  read(file: string): Buffer | undefined {
    return this.edits.has(file) ? (this.edits.get(file) ?? undefined) : this.original(file);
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

  set(file: string, bytes: Buffer | null): void {
    this.edits.set(file, bytes);
    this.view = undefined;
  }

  private original(file: string): Buffer | undefined {
    if (!this.originals.has(file)) this.originals.set(file, this.disk.read(file));
    return this.originals.get(file);
  }
}
