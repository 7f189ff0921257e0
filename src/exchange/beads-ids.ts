import { createHash } from 'node:crypto';
import { freeSlug } from '../plan/edit/slug';
import { slugPathsOf } from '../plan/find';
import type { Item, Plan } from '../plan/model';

/** What each item is called in Beads: the id it came with, or one that outlasts renaming, renumbering and moving. */
export function beadsIds({ goals, steps, tasks }: Plan): Map<Item, string> {
  const taken = new Set<string>();
  return new Map(
    [...goals, ...steps, ...tasks].map((item) => {
      const own = /^beads:(.+)$/.exec(item.source.settings.source ?? '')?.[1];
      const firstPath = slugPathsOf(item).at(-1) ?? '';
      const wanted = own ?? `dir-${createHash('sha256').update(firstPath).digest('hex').slice(0, 10)}`;
      const id = freeSlug(wanted, (one) => taken.has(one));
      taken.add(id);
      return [item, id];
    }),
  );
}
