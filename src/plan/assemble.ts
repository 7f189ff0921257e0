import { isDoneFile, parseName, taskKey } from './layout';
import type { Goal, Item, ItemFile, Plan, PlanTree, Problem, Step, Task } from './model';
import { findCycles } from './needs/cycles';
import { resolveNeeds } from './needs/resolve';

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
export function assemblePlan(entries: readonly GoalEntry[], found: readonly Problem[] = []): Plan {
  const problems = [...found];
  const tree = buildTree(entries, problems);
  const { needs, held, pointsForward } = resolveNeeds(tree, problems);
  const plan = { ...tree, needs, held, problems };
  for (const cycle of pointsForward ? findCycles(plan) : []) problems.push(cycleProblem(plan, cycle));
  return plan;
}

function cycleProblem(plan: Plan, cycle: readonly [Task, ...Task[]]): Problem {
  const [first] = cycle;
  const owner = plan.needs.get(first)?.length ? first : first.step;
  const names = cycle.slice(0, 6).map((task) => `${task.id} "${task.title}"`);
  const message =
    cycle.length === 1
      ? `Task ${names.join('')} needs itself, so it can never start. Remove that need.`
      : `These tasks need each other, so none can start: ${names.join(', ')}. Remove one of the needs.`;
  return { file: owner.file, line: owner.source.needsLine, message };
}

function buildTree(entries: readonly GoalEntry[], problems: Problem[]): PlanTree {
  const tree = { goals: [] as Goal[], steps: [] as Step[], tasks: [] as Task[] };
  for (const [goalEntry, goalNames] of numbered(entries, ({ folder }) => folder, undefined, problems)) {
    const goal = { kind: 'goal' as const, ...goalNames, steps: [] as Step[], progress: { done: 0, total: 0 } };
    tree.goals.push(goal);
    for (const [stepEntry, stepNames] of numbered(goalEntry.steps, ({ folder }) => folder, goal, problems)) {
      const step = { kind: 'step' as const, ...stepNames, goal, tasks: [] as Task[], progress: { done: 0, total: 0 } };
      goal.steps.push(step);
      tree.steps.push(step);
      const files = withoutTwins(stepEntry.tasks, problems);
      for (const [{ done }, names] of numbered(files, (entry) => taskKey(entry.file), step, problems)) {
        const task: Task = { kind: 'task', ...names, step, done, order: tree.tasks.length };
        step.tasks.push(task);
        tree.tasks.push(task);
        for (const { progress } of [step, goal]) {
          progress.total++;
          if (task.done) progress.done++;
        }
      }
    }
  }
  return tree;
}

/** `x.md` beside `x.done.md` is one task, done. */
function withoutTwins(entries: readonly TaskEntry[], problems: Problem[]): readonly TaskEntry[] {
  const done = new Set(entries.filter(({ file }) => isDoneFile(file)).map(({ file }) => taskKey(file)));
  return entries.filter(({ file }) => {
    if (isDoneFile(file) || !done.has(taskKey(file))) return true;
    const message = 'This task also has a .done.md file, so it counts as done. Delete the one you do not want.';
    problems.push({ file, line: 1, message });
    return false;
  });
}

type Names = Pick<Item, 'id' | 'number' | 'key' | 'slugPath' | 'title' | 'file' | 'source'>;

/** Puts siblings in order and names them. One without a number is given the next free one. */
function numbered<Entry extends FileEntry>(
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string,
  parent: Goal | Step | undefined,
  problems: Problem[],
): [Entry, Names][] {
  const sorted = entries
    .map((entry) => {
      const key = keyOf(entry);
      const { number, slug } = parseName(key.slice(key.lastIndexOf('/') + 1));
      return { entry, key, given: number, slug };
    })
    .sort((a, b) => (a.given ?? 1e10) - (b.given ?? 1e10) || (a.key < b.key ? -1 : 1));

  let previous: Names | undefined;
  return sorted.map(({ entry, key, given, slug }) => {
    const { file, source } = entry;
    const number = given ?? (previous?.number ?? 0) + 1;
    const id = parent ? `${parent.id}.${number}` : String(number);
    if (source.flaw) problems.push({ file, ...source.flaw });
    if (given === undefined) {
      const message = `The name "${slug}" has no number, so it is shown last, as ${id}. Start it with one.`;
      problems.push({ file, line: source.titleLine, message });
    } else if (previous?.number === number) {
      const message = `This has the same number (${id}) as ${previous.file}. Give one of them another number.`;
      problems.push({ file, line: source.titleLine, message });
    }
    const slugPath = parent ? `${parent.slugPath}/${slug}` : slug;
    previous = { id, number, key, slugPath, title: source.title ?? titleFromSlug(slug), file, source };
    return [entry, previous];
  });
}

function titleFromSlug(slug: string): string {
  const words = slug.replace(/[-_]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
