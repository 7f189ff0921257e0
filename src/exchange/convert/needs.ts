/** What each imported step and task is to wait for. Other tools allow links that a plan cannot have. */
import { MAX_ENTRIES } from '../../plan/edit/schema';
import { parentOf, type Item, type Plan } from '../../plan/model';
import type { Imprint } from '../../plan/review/imported';
import type { Project } from '../../project/project';
import type { Entry } from '../batch';
import type { Spot } from './place';
import type { Selection } from './select';
import { obstacleTo } from './update';

export interface NeedsContext {
  readonly project: Project;
  readonly selection: Selection;
  readonly imprints: ReadonlyMap<string, Imprint>;
  /** What an edit calls the item of a source, if it is in the plan or is to be added. */
  readonly nameOf: (source: string) => string | undefined;
  readonly note: (entry: Entry, words: string) => void;
}

interface Wish {
  /** What the record itself names, and what follows from its place in the tree. */
  readonly stated: readonly string[];
  readonly implied: readonly string[];
}

/** The sources that each spot needs. */
export function needsOf(spots: readonly Spot[], context: NeedsContext): Map<Spot, Set<string>> {
  const { project, selection, imprints, nameOf, note } = context;
  const wishes = wishesOf(spots, selection);
  const waiting = new Waiting(project.plan, spots);
  for (const [spot, { stated, implied }] of wishes) {
    const earlier = spot.item && !obstacleTo(project, spot.item) ? imprints.get(spot.entry.source)?.needs : undefined;
    const dropped = earlier?.filter((source) => !stated.includes(source) && !implied.includes(source)) ?? [];
    for (const source of dropped) waiting.remove(spot, nameOf(source) ?? '');
  }

  const needs = new Map(spots.map((spot) => [spot, new Set<string>()]));
  const skipped = new Set(selection.entries.filter((entry) => entry.skipped).map(({ source }) => source));
  /** Gives the reason if it cannot be had. */
  const add = (spot: Spot, source: string): string | undefined => {
    const [name, own = new Set<string>()] = [nameOf(source), needs.get(spot)];
    if (name === undefined) return skipped.has(source) ? 'that was skipped' : 'that is not in the import';
    if (spot.kind === 'goal') return undefined;
    if (own.size >= MAX_ENTRIES) return `it has ${MAX_ENTRIES} needs already`;
    // Whether a need that came earlier is still there is the user's affair.
    const cameEarlier = spot.item && (imprints.get(spot.entry.source)?.needs.includes(source) ?? true);
    if (!cameEarlier && !waiting.add(spot, name)) return 'one is part of the other, or they would wait for each other';
    own.add(source);
    return undefined;
  };
  for (const [spot, { stated }] of wishes) {
    for (const source of stated) {
      const reason = add(spot, source);
      if (reason) note(spot.entry, `Its need of ${source} is left out: ${reason}.`);
    }
  }
  // These come second, so that they give way to what was stated.
  for (const [spot, { implied }] of wishes) for (const source of implied) add(spot, source);
  return needs;
}

/** A task waits for its parts, and for whatever holds back the work that it is part of. A step sees to that by itself. */
function wishesOf(spots: readonly Spot[], { bySource, parents, children }: Selection): Map<Spot, Wish> {
  const steps = new Set(spots.filter(({ kind }) => kind === 'step').map(({ entry }) => entry));
  const around = (entry: Entry | undefined): Entry[] => {
    const parent = entry && parents.get(entry);
    return parent ? [parent, ...around(parent)] : [];
  };
  // A group that waits for its own parts only says what is so anyway.
  const outside = (entry: Entry): string[] =>
    (entry.needs ?? []).filter((source) => !around(bySource.get(source)).includes(entry));
  const wishOf = ({ kind, entry }: Spot): Wish => {
    if (kind !== 'task') return { stated: outside(entry), implied: [] };
    const inherited = around(entry).flatMap((outer) => (steps.has(outer) ? [] : outside(outer)));
    const parts = (children.get(entry) ?? []).filter(({ isOptional }) => !isOptional).map(({ source }) => source);
    return { stated: entry.needs ?? [], implied: [...inherited, ...parts] };
  };
  return new Map(spots.map((spot) => [spot, wishOf(spot)]));
}

/** Who waits for whom, in the plan and among what is to be added. A step's needs hold back its start. */
class Waiting {
  private readonly holdsUp = new Map<string, Set<string>>();

  constructor(plan: Plan, spots: readonly Spot[]) {
    for (const item of [...plan.steps, ...plan.tasks]) {
      this.nest(item.kind, item.key, parentOf(item)?.key);
      for (const { target } of plan.needs.get(item)) this.link(startOf(item.kind, item.key), target.key);
    }
    for (const { kind, name, parent } of spots) this.nest(kind, name, parent?.name);
  }

  /** Adds a need, unless it would close a circle. */
  add({ kind, name }: Spot, needed: string): boolean {
    const reached = new Set([startOf(kind, name)]);
    for (const point of reached) for (const next of this.holdsUp.get(point) ?? []) reached.add(next);
    if (reached.has(needed)) return false;
    this.link(startOf(kind, name), needed);
    return true;
  }

  remove({ kind, name }: Spot, needed: string): void {
    this.holdsUp.get(needed)?.delete(startOf(kind, name));
  }

  private nest(kind: Item['kind'], name: string, parent: string | undefined): void {
    if (parent === undefined) return;
    this.link(parent, name);
    this.link(name, startOf('step', kind === 'step' ? name : parent));
  }

  private link(waiter: string, needed: string): void {
    this.holdsUp.set(needed, (this.holdsUp.get(needed) ?? new Set<string>()).add(waiter));
  }
}

function startOf(kind: Item['kind'], name: string): string {
  return kind === 'step' ? `start of ${name}` : name;
}
