import fs from 'node:fs';
import { isWithin, LOCAL_FOLDER, PLAN_FOLDER } from '../plan/layout';
import { realPath } from './disk';
import { Slices } from './slices';

/** Linux has no recursive watch worth using, while Windows cannot rename the parent of a watched folder. */
const WATCH_EACH_FOLDER = process.platform === 'linux';
const MAX_DEPTH = 8;
/** File times can be this much coarser than the clock. */
const CLOCK_SLACK_MS = 2000;
const NOT_OF_INTEREST = /^\.director\/\.local\/(?:lock|put-back|undo|journal\/|runs\/[^/]+\/(?!run\.json$))/;

/**
 * Reports what changes under `.director/`. The editor's own watcher loses folders that are made or moved in one go,
 * and can be switched off, so this uses Node's. Events can be lost even so: `sweep` compares every file's stamp.
 */
export class FolderWatcher {
  private readonly watches = new Map<string, { watcher: fs.FSWatcher | undefined; identity: string }>();
  private readonly stamps = new Map<string, string>();
  private readonly folders = new Set<string>();
  /** Until the first sweep ends, a file without a stamp is only news if it is younger than this. */
  private knownUntil = Date.now() - CLOCK_SLACK_MS;
  private work: Promise<void>;
  private closed = false;

  constructor(
    private readonly root: string,
    private readonly onChange: (path: string) => void,
    /** More urgent work, which the first sweep waits for. What changes meanwhile is still reported. */
    first: Promise<void>,
  ) {
    this.work = first.catch(() => undefined);
    this.watch('', '');
    void this.sweep().then(() => (this.knownUntil = 0));
  }

  sweep(path: string = PLAN_FOLDER): Promise<void> {
    return (this.work = this.work.then(async () => {
      const seen = new Set<string>();
      const slices = new Slices();
      await slices.pause();
      // Only a folder that was known can have lost more than itself.
      const before = this.folders.has(path) ? [...this.stamps.keys()] : this.stamps.has(path) ? [path] : [];
      const waiting = [path];
      await slices.each(waiting, (one) => {
        for (const name of this.visit(one, seen)) waiting.push(`${one}/${name}`);
      });
      await slices.each(
        before.filter((one) => !seen.has(one) && isWithin(path, one)),
        (known) => {
          this.folders.delete(known);
          this.stamps.delete(known);
          this.watches.get(known)?.watcher?.close();
          this.watches.delete(known);
          this.report(known);
        },
      );
    }));
  }

  close(): void {
    this.closed = true;
    for (const { watcher } of this.watches.values()) watcher?.close();
  }

  /** Gives the names in a folder. Asking through promises would take several times the processor time. */
  private visit(path: string, seen: Set<string>): readonly string[] {
    if (this.closed || NOT_OF_INTEREST.test(path) || path.split('/').length > MAX_DEPTH) return [];
    const stats = attempt(() => fs.lstatSync(`${this.root}/${path}`, { throwIfNoEntry: false }));
    if (!stats) return [];
    seen.add(path);
    const identity = `${stats.ino}:${stats.birthtimeMs}`;
    const stamp = stats.isDirectory() ? identity : `${identity}:${stats.size}:${stats.ctimeMs}`;
    const known = this.stamps.get(path);
    this.stamps.set(path, stamp);
    if (known ? known !== stamp : stats.ctimeMs > this.knownUntil) this.report(path);
    if (!stats.isDirectory()) return [];

    this.folders.add(path);
    if (WATCH_EACH_FOLDER || path === PLAN_FOLDER) this.watch(path, identity);
    return attempt(() => fs.readdirSync(`${this.root}/${path}`)) ?? [];
  }

  private watch(folder: string, identity: string): void {
    const current = this.watches.get(folder);
    if (this.closed || current?.identity === identity) return;
    current?.watcher?.close();
    let watcher: fs.FSWatcher | undefined;
    try {
      const options = { recursive: !WATCH_EACH_FOLDER && folder !== '', persistent: false };
      // On Windows, watching a short name such as RUNNER~1 can abort the whole process.
      const real = WATCH_EACH_FOLDER ? this.root : realPath(this.root);
      watcher = fs.watch(`${real}/${folder}`, options, (_, name) => this.hear(folder, name));
      watcher.on('error', () => this.watches.delete(folder));
    } catch {
      // Past the system's limit of watches, the sweep still sees this folder.
    }
    this.watches.set(folder, { watcher, identity });
  }

  private hear(folder: string, name: string | null): void {
    const path = [folder, name?.replaceAll('\\', '/')].filter(Boolean).join('/');
    if (!isWithin(PLAN_FOLDER, path) || NOT_OF_INTEREST.test(path)) return;
    // Two writes can fall within one tick of the file system's clock, and so have one stamp.
    if (path.endsWith('.md') || isWithin(LOCAL_FOLDER, path)) this.report(path);
    void this.sweep(path);
  }

  private report(path: string): void {
    if (!this.closed) this.onChange(path);
  }
}

function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
