import {
  contains,
  isMet,
  type Item,
  type ItemFile,
  type LookElsewhere,
  type Need,
  type NeedElsewhere,
  type PlanTree,
  type Problem,
  type Step,
  type Task,
} from '../model';
import { isElsewhere } from './elsewhere';
import { Locator } from './locate';
import { Matcher, phraseWords } from './match';
import { parseNeeds, type Phrase } from './prose';

const CERTAINTY: readonly Need['how'][] = ['pinned', 'named', 'matched', 'assumed'];
const NONE: readonly never[] = [];

interface Resolved {
  readonly needs: readonly Need[];
  readonly elsewhere: readonly NeedElsewhere[];
  /** One for each pinned need that leads nowhere. */
  readonly unknown: readonly Problem[];
  /** True if other goals had a say, whether or not it needs anything in them. */
  readonly lookedAround: boolean;
}

/** A file's `source` stays the same object from plan to plan, until the file changes. */
const phrasesBySource = new WeakMap<ItemFile, readonly Phrase[]>();

/** Needs that stay within their own goal mean the same in every plan that shares that goal. */
const withinGoal = new WeakMap<Step | Task, Resolved>();

/** Works out what a step or task needs when it is first asked, as most questions concern only a few. */
export class Resolver {
  private readonly resolved = new Map<Step | Task, Resolved>();
  private readonly phrases = new Map<string, readonly Phrase[]>();
  private readonly locator: Locator;
  private readonly matcher: Matcher;
  /** A slug or number that two goals share leads into both. */
  readonly goalsAreDistinct: boolean;

  constructor(
    tree: PlanTree,
    private readonly lookElsewhere: LookElsewhere,
  ) {
    this.locator = new Locator(tree);
    this.matcher = new Matcher(tree);
    this.goalsAreDistinct = tree.goals.every(
      ({ slugPath, number }, at) => this.locator.pinned(slugPath).length === 1 && tree.goals[at + 1]?.number !== number,
    );
  }

  resolve(item: Step | Task): Resolved {
    let resolved = (this.goalsAreDistinct && withinGoal.get(item)) || this.resolved.get(item);
    if (resolved) return resolved;
    const pins = pinsOf(item, this.locator);
    resolved = pins ? this.fromPins(pins, item) : this.fromProse(item);
    const isKept = this.goalsAreDistinct && !resolved.lookedAround && staysInGoal(item, resolved);
    (isKept ? withinGoal : this.resolved).set(item, resolved);
    return resolved;
  }

  /** True if all that has been worked out for it holds in every plan that shares its goal. */
  isSettled(item: Step | Task): boolean {
    return withinGoal.has(item) || (isMet(item) && !pinsOf(item, this.locator));
  }

  /** Prose always leads somewhere, so it need not be read for this. */
  unknown(item: Step | Task): readonly Problem[] {
    return pinsOf(item, this.locator) ? this.resolve(item).unknown : NONE;
  }

  private fromPins(pins: readonly string[], { file, source }: Step | Task): Resolved {
    const needs: Need[] = [];
    const elsewhere: NeedElsewhere[] = [];
    const unknown: Problem[] = [];
    for (const pin of pins) {
      const targets = this.locator.pinned(pin);
      for (const target of targets) needs.push({ target, how: 'pinned' });
      if (targets.length > 0) continue;
      const sighting = isElsewhere(pin) ? this.lookElsewhere(pin) : undefined;
      if (sighting && 'isMet' in sighting) {
        elsewhere.push(sighting);
        continue;
      }
      const fault = sighting
        ? `but ${sighting.fault}`
        : 'which is not in the gameplan. Use a path like goal/step/task, without numbers.';
      unknown.push({
        file,
        line: source.needsLine,
        message: `"needs" lists "${pin}", ${fault}`,
        kind: 'unknown-need',
        pin,
      });
    }
    return { needs: distinct(needs), elsewhere, unknown, lookedAround: elsewhere.length + unknown.length > 0 };
  }

  private fromProse(reader: Step | Task): Resolved {
    const { locator, matcher } = this;
    const prose = reader.source.needsProse;
    let phrases = this.phrases.get(prose);
    if (!phrases) this.phrases.set(prose, (phrases = phrasesBySource.get(reader.source) ?? parseNeeds(prose)));
    phrasesBySource.set(reader.source, phrases);

    const needs: Need[] = [];
    let [unplaced, lookedAround] = [false, false];
    for (const phrase of phrases) {
      const { references, maybeIn } = phrase;
      for (const reference of references) {
        const targets = locator.named(reference, reader);
        lookedAround ||= reference.kind === 'number' && reference.goal !== undefined;
        if (targets) needs.push(...as('named', targets));
        else unplaced = true;
      }
      const wanted = references.length === 0 && phraseWords(phrase);
      if (!wanted || wanted.length === 0) continue;
      const near = matcher.near(wanted, locator.earlierSiblings(reader));
      const matches = near ?? matcher.anywhere(wanted, reader);
      lookedAround ||= !near?.length;
      needs.push(...as('matched', matches));
      if (matches.length > 0) continue;
      const places = maybeIn.flatMap((reference) => locator.named(reference, reader) ?? []);
      unplaced ||= !places.some((place) => matcher.mentions(place, wanted));
    }
    const isVague = phrases.length > 0 && needs.length === 0 && phrases.every((one) => one.references.length === 0);
    const assumes = unplaced || isVague;
    const all = assumes ? [...needs, ...as('assumed', locator.assumed(reader))] : needs;
    return { needs: distinct(all), elsewhere: NONE, unknown: NONE, lookedAround: lookedAround || assumes };
  }
}

function staysInGoal(item: Step | Task, { needs }: Resolved): boolean {
  const { goal } = item.kind === 'task' ? item.step : item;
  // Which pins count for a task that has recorded ones depends on the whole plan.
  const isOwn = item.kind === 'step' || !recordedPins(item);
  return isOwn && needs.every(({ target }) => contains(goal, target));
}

/** What its step remembers of a task that was frozen while the plan around it was rearranged. */
export function recordedPins({ step, slugPath }: Task): readonly string[] | undefined {
  const { taskNeeds } = step.source.settings;
  if (!taskNeeds) return undefined;
  const slug = slugPath.slice(step.slugPath.length + 1);
  return Object.hasOwn(taskNeeds, slug) ? taskNeeds[slug] : undefined;
}

/** The pins that replace an item's prose. Once a task is open again, sound pins of its own come first. */
export function pinsOf(item: Step | Task, locator: Locator): readonly string[] | undefined {
  const own = item.source.settings.needs;
  const recorded = item.kind === 'task' ? recordedPins(item) : undefined;
  if (!recorded) return own;
  return !isMet(item) && own?.every((pin) => isElsewhere(pin) || locator.pinned(pin).length > 0) ? own : recorded;
}

function as(how: Need['how'], targets: readonly Item[]): Need[] {
  return targets.map((target) => ({ target, how }));
}

/** One need per target: the most certain one. */
export function distinct(needs: readonly Need[]): readonly Need[] {
  if (needs.length < 2) return needs;
  const best = new Map<Item, Need>();
  for (const need of needs) {
    const known = best.get(need.target);
    if (!known || CERTAINTY.indexOf(need.how) < CERTAINTY.indexOf(known.how)) best.set(need.target, need);
  }
  return [...best.values()];
}
