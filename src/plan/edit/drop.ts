import { DirectorError } from '../error';
import { contains, itemsUnder, parentOf, type Item, type Plan } from '../model';
import type { EditOf } from './schema';

/** The move that dragging an item onto another means. `undefined` if it means none. */
export function dropEdit(plan: Plan, dragged: Item, onto: Item | undefined): EditOf<'move'> | undefined {
  const move = { op: 'move', item: dragged.key } as const;
  if (!onto) return dragged.kind === 'goal' ? move : undefined;
  if (contains(dragged, onto)) return undefined;
  for (let peer: Item | undefined = onto; peer; peer = parentOf(peer)) {
    if (peer.kind !== dragged.kind) continue;
    // It takes the place of what it is dropped on, which gives way towards where it came from.
    const siblings = itemsUnder(plan, parentOf(peer));
    const comesFromAbove = siblings.slice(0, siblings.indexOf(peer)).includes(dragged);
    return comesFromAbove ? { ...move, after: peer.key } : { ...move, before: peer.key };
  }
  if (onto.kind === parentOf(dragged)?.kind) return { ...move, parent: onto.key };
  throw new DirectorError("A task goes into a step. Drop it on one of this goal's steps.");
}
