/** Makes the files say what each step and task is to need, by pinning and by rewording, and only where they do not. */
import { DirectorError } from '../error';
import type { Item, Plan, Step, Task } from '../model';
import { isElsewhere } from '../needs/elsewhere';
import { Locator } from '../needs/locate';
import { replaceMentions } from '../needs/prose';
import { pinsOf, recordedPins } from '../needs/resolve';
import { listed, nameOf } from '../words';
import type { Work } from '../work';
import { subject } from './arrange';
import { NEEDS_FIRST, setSection } from './fields';
import type { Reading } from './reading';
import { setSetting } from './settings';
import { isGone, type Part, type Sketch } from './sketch';
import { statedBy, type Wanted } from './wanted-needs';

interface Context extends Reading {
  readonly sketch: Sketch;
  readonly before: Locator;
  readonly after: Locator;
}

/** Gives what each part's needs must now be read as. */
export function* keepNeeds(
  sketch: Sketch,
  all: ReadonlyMap<Part, Wanted>,
  reading: Reading,
): Work<Map<Part, string[]>> {
  const context = { ...reading, sketch, before: new Locator(sketch.original.plan), after: new Locator(reading.plan) };
  const expected = new Map<Part, string[]>();
  const records = new Map<Part | undefined, Map<string, string[]>>();
  for (const [part, wanted] of all) {
    yield;
    const item = reading.itemOf(part) as Step | Task;
    const { targets, pins, isTrue } = compare(context, part, wanted);
    expected.set(
      part,
      targets.map(({ key }) => key),
    );
    if (part.kind === 'step') records.set(part, new Map());
    const isRecorded = part.was?.kind === 'task' && recordedPins(part.was) !== undefined;
    if (sketch.isFrozen(part)) {
      // Not a byte of its own file may change, so its step remembers for it.
      if (!isTrue || isRecorded) records.get(part.parent)?.set(item.slugPath.split('/').at(-1) ?? '', pins);
      continue;
    }
    const prose = wanted.hasNewProse
      ? undefined
      : isRecorded
        ? needsWords(part, targets)
        : reworded(context, part, targets);
    if (prose !== undefined) setSection(sketch.page(part), part.kind, NEEDS_FIRST, prose.split('\n'));
    const mustPin = !isTrue || wanted.how !== 'kept' || prose !== undefined;
    if (mustPin && !isSame(item.source.settings.needs, pins)) setSetting(sketch.page(part), 'needs', pins);
  }
  for (const [step, record] of records) {
    const written = Object.entries(step?.was?.source.settings.taskNeeds ?? {});
    const isKept = written.length === record.size && written.every(([slug, pins]) => isSame(record.get(slug), pins));
    if (step && !isKept) setSetting(sketch.page(step), 'task_needs', record.size > 0 ? record : undefined);
  }
  return expected;
}

/** The last word: a slug that two siblings share, say, cannot be pinned. */
export function* assertNeedsKept(expected: ReadonlyMap<Part, readonly string[]>, { plan, itemOf }: Reading): Work {
  for (const [part, keys] of expected) {
    yield;
    const found = targetsOf(plan, itemOf(part)).map(({ key }) => key);
    if (isSame(found, keys)) continue;
    const odd = [...found, ...keys].find((key) => !found.includes(key) || !keys.includes(key)) ?? '';
    throw new DirectorError(
      `${subject(part)} would no longer need the same things, as ${odd} cannot be told from its neighbours by name. ` +
        'Give that file or folder a name of its own, then try again.',
    );
  }
}

function compare(context: Context, part: Part, wanted: Wanted): { targets: Item[]; pins: string[]; isTrue: boolean } {
  const { plan, itemOf, before, after } = context;
  const item = itemOf(part) as Step | Task;
  const read = targetsOf(plan, item);
  const dangling = (owner: Item | undefined, locator: Locator): string[] =>
    (owner && owner.kind !== 'goal' ? (pinsOf(owner, locator) ?? []) : []).filter((pin) => !locator.pinned(pin).length);
  // A pin that already pointed at nothing is the user's to mend, unless this edit adds what it names.
  const unknown = dangling(part.was, before).filter((pin) => wanted.how !== 'replaced' || isElsewhere(pin));
  const targets = [
    ...new Set([...(wanted.needs?.map(itemOf) ?? read), ...unknown.flatMap((pin) => after.pinned(pin))]),
  ];
  const stillUnknown = unknown.filter((pin) => after.pinned(pin).length === 0);
  return {
    targets,
    pins: [...new Set([...targets.map(({ slugPath }) => slugPath), ...stillUnknown])],
    isTrue: isSame(read, targets) && isSame(dangling(item, after), stillUnknown),
  };
}

/** New prose for Needs First, if the old would lie. As much as possible of the writer's wording stays. */
function reworded(context: Context, part: Part, targets: readonly Item[]): string | undefined {
  const { sketch, itemOf, before, after } = context;
  const { was } = part;
  if (!was || was.kind === 'goal') return needsWords(part, targets);
  const stated = statedBy(sketch, part);
  if (stated.some((need) => isGone(need) || !targets.includes(itemOf(need)))) return needsWords(part, targets);
  const gained = targets.filter((target) => !stated.some((need) => itemOf(need) === target));
  if (gained.length > 0 && stated.length === 0) return needsWords(part, targets);

  const mentioned: Part[] = [];
  let prose = replaceMentions(was.source.needsProse, (references) => {
    const meant = references.flatMap((one) => before.named(one, was) ?? []).map((item) => sketch.partOf(item));
    const means = references.flatMap((one) => after.named(one, itemOf(part) as Step | Task) ?? []);
    mentioned.push(...meant);
    const isTrue = meant.length === 0 || meant.some(isGone) || isSame(meant.map(itemOf), means);
    return isTrue ? undefined : names(meant.map(itemOf));
  });
  if (mentioned.some(isGone)) return needsWords(part, targets);
  // Prose that was only a mention, such as "Step 2.", would now open with a bare title.
  if (prose.charAt(0) !== was.source.needsProse.charAt(0) && /^(?:"|the )/.test(prose)) prose = `Needs ${prose}`;
  for (const { was: need, title } of stated) {
    if (need && need.title !== title) prose = prose.replaceAll(`"${need.title}"`, () => `"${title}"`);
  }
  if (gained.length > 0) prose = `${prose}\n\nAlso needs ${names(gained)}.`.trim();
  return prose === was.source.needsProse ? undefined : prose;
}

/** By title, which stays true however things are renumbered. */
function needsWords({ kind }: Part, targets: readonly Item[]): string {
  if (targets.length > 0) return `Needs ${names(targets)} first.`;
  return `Nothing -- this can start ${kind === 'task' ? 'as soon as its step can' : 'right away'}.`;
}

function names(items: readonly Item[]): string {
  return listed(items.map(nameOf), Infinity);
}

function targetsOf(plan: Plan, item: Item): Item[] {
  return (item.kind === 'goal' ? [] : plan.needs.get(item)).map(({ target }) => target);
}

function isSame<Value>(some: readonly Value[] | undefined, others: readonly Value[]): boolean {
  if (some?.length === others.length && some.every((one, at) => one === others[at])) return true;
  const [these, those] = [new Set(some), new Set(others)];
  return some !== undefined && these.size === those.size && others.every((one) => these.has(one));
}
