import fs from 'node:fs';
import { isWithin, LOCAL_FOLDER, PLAN_FOLDER } from '../plan/layout';
import { realPath } from './disk';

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
  /** Until the first sweep ends, a file without a stamp is only news if it is younger than this. */
  private knownUntil = Date.now() - CLOCK_SLACK_MS;
  private work: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly root: string,
    private readonly onChange: (path: string) => void,
  ) {
    this.watch('', '');
    void this.sweep().then(() => (this.knownUntil = 0));
  }

  sweep(path: string = PLAN_FOLDER): Promise<void> {
    return (this.work = this.work.then(async () => {
      const seen = new Set<string>();
      await this.visit(path, seen);
      for (const known of [...this.stamps.keys()].filter((one) => isWithin(path, one) && !seen.has(one))) {
        this.stamps.delete(known);
        this.watches.get(known)?.watcher?.close();
        this.watches.delete(known);
        this.report(known);
      }
    }));
  }

  close(): void {
    this.closed = true;
    for (const { watcher } of this.watches.values()) watcher?.close();
  }

  private async visit(path: string, seen: Set<string>): Promise<void> {
    if (this.closed || NOT_OF_INTEREST.test(path) || path.split('/').length > MAX_DEPTH) return;
    const stats = await fs.promises.lstat(`${this.root}/${path}`).catch(() => undefined);
    if (!stats) return;
    seen.add(path);
    const identity = `${stats.ino}:${stats.birthtimeMs}`;
    const stamp = stats.isDirectory() ? identity : `${identity}:${stats.size}:${stats.ctimeMs}`;
    const known = this.stamps.get(path);
    this.stamps.set(path, stamp);
    if (known ? known !== stamp : stats.ctimeMs > this.knownUntil) this.report(path);
    if (!stats.isDirectory()) return;

    if (WATCH_EACH_FOLDER || path === PLAN_FOLDER) this.watch(path, identity);
    const names = await fs.promises.readdir(`${this.root}/${path}`).catch(() => []);
    const leaves = names.filter((name) => name.endsWith('.md'));
    await Promise.all(leaves.map((name) => this.visit(`${path}/${name}`, seen)));
    for (const name of names.filter((one) => !one.endsWith('.md'))) await this.visit(`${path}/${name}`, seen);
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
