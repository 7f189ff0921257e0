/** What each step and task is to need after the edits: what it needed before, unless an edit says otherwise. */
import { DirectorError } from '../error';
import { childrenOf, contains } from '../model';
import { nameOf } from '../words';
import type { Work } from '../work';
import { present, subject } from './arrange';
import type { PlanEdit } from './schema';
import { everythingIn, holds, isGone, type Part, type Sketch } from './sketch';

export interface Wanted {
  /** `undefined` where newly written prose decides. */
  needs: readonly Part[] | undefined;
  /** `kept` pins only if it has to. `replaced` also drops pins that point at nothing. */
  how: 'kept' | 'pinned' | 'replaced';
  hasNewProse: boolean;
}

export function* wantedNeeds(sketch: Sketch, edits: readonly (readonly [PlanEdit, Part])[]): Work<Map<Part, Wanted>> {
  const all = new Map<Part, Wanted>();
  for (const part of everythingIn(sketch.goals)) {
    if (part.kind === 'goal') continue;
    all.set(part, { needs: carried(sketch, part), how: part.was ? 'kept' : 'pinned', hasNewProse: false });
    yield;
  }
  for (const [edit, part] of edits) {
    const wanted = all.get(part);
    if (wanted) revise(sketch, part, wanted, edit);
    else if (part.kind === 'goal' && (edit.op === 'add' ? edit.needs?.length : edit.op.includes('need'))) {
      throw new DirectorError(`${subject(part)} cannot have needs. Put them on its steps.`);
    }
    yield;
  }
  return all;
}

/** The needs that a part stated itself before the edits. */
export function statedBy(sketch: Sketch, { was }: Part): Part[] {
  const needs = was && was.kind !== 'goal' ? sketch.original.plan.needs.get(was) : undefined;
  return (needs ?? []).map(({ target }) => sketch.partOf(target));
}

function carried(sketch: Sketch, part: Part): Part[] {
  const { was, parent } = part;
  const stated = statedBy(sketch, part);
  const leftStep = was?.kind === 'task' && parent?.was !== was.step ? sketch.partOf(was.step) : undefined;
  if (!leftStep && !stated.some((need) => isGone(need) || holds(need, part))) return stated;
  const inherited = [...stated.filter(isGone), ...(leftStep ? statedBy(sketch, leftStep) : [])];
  const covered = parent ? statedBy(sketch, parent) : [];
  const seen = new Set<Part>();
  const gained = inherited
    .flatMap((need) => surviving(sketch, need, seen))
    .filter((need) => !holds(part, need) && !covered.includes(need));
  // One that has moved into what it needed now needs the rest of that.
  const rest = (need: Part): Part[] => {
    if (!holds(need, part) || (need.was && was && contains(need.was, was) && stated.includes(need))) return [need];
    return need === part ? [] : need.children.filter((child) => child.was).flatMap(rest);
  };
  return [...new Set([...stated.filter((need) => !isGone(need)), ...gained].flatMap(rest))];
}

/** Whoever waited for something that is removed still waits for what that was waiting for. */
function surviving(sketch: Sketch, need: Part, seen: Set<Part>): Part[] {
  if (!isGone(need)) return [need];
  if (seen.has(need) || !need.was) return [];
  seen.add(need);
  const { was } = need;
  const step = was.kind === 'task' ? statedBy(sketch, sketch.partOf(was.step)) : [];
  const inside = childrenOf(was).map((child) => sketch.partOf(child));
  return [...statedBy(sketch, need), ...step, ...inside].flatMap((next) => surviving(sketch, next, seen));
}

function revise(sketch: Sketch, part: Part, wanted: Wanted, edit: PlanEdit): void {
  const needed = (name: string): Part => neededBy(sketch, part, name);
  const set = (needs: Wanted['needs'], how: Wanted['how']): void => {
    wanted.needs = needs && [...new Set(needs)];
    if (wanted.how !== 'replaced') wanted.how = how;
  };
  if ((edit.op === 'add' || edit.op === 'change') && edit.needsFirst !== undefined) {
    wanted.hasNewProse = true;
    if (!part.was ? edit.op === 'add' : wanted.how === 'kept' && !part.was.source.settings.needs)
      wanted.needs = undefined;
  }
  if (edit.op === 'add' || edit.op === 'set-needs') {
    if (edit.needs) set(edit.needs.map(needed), 'replaced');
    else set(wanted.needs, 'pinned');
  }
  if (edit.op === 'add-need') set([...(wanted.needs ?? carried(sketch, part)), needed(edit.need)], 'pinned');
  if (edit.op === 'remove-need') {
    const need = sketch.find(edit.need);
    const needs = wanted.needs ?? carried(sketch, part);
    if (!needs.includes(need) && !isGone(need)) throw notNeeded(sketch, part, need);
    set(
      needs.filter((one) => one !== need),
      'pinned',
    );
  }
}

function neededBy(sketch: Sketch, part: Part, name: string): Part {
  let need: Part;
  try {
    need = present(sketch, name);
  } catch (error) {
    if (!(error instanceof DirectorError)) throw error;
    throw new DirectorError(`${subject(part)} cannot need "${name}". ${error.message}`);
  }
  if (!holds(need, part) && !holds(part, need)) return need;
  const what = need === part ? 'itself' : `${nameOf(need)}, as one is part of the other`;
  throw new DirectorError(`${subject(part)} cannot need ${what}: it could never start.`);
}

function notNeeded(sketch: Sketch, part: Part, need: Part): DirectorError {
  const { parent } = part;
  return new DirectorError(
    parent && statedBy(sketch, parent).includes(need)
      ? `${subject(part)} waits for ${nameOf(need)} because ${nameOf(parent)} does. Remove the need from that step.`
      : `${subject(part)} does not list ${nameOf(need)} among its needs, so there is nothing to remove.`,
  );
}
