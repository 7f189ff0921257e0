import { assemblePlan, type FileEntry, type GoalEntry, type StepEntry, type TaskEntry } from '../plan/assemble';
import { DirectorError } from '../plan/error';
import { absentItemFile, parseItemFile } from '../plan/item-file';
import { GOALS_FOLDER, isDoneFile, isWithin, taskKey } from '../plan/layout';
import type { ItemFile, LookElsewhere, Plan, Problem } from '../plan/model';
import { ifReadable, type Files, type Listed } from './disk';
import { decodeText, encodingFlaw } from './encoding';

const MAX_TASKS = 50_000;
const VANISHED = absentItemFile({ line: 1, message: 'This file is gone, or is a link to nothing.' });

/** One pass over the folders. */
interface Walk {
  readonly files: Files;
  readonly unearned: ReadonlySet<string>;
  readonly problems: Problem[];
  tasks: number;
}

/** Reads `goals/` into a plan, and remembers what it read so that a change costs only the files it touched. */
export class PlanReader {
  private readonly listings = new Map<string, readonly Listed[]>();
  private readonly sources = new Map<string, ItemFile>();

  /** Reading task files on demand suits one quick question, not a plan that is kept while files change. */
  constructor(private readonly reading: 'at-once' | 'on-demand' = 'at-once') {}

  /** `unearned` holds the keys of tasks that are not done, whatever their files are called. */
  read(files: Files, unearned: ReadonlySet<string>, lookElsewhere?: LookElsewhere): Plan {
    const walk: Walk = { files, unearned, problems: [], tasks: 0 };
    const goals = this.folders(walk, GOALS_FOLDER, 'GOAL.md').map((goal): GoalEntry => ({
      ...goal,
      steps: this.steps(walk, goal.folder),
    }));
    return assemblePlan(goals, walk.problems, lookElsewhere);
  }

  /** Makes the next read look again at a file, or at a folder and all that is in it. */
  forget(changed: string): void {
    if (!this.sources.delete(changed) && !/\.md$/i.test(changed)) {
      for (const cache of [this.sources, this.listings]) {
        for (const key of cache.keys()) if (isWithin(changed, key)) cache.delete(key);
      }
    }
    for (let end = changed.length; end > 0; end = changed.lastIndexOf('/', end - 1)) {
      this.listings.delete(changed.slice(0, end));
    }
  }

  private steps(walk: Walk, goalFolder: string): StepEntry[] {
    return this.folders(walk, goalFolder, 'STEP.md').map((step) => {
      const name = this.find(walk, step.folder, 'tasks');
      return { ...step, tasks: name ? this.tasks(walk, `${step.folder}/${name}`) : [] };
    });
  }

  private tasks(walk: Walk, folder: string): TaskEntry[] {
    const listed = this.list(walk, folder).filter(({ name, isFolder }) => !isFolder && /^[^.].*\.md$/is.test(name));
    walk.tasks += listed.length;
    if (walk.tasks > MAX_TASKS) {
      throw new DirectorError('This gameplan is over the limit of 50,000 tasks. Split it into several projects.');
    }
    return listed.flatMap(({ name }) => {
      const file = `${folder}/${name}`;
      const done = isDoneFile(name) && !(walk.unearned.size > 0 && walk.unearned.has(taskKey(file)));
      if (this.reading === 'on-demand' && isNumbered(name)) {
        return new UnreadTask(file, done, () => this.source(walk, file) ?? VANISHED);
      }
      const source = this.source(walk, file);
      return source && (isNumbered(name) || source.labelled) ? { file, source, done } : [];
    });
  }

  /** The goals or steps in a folder: those with a number, or with their own file. */
  private folders(walk: Walk, parent: string, ownFile: string): (FileEntry & { folder: string })[] {
    return this.list(walk, parent).flatMap(({ name, isFolder }) => {
      if (!isFolder || name.startsWith('.')) return [];
      const folder = `${parent}/${name}`;
      const found = this.find(walk, folder, ownFile);
      const file = `${folder}/${found ?? ownFile}`;
      const source = found ? this.source(walk, file) : undefined;
      if (source) return { folder, file, source };
      if (!isNumbered(name) || !this.listings.has(folder)) return [];
      const message = 'This file is missing. Add it, with a title, or remove the folder.';
      walk.problems.push({ file, message, kind: 'missing-file' });
      return { folder, file, source: absentItemFile() };
    });
  }

  private find(walk: Walk, folder: string, wanted: string): string | undefined {
    const names = this.list(walk, folder).map(({ name }) => name);
    return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  }

  private list(walk: Walk, folder: string): readonly Listed[] {
    const listed =
      this.listings.get(folder) ??
      ifReadable(
        () => walk.files.list(folder),
        ({ file, reason }) => walk.problems.push({ file, message: reason }),
      );
    if (listed) this.listings.set(folder, listed);
    return listed ?? [];
  }

  private source(walk: Walk, file: string): ItemFile | undefined {
    let source = this.sources.get(file);
    if (source) return source;
    const bytes = ifReadable(
      () => walk.files.read(file),
      ({ reason }) => (source = absentItemFile({ line: 1, message: reason })),
    );
    if (bytes) source = parseBytes(bytes);
    if (source) this.sources.set(file, source);
    return source;
  }
}

class UnreadTask implements TaskEntry {
  private loaded: ItemFile | undefined;

  constructor(
    readonly file: string,
    readonly done: boolean,
    private readonly load: () => ItemFile,
  ) {}

  get source(): ItemFile {
    return (this.loaded ??= this.load());
  }
}

function isNumbered(name: string): boolean {
  return /^\d{1,9}(?:[-_. ]|$)/.test(name);
}

function parseBytes(bytes: Buffer): ItemFile {
  const text = decodeText(bytes);
  const flaw = text.includes('\0')
    ? { line: 1, message: 'This is not a text file. Save it as plain text, or delete it.' }
    : encodingFlaw(bytes);
  return flaw ? absentItemFile(flaw) : parseItemFile(text);
}
