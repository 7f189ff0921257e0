/** Works out what a list of edits does to a plan and its files, without touching any. */
import { assemblePlan, type GoalEntry } from '../assemble';
import { relist, type Succession } from '../books/lists';
import { DirectorError } from '../error';
import { childrenOf, type Item, type Plan } from '../model';
import { findCycles } from '../needs/cycles';
import { listed, nameOf } from '../words';
import { arrange, subject } from './arrange';
import { summaryIn } from './fields';
import { assertNeedsKept, keepNeeds, type Reading } from './keep-needs';
import { assignPlaces, entriesOf, type PlaceOf } from './places';
import type { PlanEdit } from './schema';
import { everythingIn, isGone, Sketch, type Original, type Part } from './sketch';
import { wantedNeeds } from './wanted-needs';

/** What an edit was about. `before` is missing for what is new, and `after` for what is gone. */
export interface Subject {
  readonly before: Item | undefined;
  readonly after: Item | undefined;
}

export interface Rewrite extends Succession {
  readonly entries: readonly GoalEntry[];
  /** The text of each item's file that is new or changed, by its path afterwards. */
  readonly texts: ReadonlyMap<string, string>;
  /** One for each edit. */
  readonly subjects: readonly Subject[];
}

export function rewritePlan(original: Original, edits: readonly PlanEdit[]): Rewrite {
  const sketch = new Sketch(original);
  const arranged = edits.map((edit) => [edit, arrange(sketch, edit)] as const);
  const wanted = wantedNeeds(sketch, arranged);
  const placeOf = assignPlaces(sketch);
  const parts = everythingIn(sketch.goals);

  const first = read(sketch, placeOf);
  const expected = keepNeeds(sketch, wanted, first);
  updateLists(sketch, parts, first);

  const final = read(sketch, placeOf);
  const succession = successionOf(sketch, parts, final);
  const texts = changedTexts(sketch, final);
  assertNeedsKept(expected, final);
  assertNoNewCycle(succession);
  const subjects = arranged.map(([, part]) => ({
    before: part.was,
    after: isGone(part) ? undefined : final.itemOf(part),
  }));
  return { ...succession, entries: final.entries, texts, subjects };
}

/** The plan as it is, in the form that `assemblePlan` takes. */
export function entriesOfPlan(original: Original): GoalEntry[] {
  const sketch = new Sketch(original);
  return entriesOf(sketch, assignPlaces(sketch));
}

function read(sketch: Sketch, placeOf: PlaceOf): Reading & { entries: GoalEntry[] } {
  const entries = entriesOf(sketch, placeOf);
  const plan = assemblePlan(entries);
  const items = new Map([...plan.goals, ...plan.steps, ...plan.tasks].map((item) => [item.key, item]));
  const itemOf = (part: Part): Item => {
    const item = items.get(placeOf(part).key);
    if (!item) throw new Error(`"${part.title}" was lost from the plan.`);
    return item;
  };
  return { entries, plan, itemOf };
}

function successionOf(sketch: Sketch, parts: readonly Part[], { plan, itemOf }: Reading): Succession {
  const becomes = new Map(parts.flatMap((part) => (part.was ? [[part.was, itemOf(part)] as const] : [])));
  return { before: sketch.original.plan, after: plan, becomes };
}

/** The Steps of each GOAL.md and the Tasks of each STEP.md, where they are no longer what they were. */
function updateLists(sketch: Sketch, parts: readonly Part[], reading: Reading): void {
  const succession = successionOf(sketch, parts, reading);
  for (const part of parts.filter(({ kind, was }) => kind !== 'task' && !was?.source.flaw)) {
    const [before, after] = [part.was ? childrenOf(part.was) : [], childrenOf(reading.itemOf(part))];
    const isSame = (old: Item, at: number): boolean =>
      succession.becomes.get(old) === after[at] && old.id === after[at]?.id && old.title === after[at].title;
    if (before.length === after.length && before.every(isSame)) continue;
    const kind = part.kind === 'goal' ? 'step' : 'task';
    const children = new Map(part.children.map((child) => [reading.itemOf(child), child]));
    relist(sketch.page(part), { kind, before, after }, succession, (item) => {
      const child = children.get(item);
      return summaryIn(kind, (child && sketch.pages.get(child)?.text) ?? '');
    });
  }
}

function changedTexts(sketch: Sketch, { itemOf }: Reading): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [part, { text }] of sketch.pages) {
    if (isGone(part)) continue;
    const { file, source } = itemOf(part);
    if (source.flaw) throw new DirectorError(`${subject(part)} could not be read back. ${source.flaw.message}`);
    if (!part.was || text !== sketch.original.read(part.was.file)) texts.set(file, text);
  }
  return texts;
}

/** A cycle that was there already must not stand in the way of other edits, or of mending it. */
function assertNoNewCycle({ before, after, becomes }: Succession): void {
  const known = cyclesOf(before).map((cycle) => new Set(cycle.map((task) => becomes.get(task))));
  const cycle = cyclesOf(after).find((tasks) => !known.some((old) => tasks.every((task) => old.has(task))));
  if (!cycle) return;
  const names = listed(cycle.map(nameOf), 6);
  throw new DirectorError(
    `${names} would wait for ${cycle.length > 1 ? 'each other' : 'itself'}, and could never start. Remove one of the needs between them.`,
  );
}

function cyclesOf(plan: Plan): Item[][] {
  // Every cycle is reported as a problem, so most plans need no second search.
  return plan.problems.length > 0 ? findCycles(plan) : [];
}
