import { isDoneFile, parseName, taskKey } from './layout';
import type { Goal, ItemFile, LookElsewhere, Plan, PlanTree, Problem, Step, Task } from './model';
import { findCycles } from './needs/cycles';
import { Resolver } from './needs/resolve';

export interface FileEntry {
  readonly file: string;
  readonly source: ItemFile;
}

export interface TaskEntry extends FileEntry {
  readonly done: boolean;
}

export interface StepEntry extends FileEntry {
  readonly folder: string;
  readonly tasks: readonly TaskEntry[];
}

export interface GoalEntry extends FileEntry {
  readonly folder: string;
  readonly steps: readonly StepEntry[];
}

/** Turns the files found under `goals/` into a plan with its needs resolved. */
export function assemblePlan(
  entries: readonly GoalEntry[],
  found: readonly Problem[] = [],
  lookElsewhere: LookElsewhere = () => undefined,
): Plan {
  const inFiles = [...found];
  const tree = buildTree(entries, inFiles);
  const resolver = new Resolver(tree, lookElsewhere);
  const owners = (): (Step | Task)[] => tree.steps.flatMap((step) => [step, ...step.tasks]);
  let problems: Problem[] | undefined;
  const plan: Plan = {
    ...tree,
    needs: {
      get: (item) => resolver.resolve(item).needs,
      *[Symbol.iterator]() {
        for (const item of owners()) yield [item, resolver.resolve(item).needs];
      },
    },
    needsElsewhere: { get: (item) => resolver.resolve(item).elsewhere },
    lookElsewhere,
    held: {
      get: (item) => (item.source.flaw ? { file: item.file, ...item.source.flaw } : resolver.resolve(item).unknown[0]),
    },
    get problems() {
      return (problems ??= [
        ...inFiles,
        ...[...tree.goals, ...owners()].flatMap(({ file, source }) => (source.flaw ? { file, ...source.flaw } : [])),
        ...owners().flatMap((item) => resolver.resolve(item).unknown),
        ...findCycles(plan).map((cycle) => cycleProblem(plan, cycle)),
      ]);
    },
  };
  return plan;
}

function cycleProblem(plan: Plan, cycle: readonly [Task, ...Task[]]): Problem {
  const [first] = cycle;
  const owner = plan.needs.get(first).length > 0 ? first : first.step;
  const names = cycle.slice(0, 6).map((task) => `${task.id} "${task.title}"`);
  const message =
    cycle.length === 1
      ? `Task ${names.join('')} needs itself, so it can never start. Remove that need.`
      : `These tasks need each other, so none can start: ${names.join(', ')}. Remove one of the needs.`;
  return { file: owner.file, line: owner.source.needsLine, message, kind: 'circular-need' };
}

function buildTree(entries: readonly GoalEntry[], problems: Problem[]): PlanTree {
  const tree = { goals: [] as Goal[], steps: [] as Step[], tasks: [] as Task[] };
  for (const names of numbered(entries, ({ folder }) => folder, undefined, problems)) {
    const progress = { done: 0, total: 0 };
    const goal = Object.assign(names, { kind: 'goal' as const, steps: [] as Step[], progress });
    tree.goals.push(goal);
    for (const stepNames of numbered(names.entry.steps, ({ folder }) => folder, goal, problems)) {
      const step = buildStep(stepNames, goal, tree.tasks, problems);
      goal.steps.push(step);
      tree.steps.push(step);
      progress.done += step.progress.done;
      progress.total += step.progress.total;
    }
  }
  return tree;
}

function buildStep(names: Names<StepEntry>, goal: Goal, allTasks: Task[], problems: Problem[]): Step {
  const files = withoutTwins(names.entry.tasks, problems);
  const progress = { done: files.filter(({ done }) => done).length, total: files.length };
  const step = Object.assign(names, { kind: 'step' as const, goal, tasks: [] as Task[], progress });
  for (const taskNames of numbered(files, ({ file }) => taskKey(file), step, problems)) {
    const task = Object.assign(taskNames, {
      kind: 'task' as const,
      step,
      done: taskNames.entry.done,
      order: allTasks.length,
    });
    step.tasks.push(task);
    allTasks.push(task);
  }
  return step;
}

/** `x.md` beside `x.done.md` is one task, done. */
function withoutTwins(entries: readonly TaskEntry[], problems: Problem[]): readonly TaskEntry[] {
  const done = new Set(entries.filter(({ file }) => isDoneFile(file)).map(({ file }) => taskKey(file)));
  return entries.filter(({ file }) => {
    if (isDoneFile(file) || !done.has(taskKey(file))) return true;
    const message = 'This task also has a .done.md file, so it counts as done. Delete the one you do not want.';
    problems.push({ file, line: 1, message, kind: 'twin' });
    return false;
  });
}

/** What goals, steps and tasks have in common. An entry may read its file only when its source is asked for. */
class Names<Entry extends FileEntry> {
  readonly id: string;
  readonly slugPath: string;
  readonly file: string;

  constructor(
    readonly entry: Entry,
    readonly key: string,
    readonly number: number,
    private readonly slug: string,
    parent: Goal | Step | undefined,
  ) {
    this.id = parent ? `${parent.id}.${number}` : String(number);
    this.slugPath = parent ? `${parent.slugPath}/${slug}` : slug;
    this.file = entry.file;
  }

  get source(): ItemFile {
    return this.entry.source;
  }

  get title(): string {
    return this.source.title ?? titleFromSlug(this.slug);
  }
}

/** Puts siblings in order and names them. One without a number is given the next free one. */
function numbered<Entry extends FileEntry>(
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string,
  parent: Goal | Step | undefined,
  problems: Problem[],
): Names<Entry>[] {
  const sorted = entries
    .map((entry) => {
      const key = keyOf(entry);
      const { number, slug } = parseName(key.slice(key.lastIndexOf('/') + 1));
      return { entry, key, given: number, slug };
    })
    .sort((a, b) => (a.given ?? 1e10) - (b.given ?? 1e10) || (a.key < b.key ? -1 : 1));

  let previous: Names<Entry> | undefined;
  return sorted.map(({ entry, key, given, slug }) => {
    const names = new Names(entry, key, given ?? (previous?.number ?? 0) + 1, slug, parent);
    const message =
      given === undefined
        ? `The name "${slug}" has no number, so it is shown last, as ${names.id}. Start it with one.`
        : previous?.number === given &&
          `This has the same number (${names.id}) as ${previous.file}. Give one of them another number.`;
    const kind = given === undefined ? 'no-number' : 'duplicate-number';
    if (message) problems.push({ file: entry.file, line: entry.source.titleLine, message, kind });
    return (previous = names);
  });
}

function titleFromSlug(slug: string): string {
  const words = slug.replace(/[-_]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
