/** Repairs for an item that shares its number, or has none. */
import { GAMEPLAN_FILE, isWithin, numberedName, parseName } from '../layout';
import { isFinished, itemsUnder, parentOf, tasksOf, type Item, type Plan, type Step, type Task } from '../model';
import { withPins } from '../needs/pins';
import { nameOf } from '../words';
import type { Edit, Repair } from './finding';
import { reassemble } from './reassemble';

/** Of the items with this one's number, the last that is not begun takes the next free number. */
export function separate(plan: Plan, item: Item): Repair {
  const siblings = itemsUnder(plan, parentOf(item));
  const same = siblings.filter(({ number }) => number === item.number);
  const mover = same.findLast((one) => !tasksOf(one).some(({ done }) => done)) ?? item;
  return renumbering(plan, mover, (siblings.at(-1)?.number ?? 0) + 1);
}

export function renumbering(plan: Plan, item: Item, number: number): Repair {
  const nameAt = item.key.lastIndexOf('/') + 1;
  const key = `${item.key.slice(0, nameAt)}${numberedName(number, parseName(item.key.slice(nameAt)).slug)}`;
  const from = item.kind === 'task' ? item.file : item.key;
  const path = (old: string): string => (isWithin(from, old) ? key + old.slice(item.key.length) : old);
  const relabelled = (file: string): Edit => ({ kind: 'rewrite', file, change: (text) => relabel(text, item, number) });
  return {
    title: `Give ${nameOf(item)} the number ${item.id.replace(/\d+$/, String(number))}`,
    automatic: true,
    edits: () => [
      ...keptNeeds(plan, reassemble(plan, { path })),
      ...(item.kind === 'task' ? [] : [relabelled(item.file)]),
      relabelled(parentOf(item)?.file ?? GAMEPLAN_FILE),
      { kind: 'move', file: from, to: path(from) },
    ],
  };
}

function relabel(text: string, { kind, title }: Item, number: number): string {
  return text.replace(new RegExp(`\\b(${kind} )\\d+(?=: )`, 'gi'), (old: string, label: string, at: number) =>
    text.startsWith(title, at + old.length + 2) ? label + String(number) : old,
  );
}

/** Prose such as "Task 2" or "the previous step" can mean something else afterwards. What it meant is then pinned. */
function keptNeeds(before: Plan, after: Plan): Edit[] {
  const pinsOf = (plan: Plan, owner: Step | Task): string[] =>
    plan.needs
      .get(owner)
      .map(({ target }) => target.slugPath)
      .sort();
  const now = new Map([...after.steps, ...after.tasks].map((owner) => [owner.slugPath, pinsOf(after, owner).join()]));
  return [...before.steps, ...before.tasks].flatMap((owner): Edit[] => {
    const pins = pinsOf(before, owner);
    if (isFinished(owner) || owner.source.flaw || pins.join() === now.get(owner.slugPath)) return [];
    return [{ kind: 'rewrite', file: owner.file, change: (text) => withPins(text, pins) }];
  });
}
