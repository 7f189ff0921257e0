/** The sketch as a reader of its files would find it. */
import { assemblePlan, buildAhead, type BuiltGoals, type FileEntry, type GoalEntry } from '../assemble';
import { parseItemFile } from '../item-file';
import type { Goal, Item, Plan } from '../model';
import type { Work } from '../work';
import type { PlaceOf } from './places';
import type { Part, Sketch } from './sketch';

const GOALS_AT_A_TIME = 40;

export interface Reading {
  readonly entries: readonly GoalEntry[];
  readonly plan: Plan;
  readonly itemOf: (part: Part) => Item;
}

/** It shares the goals that are as in `earlier`, which spares working out their needs again. */
export function* readSketch(sketch: Sketch, placeOf: PlaceOf, earlier: Plan): Work<Reading> {
  const entries: GoalEntry[] = [];
  const built: BuiltGoals = new WeakMap();
  const known = new Map(earlier.goals.map((goal) => [goal.key, goal]));
  for (const part of sketch.goals) {
    const entry = entryOf(sketch, placeOf, part);
    const goal = known.get(entry.folder);
    if (goal && isUnchanged(goal, entry)) built.set(entry, goal);
    entries.push(entry);
    yield;
  }
  let count = 0;
  while (!buildAhead(entries, built, () => ++count % GOALS_AT_A_TIME === 0)) yield;
  const plan = assemblePlan(entries, [], undefined, built);
  yield;
  const items = new Map<string, Item>();
  for (const kind of [plan.goals, plan.steps, plan.tasks]) for (const item of kind) items.set(item.key, item);
  const itemOf = (part: Part): Item => {
    const item = items.get(placeOf(part).key);
    if (!item) throw new Error(`"${part.title}" was lost from the plan.`);
    return item;
  };
  return { entries, plan, itemOf };
}

export function entryOf(sketch: Sketch, placeOf: PlaceOf, goal: Part): GoalEntry {
  const sourceOf = (part: Part): FileEntry['source'] =>
    part.was && !sketch.pages.has(part) ? part.was.source : parseItemFile(sketch.page(part).text);
  return {
    file: placeOf(goal).file,
    source: sourceOf(goal),
    folder: placeOf(goal).key,
    steps: goal.children.map((step) => ({
      file: placeOf(step).file,
      source: sourceOf(step),
      folder: placeOf(step).key,
      tasks: step.children.map((task) => ({ file: placeOf(task).file, source: sourceOf(task), done: task.done })),
    })),
  };
}

function isUnchanged(goal: Goal, entry: GoalEntry): boolean {
  const areSame = (items: readonly Item[], entries: readonly FileEntry[] = []): boolean =>
    items.length === entries.length &&
    items.every(({ file, source }, at) => file === entries[at]?.file && source === entries[at].source);
  return (
    areSame([goal], [entry]) &&
    areSame(goal.steps, entry.steps) &&
    goal.steps.every(({ tasks }, at) => areSame(tasks, entry.steps[at]?.tasks))
  );
}
