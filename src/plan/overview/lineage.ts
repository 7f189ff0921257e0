/** Follows each task through the versions of a plan, however it was finished, renumbered or moved. */
import { isTaskFile, lastName, parseName, slugPathOf, taskKey } from '../layout';
import type { PlanTree, Task } from '../model';
import type { ChangedFile, ProgressPoint } from './model';

export interface FileChange extends ChangedFile {
  /** Names the content: as it became or, for a removed file, as it was. */
  readonly object: string;
}

/** A commit, by anyone. */
export interface Version {
  readonly commit: string;
  readonly parents: readonly string[];
  readonly subject: string;
  readonly date: number;
  /** True for one of Director's own saves. */
  readonly isOurs: boolean;
  readonly changes: readonly FileChange[];
}

export interface Life {
  key: string;
  /** Every key that the task has had. */
  readonly keys: Set<string>;
  writtenAt: number;
  /** `undefined` while it is open, and if it was done from its first version on. */
  finishedAt: number | undefined;
  /** The versions that finished it without Director, with the name that each gave its file. */
  finishes: { readonly version: Version; readonly file: string }[];
}

export interface Lineage {
  /** The tasks of the latest version. */
  readonly lives: readonly Life[];
  readonly progress: readonly ProgressPoint[];
}

function slugOf(key: string): string {
  return parseName(lastName(key)).slug;
}

type Likeness<Thing> = (thing: Thing) => string;

/** Pairs things with their later selves, by the surest likeness that singles one out on each side. */
function pair<Thing, Before extends Thing, After extends Thing>(
  before: readonly Before[],
  after: readonly After[],
  likenesses: readonly Likeness<Thing>[],
): Map<After, Before> {
  const pairs = new Map<After, Before>();
  const [gone, come] = [new Set(before), new Set(after)];
  const singles = <One extends Thing>(things: Set<One>, likeness: Likeness<Thing>): Map<string, One | undefined> => {
    const index = new Map<string, One | undefined>();
    for (const thing of things) {
      const like = likeness(thing);
      index.set(like, index.has(like) ? undefined : thing);
    }
    return index;
  };
  for (const likeness of likenesses) {
    if (gone.size === 0 || come.size === 0) break;
    const earlier = singles(gone, likeness);
    for (const [like, thing] of singles(come, likeness)) {
      const match = earlier.get(like);
      if (!thing || !match) continue;
      pairs.set(thing, match);
      gone.delete(match);
      come.delete(thing);
    }
  }
  return pairs;
}

const BY_NAME: readonly Likeness<{ key: string }>[] = [
  ({ key }) => key,
  ({ key }) => slugPathOf(key),
  ({ key }) => slugOf(key),
];

const BY_NAME_OR_CONTENT: readonly Likeness<FileChange & { key: string }>[] = [...BY_NAME, ({ object }) => object];

/** `versions` are the oldest first, each with its changes from the one before. */
export function lineageOf(versions: readonly Version[]): Lineage {
  const lives = new Map<string, Life>();
  const files = new Set<string>();
  const done = new Set<string>();
  const progress: ProgressPoint[] = [];
  for (const version of versions) {
    const changes = version.changes
      .filter(({ file }) => isTaskFile(file))
      .map((one) => ({ ...one, key: taskKey(one.file) }));
    for (const { file, status } of changes) {
      if (status === 'removed') files.delete(file);
      else files.add(file);
    }
    const isThere = (key: string): boolean => files.has(`${key}.md`) || files.has(`${key}.done.md`);
    const gone = changes.filter(({ key }) => !isThere(key));
    const come = changes.filter(({ key }) => isThere(key) && !lives.has(key));
    const moves = pair(gone, come, BY_NAME_OR_CONTENT);
    for (const change of changes.filter(({ key }) => isThere(key))) {
      const { key } = change;
      const earlier = lives.get(moves.get(change)?.key ?? key);
      const life = earlier ?? { key, keys: new Set(), writtenAt: version.date, finishedAt: undefined, finishes: [] };
      const [wasDone, isDone] = [done.has(life.key), files.has(`${key}.done.md`)];
      if (earlier && isDone && !wasDone) {
        life.finishedAt = version.date;
        if (!version.isOurs) life.finishes.push({ version, file: `${key}.done.md` });
      } else if (wasDone && !isDone) {
        // Reopening keeps the work, while undoing it by other means takes it away.
        [life.finishedAt, life.finishes] = [undefined, version.isOurs ? life.finishes : []];
      }
      if (moves.get(change)?.object !== change.object) life.writtenAt = version.date;
      lives.set((life.key = key), life);
      life.keys.add(key);
      if (isDone) done.add(key);
      else done.delete(key);
    }
    for (const { key } of gone) for (const keys of [lives, done]) keys.delete(key);

    const last = progress.at(-1);
    if (done.size === (last?.done ?? 0) && lives.size === (last?.total ?? 0)) continue;
    progress.push({ at: Math.max(version.date, last?.at ?? 0), done: done.size, total: lives.size });
  }
  return { lives: [...lives.values()], progress };
}

/** The life of each task of the plan as it is now, which may differ from its latest version. */
export function livesOf({ tasks }: PlanTree, { lives }: Lineage): Map<Task, Life> {
  return pair(lives, tasks, BY_NAME);
}

/** Finds today's task for a key that it once had. */
export function taskFinder({ tasks }: PlanTree, lives: ReadonlyMap<Task, Life>): (key: string) => Task | undefined {
  const byKey = new Map<string, Task>();
  for (const [task, { keys }] of lives) for (const key of keys) byKey.set(key, task);
  const bySlugPath = new Map<string, Task>();
  const bySlug = new Map<string, Task | undefined>();
  for (const task of tasks) {
    byKey.set(task.key, task);
    bySlugPath.set(task.slugPath, task);
    // Where the plan is kept out of the history, only its own name tells where a task went.
    if (!lives.has(task)) bySlug.set(slugOf(task.key), bySlug.has(slugOf(task.key)) ? undefined : task);
  }
  return (key) => {
    const moved = bySlug.get(slugOf(key));
    return byKey.get(key) ?? bySlugPath.get(slugPathOf(key)) ?? (moved?.done ? moved : undefined);
  };
}
