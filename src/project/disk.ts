import fs from 'node:fs';
import path from 'node:path';
import { DirectorError, errorCode } from '../plan/error';

export const MAX_FILE_BYTES = 5 * 1024 * 1024;

const SMALL_FILE = 16 * 1024;

export interface Listed {
  readonly name: string;
  readonly isFolder: boolean;
}

/** A project's files. What is missing reads as `undefined` or empty; what cannot be read throws `UnreadableFile`. */
export interface Files {
  list(folder: string): readonly Listed[];
  read(file: string): Buffer | undefined;
}

export class UnreadableFile extends DirectorError {
  constructor(
    readonly file: string,
    readonly reason: string,
  ) {
    super(`${file}: ${reason}`);
  }
}

const LEAVES_PROJECT =
  'This is a link that leads out of the project, so Director leaves it alone. Replace it with a copy.';
/** `git~1` is its short name on Windows. */
const IN_GIT_FOLDER = /(?:^|\/)(?:\.git|git~1)(?:\/|$)/i;
const {
  O_RDONLY,
  O_NOFOLLOW = 0,
  O_NONBLOCK = 0,
} = fs.constants as Partial<typeof fs.constants> & { O_RDONLY: number };

/** The files on disk. Never follows a link out of the project. */
export class Disk implements Files {
  private readonly safeFolders = new Set(['.']);
  /** Small files are read side by side into this, which spares copying each. */
  private room = Buffer.alloc(0);

  constructor(
    private readonly root: string,
    private readonly maxBytes = MAX_FILE_BYTES,
  ) {}

  list(folder: string): Listed[] {
    return (
      this.attempt(folder, () => {
        this.enter(folder);
        return fs.readdirSync(`${this.root}/${folder}`, { withFileTypes: true }).map((entry) => {
          const child = `${folder}/${entry.name}`;
          if (entry.isDirectory()) this.safeFolders.add(child);
          return {
            name: entry.name,
            isFolder: entry.isSymbolicLink() ? this.leadsToFolder(child) : entry.isDirectory(),
          };
        });
      }) ?? []
    );
  }

  read(file: string): Buffer | undefined {
    return this.attempt(file, () => {
      this.enter(file.slice(0, Math.max(0, file.lastIndexOf('/'))) || '.');
      const descriptor = this.open(file);
      try {
        // Nearly every plan file fits in one read, which saves asking for its size.
        if (this.room.length < SMALL_FILE) this.room = Buffer.allocUnsafe(8 * SMALL_FILE);
        const { room } = this;
        const length = fs.readSync(descriptor, room, 0, SMALL_FILE, 0);
        if (length < SMALL_FILE) {
          this.room = room.subarray(length);
          return room.subarray(0, length);
        }
        if (fs.fstatSync(descriptor).size <= this.maxBytes) return fs.readFileSync(descriptor);
        const limit = `${this.maxBytes / 1024 / 1024} MB`;
        throw new UnreadableFile(file, `This file is over the limit of ${limit}. Move some of its text elsewhere.`);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  private open(file: string): number {
    try {
      if (O_NOFOLLOW) return fs.openSync(`${this.root}/${file}`, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    } catch (error) {
      if (errorCode(error) !== 'ELOOP') throw error;
    }
    return fs.openSync(resolveInside(this.root, file), O_RDONLY | O_NONBLOCK);
  }

  private enter(folder: string): void {
    if (this.safeFolders.has(folder)) return;
    resolveInside(this.root, folder);
    this.safeFolders.add(folder);
  }

  private leadsToFolder(link: string): boolean {
    try {
      return fs.statSync(`${this.root}/${link}`).isDirectory();
    } catch {
      return false;
    }
  }

  private attempt<Result>(file: string, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      const code = errorCode(error);
      if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
      if (!code) throw error;
      const reason = code === 'EISDIR' ? 'This is a folder, where a file is expected' : `This cannot be read (${code})`;
      throw new UnreadableFile(file, `${reason}. Check it and its permissions.`);
    }
  }
}

/** The real path of a project file, which need not exist yet. Throws if it is outside the project or in `.git`. */
export function resolveInside(root: string, file: string): string {
  const real = realPath(path.resolve(root, file));
  const relative = projectPath(realPath(root), real);
  if (relative === undefined || IN_GIT_FOLDER.test(relative)) throw new UnreadableFile(file, LEAVES_PROJECT);
  return real;
}

/** An absolute path as the plan names it, or `undefined` if it is outside `root`. */
export function projectPath(root: string, absolute: string): string | undefined {
  const parts = path.relative(root, absolute).split(path.sep);
  return parts[0] === '..' || path.isAbsolute(parts.join(path.sep)) ? undefined : parts.join('/');
}

export function realPath(absolute: string): string {
  try {
    return process.platform === 'win32' ? windowsRealPath(absolute) : fs.realpathSync.native(absolute);
  } catch (error) {
    const parent = path.dirname(absolute);
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '') || parent === absolute) throw error;
    const here = path.join(realPath(parent), path.basename(absolute));
    const isLink = errorCode(error) === 'ENOENT' && fs.lstatSync(here, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? realPath(path.resolve(path.dirname(here), fs.readlinkSync(here))) : here;
  }
}

/** The system's own answer fails on RAM disks, and turns a mapped drive into a network path, where no check can run. */
function windowsRealPath(absolute: string): string {
  try {
    const real = fs.realpathSync.native(absolute);
    if (!isNetworkPath(real) || isNetworkPath(absolute)) return real;
  } catch (error) {
    if (errorCode(error) !== 'EISDIR') throw error;
  }
  return fs.realpathSync(absolute);
}

export function isNetworkPath(absolute: string): boolean {
  return absolute.startsWith('\\\\');
}

/** Every file under a folder, leaving out hidden ones. */
export function filesUnder(files: Files, folder: string, depth = 8): string[] {
  return files
    .list(folder)
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap(({ name, isFolder }) => {
      if (!isFolder) return `${folder}/${name}`;
      return depth > 0 ? (ifReadable(() => filesUnder(files, `${folder}/${name}`, depth - 1)) ?? []) : [];
    });
}

/** Runs a read, with `undefined` for a file that cannot be read. */
export function ifReadable<Result>(read: () => Result, report?: (error: UnreadableFile) => void): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    report?.(error);
    return undefined;
  }
}
