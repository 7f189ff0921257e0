import {
  childrenOf,
  type Item,
  type Need,
  type Plan,
  type PlanTree,
  type Problem,
  type Step,
  type Task,
} from '../model';
import { Locator } from './locate';
import { EarlierTitles, keywords, mentions } from './match';
import { parseNeeds, type Phrase } from './prose';

const CERTAINTY: readonly Need['how'][] = ['pinned', 'named', 'matched', 'assumed'];

/** Works out what each step and task needs. Only a need that points forward can be part of a cycle. */
export function resolveNeeds(
  tree: PlanTree,
  problems: Problem[],
): Pick<Plan, 'needs' | 'held'> & { pointsForward: boolean } {
  const needs = new Map<Step | Task, readonly Need[]>();
  const held = new Map<Step | Task, Problem>();
  const locator = new Locator(tree);
  const titles = new EarlierTitles();
  const passed = new Set<Item>();
  let pointsForward = false;

  const pinned = (reader: Step | Task, slugPath: string): Need[] => {
    const targets = locator.pinned(slugPath);
    if (targets.length === 0) {
      const message = `"needs" lists "${slugPath}", which is not in the gameplan. Use a path like goal/step/task, without numbers.`;
      const problem = { file: reader.file, line: reader.source.needsLine, message };
      problems.push(problem);
      held.set(reader, problem);
    }
    return as('pinned', targets);
  };

  const visit = (item: Item): void => {
    if (item.kind !== 'goal') {
      const { flaw, settings, needsProse } = item.source;
      if (flaw) held.set(item, { file: item.file, ...flaw });
      const found = settings.needs
        ? settings.needs.flatMap((slugPath) => pinned(item, slugPath))
        : fromProse(parseNeeds(needsProse), item, locator, titles);
      needs.set(item, distinct(found));
      pointsForward ||= found.some(({ target }) => !passed.has(target));
    }
    childrenOf(item).forEach(visit);
    passed.add(item);
    if (item.kind !== 'goal') titles.add(item);
  };
  tree.goals.forEach(visit);
  return { needs, held, pointsForward };
}

function fromProse(phrases: readonly Phrase[], reader: Step | Task, locator: Locator, titles: EarlierTitles): Need[] {
  const needs: Need[] = [];
  let unplaced = false;
  for (const { words, references, maybeIn } of phrases) {
    for (const reference of references) {
      const targets = locator.named(reference, reader);
      if (targets) needs.push(...as('named', targets));
      else unplaced = true;
    }
    const wanted = keywords(references.length > 0 ? '' : words);
    if (wanted.size === 0) continue;
    const matches = titles.match(wanted, reader);
    needs.push(...as('matched', matches));
    const places = maybeIn.flatMap((reference) => locator.named(reference, reader) ?? []);
    unplaced ||= matches.length === 0 && !places.some((place) => mentions(place, wanted));
  }
  const saidSomething = phrases.length > 0 && needs.length === 0 && phrases.every((one) => one.references.length === 0);
  return unplaced || saidSomething ? [...needs, ...as('assumed', locator.assumed(reader))] : needs;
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
