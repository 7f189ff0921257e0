import { isDoneFile, parseName, taskKey } from './layout';
import type {
  Goal,
  ItemFile,
  LookElsewhere,
  Plan,
  PlanTree,
  Problem,
  ProblemKind,
  Progress,
  Step,
  Task,
} from './model';
import { findCycles, pointsAhead } from './needs/cycles';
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

/** Goals that were built for an earlier plan. The next one shares those whose entry and place are the same. */
export type BuiltGoals = WeakMap<GoalEntry, Goal>;

/** Turns the files found under `goals/` into a plan with its needs resolved. */
export function assemblePlan(
  entries: readonly GoalEntry[],
  found: readonly Problem[] = [],
  lookElsewhere: LookElsewhere = () => undefined,
  built: BuiltGoals = new WeakMap(),
): Plan {
  const inFiles = [...found];
  const tree = buildTree(entries, inFiles, built);
  const resolver = new Resolver(tree, lookElsewhere);
  let problems: Problem[] | undefined;
  const plan: Plan = {
    ...tree,
    needs: {
      get: (item) => resolver.resolve(item).needs,
      *[Symbol.iterator]() {
        for (const item of ownersIn(tree.goals)) yield [item, resolver.resolve(item).needs];
      },
    },
    needsElsewhere: { get: (item) => resolver.resolve(item).elsewhere },
    lookElsewhere,
    held: {
      get: (item) => (item.source.flaw ? { file: item.file, ...item.source.flaw } : resolver.unknown(item)[0]),
    },
    get problems() {
      return (problems ??= [...inFiles, ...findProblems(plan, resolver)]);
    },
  };
  return plan;
}

function ownersIn(goals: readonly Goal[]): (Step | Task)[] {
  return goals.flatMap(({ steps }) => steps.flatMap((step) => [step, ...step.tasks]));
}

/** Goals that have no problem and need nothing outside themselves, so that the next plan need not look at them again. */
const soundGoals = new WeakSet<Goal>();

function findProblems(plan: Plan, resolver: Resolver): Problem[] {
  const isSound = (item: Step | Task): boolean =>
    !item.source.flaw && resolver.unknown(item).length === 0 && !pointsAhead(plan, item) && resolver.isSettled(item);
  const goals = plan.goals.filter((goal) => {
    if (!resolver.goalsAreDistinct) return true;
    if (!soundGoals.has(goal) && !goal.source.flaw && ownersIn([goal]).every(isSound)) soundGoals.add(goal);
    return !soundGoals.has(goal);
  });
  const owners = ownersIn(goals);
  const cycles = owners.some((owner) => pointsAhead(plan, owner)) ? findCycles(plan) : [];
  return [
    ...[...goals, ...owners].flatMap(({ file, source }) => (source.flaw ? { file, ...source.flaw } : [])),
    ...owners.flatMap((item) => resolver.unknown(item)),
    ...cycles.map((cycle) => cycleProblem(plan, cycle)),
  ];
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

/** Builds goals for a plan to come, until the time is up. True once none is left to build. */
export function buildAhead(entries: readonly GoalEntry[], built: BuiltGoals, isTimeUp: () => boolean): boolean {
  return buildTree(entries, [], built, isTimeUp).goals.length === entries.length;
}

function buildTree(
  entries: readonly GoalEntry[],
  problems: Problem[],
  built: BuiltGoals,
  isTimeUp?: () => boolean,
): PlanTree {
  const tree = { goals: [] as Goal[], steps: [] as Step[], tasks: [] as Task[] };
  for (const name of numbered(entries, ({ folder }) => folder, undefined, problems)) {
    const [order, known] = [tree.tasks.length, built.get(name.entry)];
    const first = known?.steps.find(({ tasks }) => tasks.length > 0)?.tasks[0];
    const problemsBefore = problems.length;
    const isSame = known?.number === name.number && (first?.order ?? order) === order;
    const goal = isSame ? known : new PlanGoal(name, order, problems);
    // One with a problem is built each time, which reports it again.
    const isNew = !isSame && problems.length === problemsBefore;
    if (isNew) built.set(name.entry, goal);
    tree.goals.push(goal);
    for (const step of goal.steps) {
      tree.steps.push(step);
      for (const task of step.tasks) tree.tasks.push(task);
    }
    if (isNew && isTimeUp?.()) break;
  }
  return tree;
}

/** `x.md` beside `x.done.md` is one task, done. */
function withoutTwins(entries: readonly TaskEntry[], problems: Problem[]): readonly TaskEntry[] {
  const doneFiles = entries.filter(({ file }) => isDoneFile(file));
  if (doneFiles.length === 0 || doneFiles.length === entries.length) return entries;
  const done = new Set(doneFiles.map(({ file }) => taskKey(file)));
  return entries.filter(({ file }) => {
    if (isDoneFile(file) || !done.has(taskKey(file))) return true;
    const message = 'This task also has a .done.md file, so it counts as done. Delete the one you do not want.';
    problems.push({ file, line: 1, message, kind: 'twin' });
    return false;
  });
}

interface Name<Entry extends FileEntry> {
  readonly entry: Entry;
  readonly key: string;
  readonly slug: string;
  number: number;
}

/** What goals, steps and tasks have in common. An entry may read its file only when its source is asked for. */
class PlanItem {
  readonly id: string;
  readonly number: number;
  readonly key: string;
  readonly slugPath: string;
  readonly file: string;

  constructor(
    private readonly name: Name<FileEntry>,
    parent: Goal | Step | undefined,
  ) {
    this.id = idOf(name, parent);
    this.number = name.number;
    this.key = name.key;
    this.slugPath = parent ? `${parent.slugPath}/${name.slug}` : name.slug;
    this.file = name.entry.file;
  }

  get source(): ItemFile {
    return this.name.entry.source;
  }

  get title(): string {
    return this.source.title ?? titleFromSlug(this.name.slug);
  }
}

/** `order` is the position of the first task. */
class PlanGoal extends PlanItem implements Goal {
  readonly kind = 'goal';
  readonly steps: Step[] = [];
  readonly progress = { done: 0, total: 0 };

  constructor(name: Name<GoalEntry>, order: number, problems: Problem[]) {
    super(name, undefined);
    for (const stepName of numbered(name.entry.steps, ({ folder }) => folder, this, problems)) {
      const step = new PlanStep(stepName, this, order + this.progress.total, problems);
      this.steps.push(step);
      this.progress.done += step.progress.done;
      this.progress.total += step.progress.total;
    }
  }
}

class PlanStep extends PlanItem implements Step {
  readonly kind = 'step';
  readonly tasks: readonly Task[];
  readonly progress: Progress;

  constructor(
    name: Name<StepEntry>,
    readonly goal: Goal,
    order: number,
    problems: Problem[],
  ) {
    super(name, goal);
    const names = numbered(withoutTwins(name.entry.tasks, problems), ({ file }) => taskKey(file), this, problems);
    this.tasks = names.map((taskName, at) => new PlanTask(taskName, this, order + at));
    this.progress = { done: this.tasks.filter(({ done }) => done).length, total: names.length };
  }
}

class PlanTask extends PlanItem implements Task {
  readonly kind = 'task';
  readonly done: boolean;

  constructor(
    name: Name<TaskEntry>,
    readonly step: Step,
    readonly order: number,
  ) {
    super(name, step);
    this.done = name.entry.done;
  }
}

function idOf({ number }: Name<FileEntry>, parent: Goal | Step | undefined): string {
  return parent ? `${parent.id}.${number}` : String(number);
}

/** Above any number that a name can have, so that one without sorts last. */
const NO_NUMBER = 1e9;

/** Puts siblings in order and names them. One without a number is given the next free one. */
function numbered<Entry extends FileEntry>(
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string,
  parent: Goal | Step | undefined,
  problems: Problem[],
): Name<Entry>[] {
  const names = entries
    .map((entry): Name<Entry> => {
      const key = keyOf(entry);
      const { number = NO_NUMBER, slug } = parseName(key.slice(key.lastIndexOf('/') + 1));
      return { entry, key, slug, number };
    })
    .sort((a, b) => a.number - b.number || (a.key < b.key ? -1 : 1));

  names.forEach((name, at) => {
    const previous = at > 0 ? names[at - 1] : undefined;
    const report = (kind: ProblemKind, message: string): void => {
      problems.push({ file: name.entry.file, line: name.entry.source.titleLine, message, kind });
    };
    if (name.number === NO_NUMBER) {
      name.number = (previous?.number ?? 0) + 1;
      const id = idOf(name, parent);
      report('no-number', `The name "${name.slug}" has no number, so it is shown last, as ${id}. Start it with one.`);
    } else if (name.number === previous?.number) {
      const same = `This has the same number (${idOf(name, parent)}) as ${previous.entry.file}.`;
      report('duplicate-number', `${same} Give one of them another number.`);
    }
  });
  return names;
}

function titleFromSlug(slug: string): string {
  const words = slug.replace(/[-_]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
