import { Page } from '../books/page';
import { DirectorError } from '../error';
import { findItem } from '../find';
import { childrenOf, type Item, type Plan, type Task } from '../model';
import type { Work } from '../work';
import { newPage } from './fields';
import type { Kind } from './schema';

/** A plan with the text behind it. */
export interface Original {
  readonly plan: Plan;
  /** `undefined` for a file that is missing. */
  readonly read: (file: string) => string | undefined;
  readonly building: ReadonlySet<Task>;
}

/** A goal, step or task while it is being edited. It stays the same object however it is moved or renumbered. */
export interface Part {
  readonly kind: Kind;
  readonly was: Item | undefined;
  readonly children: Part[];
  parent: Part | undefined;
  title: string;
  done: boolean;
  removed: boolean;
}

/** The plan's tree, free to be rearranged. Files are read only when they are to be changed. */
export class Sketch {
  readonly goals: Part[] = [];
  /** Lists of siblings that have to be numbered afresh. */
  readonly shuffled = new Set<readonly Part[]>();
  readonly pages = new Map<Part, Page>();

  private readonly parts = new Map<Item, Part>();
  private readonly refs = new Map<string, Part>();
  private readonly names = new Map<string, Item | undefined>();

  private constructor(readonly original: Original) {}

  static *of(original: Original): Work<Sketch> {
    const sketch = new Sketch(original);
    for (const goal of original.plan.goals) {
      sketch.goals.push(sketch.copy(goal, undefined));
      yield;
    }
    return sketch;
  }

  partOf(item: Item): Part {
    const part = this.parts.get(item);
    if (!part) throw new Error(`${item.key} is not part of the plan being edited.`);
    return part;
  }

  /** Also finds what has been removed. */
  find(name: string): Part {
    return this.refs.get(name) ?? this.partOf(this.names.get(name) ?? findItem(this.original.plan, name));
  }

  create(kind: Kind, title: string, ref: string | undefined): Part {
    const part = { kind, was: undefined, children: [], parent: undefined, title, done: false, removed: false };
    if (ref === undefined) return part;
    if (this.refs.has(ref) || this.names.has(ref)) {
      throw new DirectorError(`The ref "${ref}" already names something else. Give "${title}" another.`);
    }
    this.refs.set(ref, part);
    return part;
  }

  siblingsUnder(parent: Part | undefined): Part[] {
    return parent?.children ?? this.goals;
  }

  isFrozen({ was }: Part): boolean {
    return was?.kind === 'task' && (was.done || this.original.building.has(was));
  }

  /** The file, to be edited. */
  page(part: Part): Page {
    const known = this.pages.get(part);
    if (known) return known;
    const { was } = part;
    if (this.isFrozen(part)) throw new Error(`${was?.file ?? ''} is frozen.`);
    if (was?.source.flaw) {
      throw new DirectorError(`This would change ${was.file}, which needs a fix first. ${was.source.flaw.message}`);
    }
    const text = was && this.original.read(was.file);
    const page = text === undefined ? newPage(part.kind, part.title) : new Page(text);
    this.pages.set(part, page);
    return page;
  }

  private copy(item: Item, parent: Part | undefined): Part {
    const done = item.kind === 'task' && item.done;
    const part: Part = { kind: item.kind, was: item, children: [], parent, title: item.title, done, removed: false };
    this.parts.set(item, part);
    // A name that two items share is left to `findItem`, which refuses it.
    for (const name of [item.id, item.key, item.slugPath])
      this.names.set(name, this.names.has(name) ? undefined : item);
    for (const child of childrenOf(item)) part.children.push(this.copy(child, part));
    return part;
  }
}

/** These parts and all that is in them, in plan order. */
export function everythingIn(parts: readonly Part[]): Part[] {
  const all: Part[] = [];
  const add = (part: Part): void => {
    all.push(part);
    part.children.forEach(add);
  };
  parts.forEach(add);
  return all;
}

export function holds(outer: Part, inner: Part | undefined): boolean {
  return inner !== undefined && (outer === inner || holds(outer, inner.parent));
}

export function isGone(part: Part | undefined): boolean {
  return part !== undefined && (part.removed || isGone(part.parent));
}
