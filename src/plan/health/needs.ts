/** Needs that name nothing, or go in a circle. */
import { readFrontMatter } from '../front-matter';
import { lastName, parseName, taskKey } from '../layout';
import { contains, isFinished, itemsOf, parentOf, tasksOf, type Item, type Plan, type Step, type Task } from '../model';
import { isElsewhere } from '../needs/elsewhere';
import { Locator } from '../needs/locate';
import { pinsIn, withPins } from '../needs/pins';
import { parseNeeds } from '../needs/prose';
import { capitalised, listed, nameOf } from '../words';
import { rewriting, type Finding, type Repair } from './finding';

const MOST_SUGGESTIONS = 3;
const SIMILAR = 0.6;

/** Where a pinned need that names nothing stands, and what it may have meant. */
export function unknownPin(plan: Plan, owner: Step | Task, wrong: string, text: string): Partial<Finding> {
  const pin = pinsIn(text.split('\n')).find((one) => one.text === wrong);
  const replace = (instead: readonly string[]): ((text: string) => string) =>
    changePins((pins) => pins.flatMap((one) => (one === wrong ? instead : one)));
  const { sure, likely } = isElsewhere(wrong) ? { sure: undefined, likely: [] } : meanings(plan, owner, wrong);
  const changes = (sure ? [sure] : likely).map(({ slugPath }) =>
    rewriting(`Change "${wrong}" to "${slugPath}"`, owner.file, replace([slugPath]), sure !== undefined),
  );
  const removal = rewriting(`Remove the need for "${wrong}"`, owner.file, replace([]), false);
  return { repairs: [...changes, removal], ...(pin && { line: pin.at + 1, columns: pin }) };
}

function changePins(change: (pins: readonly string[]) => readonly string[]): (text: string) => string {
  return (text) => withPins(text, [...new Set(change(readFrontMatter(text.split('\n')).settings.needs ?? []))]);
}

/** Sure: the same path with numbers in it, or the one item of that name. Likely: an id, or a similar name. */
function meanings(plan: Plan, owner: Item, wrong: string): { sure: Item | undefined; likely: Item[] } {
  const parts = taskKey(wrong.toLowerCase())
    .split(/[\\/]/)
    .filter((part) => !['', '.director', 'goals', 'tasks', 'step', 'goal'].includes(part));
  const path = parts.map((part) => parseName(part).slug).join('/');
  const items = itemsOf(plan).filter((item) => !contains(item, owner));
  const [named, other] = items.filter(({ slugPath }) => `/${slugPath.toLowerCase()}`.endsWith(`/${path}`));
  const [byName, byPath] = [similarTo(lastName(path)), similarTo(path)];
  const likely = items
    .filter(({ id, slugPath }) => id === wrong || byName(lastName(slugPath)) >= SIMILAR)
    .map((item) => ({ item, score: byName(lastName(item.slugPath)) + byPath(item.slugPath) }))
    .sort((a, b) => b.score - a.score);
  const isSure = named && !other && !/^[\d.]+$/.test(wrong);
  return { sure: isSure ? named : undefined, likely: likely.slice(0, MOST_SUGGESTIONS).map(({ item }) => item) };
}

/** From 0 to 1, by the pairs of letters that two names share. */
function similarTo(name: string): (other: string) => number {
  const pairs = new Set(Array.from(name, (_, at) => name.slice(at, at + 2)));
  return (other) => {
    let shared = 0;
    for (let at = 0; at < other.length; at++) if (pairs.has(other.slice(at, at + 2))) shared++;
    return (2 * Math.min(shared, name.length)) / (name.length + other.length);
  };
}

/** Each takes one need out of a cycle. Those that point forward in the plan come first, as the likely mistakes. */
export function cycleRepairs(plan: Plan, cycle: readonly Task[]): Repair[] {
  const within = new Set<Item | undefined>(cycle.flatMap((task) => [task, task.step, parentOf(task.step)]));
  const links = [...new Set(cycle.flatMap((task) => [task, task.step]))].flatMap((owner) =>
    plan.needs.get(owner).flatMap(({ target }) => (within.has(target) ? { owner, target } : [])),
  );
  const isForward = ({ owner, target }: (typeof links)[number]): boolean =>
    (tasksOf(target).at(-1)?.order ?? 0) >= (tasksOf(owner)[0]?.order ?? 0);
  const forwardFirst = [...links.filter(isForward), ...links.filter((link) => !isForward(link))];
  return forwardFirst.slice(0, MOST_SUGGESTIONS).map(({ owner, target }) => {
    const locator = new Locator(plan);
    const stated = owner.source.settings.needs ?? plan.needs.get(owner).map((need) => need.target.slugPath);
    const change = (text: string): string =>
      withPins(
        text,
        stated.filter((pin) => !locator.pinned(pin).includes(target)),
      );
    return rewriting(`Stop ${nameOf(owner)} from needing ${nameOf(target)}`, owner.file, change, false);
  });
}

/** Prose that names a number which the plan does not have. The item then waits for more than it may need to. */
export function unknownMentions(plan: Plan, owner: Step | Task, locator: Locator): Finding[] {
  const { needsProse, needsLine, settings } = owner.source;
  if (settings.needs || isFinished(owner) || !/\d/.test(needsProse)) return [];
  const unknown = parseNeeds(needsProse)
    .flatMap(({ references }) => references)
    .flatMap((reference) => (reference.kind === 'number' && !locator.named(reference, owner) ? reference : []))
    .map((reference) =>
      (['goal', 'step', 'task'] as const)
        .flatMap((level) => (reference[level] === undefined ? [] : `${capitalised(level)} ${reference[level]}`))
        .join(' '),
    );
  if (unknown.length === 0) return [];
  const placed = plan.needs.get(owner).flatMap(({ how, target }) => (how === 'assumed' ? [] : target.slugPath));
  return [
    {
      severity: 'worth-checking',
      kind: 'unknown-need',
      file: owner.file,
      line: needsLine,
      message: `Director cannot find ${listed(unknown)}, so this ${owner.kind} waits for what comes before it. Correct the number.`,
      repairs: [rewriting(`Stop waiting for ${listed(unknown)}`, owner.file, (text) => withPins(text, placed), false)],
    },
  ];
}
