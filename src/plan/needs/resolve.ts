import {
  isMet,
  type Item,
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
import { Matcher } from './match';
import { parseNeeds, type Phrase } from './prose';

const CERTAINTY: readonly Need['how'][] = ['pinned', 'named', 'matched', 'assumed'];
const NONE: readonly never[] = [];

interface Resolved {
  readonly needs: readonly Need[];
  readonly elsewhere: readonly NeedElsewhere[];
  /** One for each pinned need that leads nowhere. */
  readonly unknown: readonly Problem[];
}

/** Works out what a step or task needs when it is first asked, as most questions concern only a few. */
export class Resolver {
  private readonly resolved = new Map<Step | Task, Resolved>();
  private readonly phrases = new Map<string, readonly Phrase[]>();
  private readonly locator: Locator;
  private readonly matcher: Matcher;

  constructor(
    tree: PlanTree,
    private readonly lookElsewhere: LookElsewhere,
  ) {
    this.locator = new Locator(tree);
    this.matcher = new Matcher(tree);
  }

  resolve(item: Step | Task): Resolved {
    let resolved = this.resolved.get(item);
    if (!resolved) {
      const needs = pinsOf(item, this.locator);
      resolved = needs
        ? this.fromPins(needs, item)
        : { needs: distinct(this.fromProse(item)), elsewhere: NONE, unknown: NONE };
      this.resolved.set(item, resolved);
    }
    return resolved;
  }

  private fromPins(pins: readonly string[], { file, source }: Step | Task): Resolved {
    const needs: Need[] = [];
    const elsewhere: NeedElsewhere[] = [];
    const unknown: Problem[] = [];
    for (const pin of pins) {
      const targets = this.locator.pinned(pin);
      needs.push(...as('pinned', targets));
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
    return { needs: distinct(needs), elsewhere, unknown };
  }

  private fromProse(reader: Step | Task): Need[] {
    const { locator, matcher } = this;
    const prose = reader.source.needsProse;
    const phrases = this.phrases.get(prose) ?? parseNeeds(prose);
    this.phrases.set(prose, phrases);

    const needs: Need[] = [];
    let unplaced = false;
    for (const { words, references, maybeIn } of phrases) {
      for (const reference of references) {
        const targets = locator.named(reference, reader);
        if (targets) needs.push(...as('named', targets));
        else unplaced = true;
      }
      const wanted = references.length === 0 && matcher.keywords(words);
      if (!wanted || wanted.length === 0) continue;
      const matches = matcher.match(wanted, reader, locator.earlierSiblings(reader));
      needs.push(...as('matched', matches));
      if (matches.length > 0) continue;
      const places = maybeIn.flatMap((reference) => locator.named(reference, reader) ?? []);
      unplaced ||= !places.some((place) => matcher.mentions(place, wanted));
    }
    const isVague = phrases.length > 0 && needs.length === 0 && phrases.every((one) => one.references.length === 0);
    return unplaced || isVague ? [...needs, ...as('assumed', locator.assumed(reader))] : needs;
  }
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
