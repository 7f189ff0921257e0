/** Decides which entries take part in an import, and which of them are in the plan already. */
import { freeSlug } from '../../plan/edit/slug';
import type { Item, Plan } from '../../plan/model';
import type { Imprint } from '../../plan/review/imported';
import type { Batch, Entry } from '../batch';
import { beadsIds } from '../beads-ids';
import { beadsSource } from '../formats/beads';
import { titleHash } from './content';

export interface Choices {
  /** Leave out finished work that is not in the plan yet. */
  readonly openOnly?: boolean | undefined;
  /** Bring in again what was imported before, and is no longer in the plan. */
  readonly restore?: boolean | undefined;
}

/** The entries that take part, as a tree. */
export interface Selection {
  /** All of them, with `skipped` set on each that takes no part. */
  readonly entries: readonly Entry[];
  readonly bySource: ReadonlyMap<string, Entry>;
  readonly parents: ReadonlyMap<Entry, Entry>;
  readonly children: ReadonlyMap<Entry | undefined, readonly Entry[]>;
  readonly finished: ReadonlySet<Entry>;
}

export const REMOVED_HERE = 'removed here after an earlier import';

const MAX_DEPTH = 50;

/** By source. What we exported to Beads is known by the id that it was given. */
export function itemsBySource(plan: Plan): Map<string, Item> {
  const items = new Map<string, Item>();
  for (const [item, id] of beadsIds(plan)) {
    for (const source of [item.source.settings.source, beadsSource(id)])
      if (source && !items.has(source)) items.set(source, item);
  }
  return items;
}

export function select(
  batch: Batch,
  items: ReadonlyMap<string, Item>,
  imprints: ReadonlyMap<string, Imprint>,
  choices: Choices,
): Selection {
  const given = batch.isNumbered ? withEarlierNumbers(batch.entries, imprints) : batch.entries;
  const whole = treeOf(given);
  const whySkipped = (entry: Entry): string | undefined => {
    if (whole.bySource.get(entry.source) !== entry) return 'the same id as an earlier record';
    if (items.has(entry.source)) return undefined;
    if (imprints.has(entry.source) && !choices.restore) return REMOVED_HERE;
    return choices.openOnly && whole.finished.has(entry) ? 'finished, and you asked only for open work' : undefined;
  };
  return treeOf(given.map((entry) => ({ ...entry, skipped: entry.skipped ?? whySkipped(entry) })));
}

function treeOf(entries: readonly Entry[]): Selection {
  const bySource = new Map<string, Entry>();
  for (const entry of entries) if (!entry.skipped && !bySource.has(entry.source)) bySource.set(entry.source, entry);
  const [parents, children] = [new Map<Entry, Entry>(), new Map<Entry | undefined, Entry[]>()];
  for (const entry of bySource.values()) {
    let parent = bySource.get(entry.parent ?? '');
    let [outer, depth] = [parent, 0];
    for (; outer && outer !== entry && depth < MAX_DEPTH; depth++) outer = bySource.get(outer.parent ?? '');
    // It is part of itself, or nested without end.
    if (outer) parent = undefined;
    if (parent) parents.set(entry, parent);
    if (!children.get(parent)?.push(entry)) children.set(parent, [entry]);
  }
  const finished = new Set<Entry>();
  const visit = (entry: Entry): boolean => {
    const inner = (children.get(entry) ?? []).map(visit);
    const isFinished = inner.every(Boolean) && (entry.isGroup && inner.length > 0 ? true : entry.done === true);
    if (isFinished) finished.add(entry);
    return isFinished;
  };
  children.get(undefined)?.forEach(visit);
  return { entries, bySource, parents, children, finished };
}

/** A task that has only been renumbered keeps the source that it came in with. One that was reworded goes by its number. */
function withEarlierNumbers(entries: readonly Entry[], imprints: ReadonlyMap<string, Imprint>): Entry[] {
  const nameOf = (source: string, title: string | undefined): string =>
    `${source.replace(/#[^#]*$/, '#')}\n${title ?? ''}`;
  const earlier = new Map<string, string[]>();
  for (const { source, fields } of imprints.values()) {
    earlier.set(nameOf(source, fields.title), [...(earlier.get(nameOf(source, fields.title)) ?? []), source]);
  }
  const [sources, taken] = [new Map<string, string>(), new Set<string>()];
  const assign = (choose: (entry: Entry, sameTitle: readonly string[]) => string | undefined): void => {
    for (const entry of entries.filter(({ source }) => !sources.has(source))) {
      const free = (earlier.get(nameOf(entry.source, titleHash(entry))) ?? []).filter((one) => !taken.has(one));
      const chosen = choose(entry, free);
      if (chosen === undefined) continue;
      sources.set(entry.source, chosen);
      taken.add(chosen);
    }
  };
  assign(({ source }, sameTitle) => sameTitle.find((one) => one === source));
  assign((_, sameTitle) => sameTitle[0]);
  assign(({ source }) => freeSlug(source, (one) => taken.has(one)));
  const renamed = (source: string): string => sources.get(source) ?? source;
  return entries.map((entry) => ({
    ...entry,
    source: renamed(entry.source),
    parent: entry.parent && renamed(entry.parent),
    needs: (entry.needs ?? []).map(renamed),
  }));
}
