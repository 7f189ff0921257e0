import {
  assemblePlan,
  buildAhead,
  type BuiltGoals,
  type FileEntry,
  type GoalEntry,
  type StepEntry,
  type TaskEntry,
} from '../plan/assemble';
import { DirectorError } from '../plan/error';
import { absentItemFile, parseItemFile } from '../plan/item-file';
import { GOALS_FOLDER, isDoneFile, isWithin, taskKey } from '../plan/layout';
import type { ItemFile, LookElsewhere, Plan, Problem } from '../plan/model';
import { ifReadable, UnreadableFile, type Files, type Listed } from './disk';
import { decodeText, encodingFlaw } from './encoding';
import type { Slices } from './slices';

const MAX_TASKS = 50_000;
/** Without these, a file is plain UTF-8 with `\n` line ends. */
const NEEDS_DECODING = /[\0\r\uFEFF\uFFFD]/;
const VANISHED = absentItemFile({ line: 1, message: 'This file is gone, or is a link to nothing.' });

type FolderEntry = FileEntry & { readonly folder: string };

interface KnownGoal {
  readonly entry: GoalEntry;
  readonly tasks: number;
}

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
  /** By the listing of the goal's folder, which is forgotten when anything below it changes. */
  private readonly goals = new WeakMap<readonly Listed[], KnownGoal>();
  private readonly built: BuiltGoals = new WeakMap();

  /** Reading task files on demand suits one quick question, not a plan that is kept while files change. */
  constructor(private readonly reading: 'at-once' | 'on-demand' = 'at-once') {}

  /** `unearned` holds the keys of tasks that are not done, whatever their files are called. */
  read(files: Files, unearned: ReadonlySet<string>, lookElsewhere?: LookElsewhere): Plan {
    const walk: Walk = { files, unearned, problems: [], tasks: 0 };
    const goals = [...this.folders(walk, GOALS_FOLDER, 'GOAL.md')].map((goal) => this.goal(walk, goal));
    return assemblePlan(goals, walk.problems, lookElsewhere, this.built);
  }

  /** Reads for the next `read`, until the time is up. True once all is read. Each call goes on where the last stopped. */
  readAhead(files: Files, isTimeUp: () => boolean): boolean {
    const walk = (): Walk => ({ files, unearned: new Set(), problems: [], tasks: 0 });
    const [whole, entries] = [walk(), [] as GoalEntry[]];
    const filesKnown = this.sources.size;
    const mustStop = (): boolean => this.sources.size > filesKnown && isTimeUp();
    for (const goal of this.folders(whole, GOALS_FOLDER, 'GOAL.md')) {
      for (const step of this.known(goal.folder) ? [] : this.folders(walk(), goal.folder, 'STEP.md')) {
        this.step(walk(), step);
        if (mustStop()) return false;
      }
      entries.push(this.goal(whole, goal));
    }
    // A goal with a problem is a new entry each time, so building it would never be done with.
    return whole.problems.length > 0 || buildAhead(entries, this.built, isTimeUp);
  }

  /** Reads all for the next `read`, letting other work have its turns. */
  async readInSlices(files: Files, slices: Slices): Promise<void> {
    while (!this.readAhead(files, slices.isTimeUp)) await slices.pause();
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

  private goal(walk: Walk, { folder, file, source }: FolderEntry): GoalEntry {
    const isAsNamed = ![...walk.unearned].some((key) => isWithin(folder, key));
    const known = isAsNamed ? this.known(folder) : undefined;
    if (known) {
      count(walk, known.tasks);
      return known.entry;
    }
    const {
      tasks,
      problems: { length: problems },
    } = walk;
    const steps = [...this.folders(walk, folder, 'STEP.md')].map((step) => this.step(walk, step));
    const entry = { folder, file, source, steps };
    const listing = this.listings.get(folder);
    if (listing && isAsNamed && walk.problems.length === problems) {
      this.goals.set(listing, { entry, tasks: walk.tasks - tasks });
    }
    return entry;
  }

  private known(goalFolder: string): KnownGoal | undefined {
    const listing = this.listings.get(goalFolder);
    return listing && this.goals.get(listing);
  }

  private step(walk: Walk, { folder, file, source }: FolderEntry): StepEntry {
    const name = this.find(walk, folder, 'tasks');
    return { folder, file, source, tasks: name ? this.tasks(walk, `${folder}/${name}`) : [] };
  }

  private tasks(walk: Walk, folder: string): TaskEntry[] {
    const listed = this.list(walk, folder).filter(({ name, isFolder }) => !isFolder && /^[^.].*\.md$/is.test(name));
    count(walk, listed.length);
    return listed
      .map(({ name }): TaskEntry | undefined => {
        const file = `${folder}/${name}`;
        const done = isDoneFile(name) && !(walk.unearned.size > 0 && walk.unearned.has(taskKey(file)));
        if (this.reading === 'on-demand' && isNumbered(name)) {
          return new UnreadTask(file, done, () => readSource(walk.files, file) ?? VANISHED);
        }
        const source = this.source(walk, file);
        return source && (isNumbered(name) || source.labelled) ? { file, source, done } : undefined;
      })
      .filter((entry) => entry !== undefined);
  }

  /** The goals or steps in a folder: those with a number, or with their own file. */
  private *folders(walk: Walk, parent: string, ownFile: string): Generator<FolderEntry> {
    for (const { name, isFolder } of this.list(walk, parent)) {
      if (!isFolder || name.startsWith('.')) continue;
      const folder = `${parent}/${name}`;
      const found = this.find(walk, folder, ownFile);
      const file = `${folder}/${found ?? ownFile}`;
      const source = found ? this.source(walk, file) : undefined;
      if (!source && (!isNumbered(name) || !this.listings.has(folder))) continue;
      const message = 'This file is missing. Add it, with a title, or remove the folder.';
      if (!source) walk.problems.push({ file, message, kind: 'missing-file' });
      yield { folder, file, source: source ?? absentItemFile() };
    }
  }

  private find(walk: Walk, folder: string, wanted: string): string | undefined {
    const listed = this.list(walk, folder);
    if (listed.some(({ name }) => name === wanted)) return wanted;
    return listed.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())?.name;
  }

  private list(walk: Walk, folder: string): readonly Listed[] {
    const known = this.listings.get(folder);
    if (known) return known;
    const listed = ifReadable(
      () => walk.files.list(folder),
      ({ file, reason }) => walk.problems.push({ file, message: reason }),
    );
    if (listed) this.listings.set(folder, listed);
    return listed ?? [];
  }

  private source(walk: Walk, file: string): ItemFile | undefined {
    let source = this.sources.get(file);
    if (!source && (source = readSource(walk.files, file))) this.sources.set(file, source);
    return source;
  }
}

function count(walk: Walk, tasks: number): void {
  walk.tasks += tasks;
  if (walk.tasks <= MAX_TASKS) return;
  throw new DirectorError('This gameplan is over the limit of 50,000 tasks. Split it into several projects.');
}

function readSource(files: Files, file: string): ItemFile | undefined {
  try {
    const bytes = files.read(file);
    return bytes && parseBytes(bytes);
  } catch (error) {
    if (error instanceof UnreadableFile) return absentItemFile({ line: 1, message: error.reason });
    throw error;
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
  const plain = bytes.toString();
  if (!NEEDS_DECODING.test(plain)) return parseItemFile(plain);
  const text = decodeText(bytes);
  const flaw = text.includes('\0')
    ? { line: 1, message: 'This is not a text file. Save it as plain text, or delete it.' }
    : encodingFlaw(bytes);
  return flaw ? absentItemFile(flaw) : parseItemFile(text);
}
