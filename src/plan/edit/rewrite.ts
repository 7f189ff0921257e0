/** Works out what a list of edits does to a plan and its files, without touching any. */
import type { GoalEntry } from '../assemble';
import { relist, type Succession } from '../books/lists';
import { DirectorError } from '../error';
import { childrenOf, type Item } from '../model';
import { findCycles } from '../needs/cycles';
import { listed, nameOf } from '../words';
import { atOnce, type Work } from '../work';
import { arrange, subject } from './arrange';
import { summaryIn } from './fields';
import { assertNeedsKept, keepNeeds } from './keep-needs';
import { assignPlaces } from './places';
import { entryOf, readSketch, type Reading } from './reading';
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
  return atOnce(rewritingPlan(original, edits));
}

export function* rewritingPlan(original: Original, edits: readonly PlanEdit[]): Work<Rewrite> {
  const sketch = yield* Sketch.of(original);
  const arranged: [PlanEdit, Part][] = [];
  for (const edit of edits) {
    arranged.push([edit, arrange(sketch, edit)]);
    yield;
  }
  const wanted = yield* wantedNeeds(sketch, arranged);
  const placeOf = yield* assignPlaces(sketch);
  const parts = everythingIn(sketch.goals);

  const first = yield* readSketch(sketch, placeOf, original.plan);
  const expected = yield* keepNeeds(sketch, wanted, first);
  yield* updateLists(sketch, parts, first);

  const final = yield* readSketch(sketch, placeOf, first.plan);
  const succession = yield* successionOf(sketch, parts, final);
  const texts = yield* changedTexts(sketch, final);
  yield* assertNeedsKept(expected, final);
  yield* assertNoNewCycle(succession);
  const subjects = arranged.map(([, part]) => ({
    before: part.was,
    after: isGone(part) ? undefined : final.itemOf(part),
  }));
  return { ...succession, entries: final.entries, texts, subjects };
}

/** The plan as it is, in the form that `assemblePlan` takes. */
export function entriesOfPlan(original: Original): GoalEntry[] {
  const sketch = atOnce(Sketch.of(original));
  const placeOf = atOnce(assignPlaces(sketch));
  return sketch.goals.map((goal) => entryOf(sketch, placeOf, goal));
}

function* successionOf(sketch: Sketch, parts: readonly Part[], { plan, itemOf }: Reading): Work<Succession> {
  const becomes = new Map<Item, Item>();
  for (const part of parts) {
    if (part.was) becomes.set(part.was, itemOf(part));
    yield;
  }
  return { before: sketch.original.plan, after: plan, becomes };
}

/** The Steps of each GOAL.md and the Tasks of each STEP.md, where they are no longer what they were. */
function* updateLists(sketch: Sketch, parts: readonly Part[], reading: Reading): Work {
  const succession = yield* successionOf(sketch, parts, reading);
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
    yield;
  }
}

function* changedTexts(sketch: Sketch, { itemOf }: Reading): Work<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [part, { text }] of sketch.pages) {
    if (isGone(part)) continue;
    const { file, source } = itemOf(part);
    if (source.flaw) throw new DirectorError(`${subject(part)} could not be read back. ${source.flaw.message}`);
    if (!part.was || text !== sketch.original.read(part.was.file)) texts.set(file, text);
    yield;
  }
  return texts;
}

/** A cycle that was there already must not stand in the way of other edits, or of mending it. */
function* assertNoNewCycle({ before, after, becomes }: Succession): Work {
  const cycles = findCycles(after);
  if (cycles.length === 0) return;
  yield;
  const known = findCycles(before).map((cycle) => new Set(cycle.map((task) => becomes.get(task))));
  const cycle = cycles.find((tasks) => !known.some((old) => tasks.every((task) => old.has(task))));
  if (!cycle) return;
  const names = listed(cycle.map(nameOf), 6);
  throw new DirectorError(
    `${names} would wait for ${cycle.length > 1 ? 'each other' : 'itself'}, and could never start. Remove one of the needs between them.`,
  );
}
