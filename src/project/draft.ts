import fs from 'node:fs';
import path from 'node:path';
import { GOALS_FOLDER, isWithin } from '../plan/layout';
import { atOnce, type Work } from '../plan/work';
import { Disk, projectPath, realPath, resolveInside, type Files, type Listed } from './disk';
import { encodeText } from './encoding';
import type { Content } from './journal';
import { PlanReader } from './plan-reader';
import { Project } from './project';
import { Slices } from './slices';

/** New bytes, the file on disk that is to be here instead, or `null` for none. */
type Edit = Buffer | { readonly from: string } | null;

type Write = readonly [file: string, content: Content];

/** The project's files as they would be after some edits, before any is written. */
export class Draft implements Files {
  readonly slices = new Slices();
  private readonly disk: Disk;
  private readonly reader = new PlanReader();
  private readonly listings = new Map<string, readonly Listed[]>();
  private readonly originals = new Map<string, Buffer | undefined>();
  private readonly edits = new Map<string, Edit>();
  /** What each edit comes to on disk, once that has been looked up. */
  private readonly writes = new Map<string, Write | undefined>();
  /** The names in each folder that are edited, or have an edit somewhere below. */
  private readonly touched = new Map<string, Set<string>>();
  private view: Project | undefined;

  constructor(readonly root: string) {
    this.disk = new Disk(root);
  }

  /** The project with the edits so far. */
  get project(): Project {
    return (this.view ??= new Project(this.root, this, this.reader));
  }

  /** The same, with its plan read in slices. */
  async readProject(): Promise<Project> {
    await this.reader.readInSlices(this, this.slices);
    return this.project.loaded();
  }

  /** What has to be written. Edits that change nothing are left out. */
  get contents(): Map<string, Content> {
    return atOnce(this.comparing());
  }

  /** The same, worked out in slices. */
  readContents(): Promise<Map<string, Content>> {
    return this.slices.run(this.comparing());
  }

  list(folder: string): readonly Listed[] {
    const touched = this.touched.get(folder);
    if (!touched) return this.originalList(folder);
    const listed = new Map(this.originalList(folder).map((entry) => [entry.name, entry]));
    for (const name of touched) {
      const child = `${folder}/${name}`;
      if (this.edits.get(child)) listed.set(name, { name, isFolder: false });
      else if (this.holdsAnything(child)) listed.set(name, { name, isFolder: true });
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

  /** A draft holds only files, so this happens on disk at once. */
  removeEmptyFolder(folder: string): void {
    fs.rmdirSync(path.join(this.root, folder));
    this.listings.delete(path.posix.dirname(folder));
    this.forget(folder);
  }

  private edit(file: string, edit: Edit): void {
    this.edits.set(file, edit);
    this.writes.delete(file);
    this.forget(file);
    for (let inner = file; inner.includes('/'); inner = path.posix.dirname(inner)) {
      const [folder, name] = [path.posix.dirname(inner), path.posix.basename(inner)];
      if (this.touched.get(folder)?.add(name)) break;
      this.touched.set(folder, new Set([name]));
    }
  }

  private forget(changed: string): void {
    this.view = undefined;
    if (isWithin(GOALS_FOLDER, changed)) this.reader.forget(changed);
  }

  private *comparing(): Work<Map<string, Content>> {
    const contents = new Map<string, Content>();
    for (const [file, edit] of this.edits) {
      if (!this.writes.has(file)) this.writes.set(file, this.writeFor(file, edit));
      const write = this.writes.get(file);
      if (write) contents.set(...write);
      yield;
    }
    return contents;
  }

  private writeFor(file: string, edit: Edit): Write | undefined {
    if (!edit) return existsOnDisk(this.root, file) ? [file, null] : undefined;
    if (!Buffer.isBuffer(edit))
      return edit.from === file ? undefined : [file, { copyOf: path.join(this.root, edit.from) }];
    if (this.original(file)?.equals(edit)) return undefined;
    // Writing goes through a link, if it stays in the project; removing takes the link itself.
    const real = projectPath(realPath(this.root), resolveInside(this.root, file));
    return [real && real.toLowerCase() !== file.toLowerCase() ? real : file, edit];
  }

  /** False for a folder that the edits leave empty, or do not reach into. */
  private holdsAnything(folder: string): boolean {
    const touched = this.touched.get(folder);
    if (!touched) return false;
    return (
      [...touched].some((name) => this.edits.get(`${folder}/${name}`) ?? this.holdsAnything(`${folder}/${name}`)) ||
      this.originalList(folder).some(({ name }) => !touched.has(name))
    );
  }

  private originalList(folder: string): readonly Listed[] {
    // Looking for a folder that is not there is slow, and an empty one has none in it.
    const isMissing = this.listings.get(path.posix.dirname(folder))?.length === 0;
    const listed = this.listings.get(folder) ?? (isMissing ? [] : this.disk.list(folder));
    this.listings.set(folder, listed);
    return listed;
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
