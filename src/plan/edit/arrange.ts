/** Adds, changes, moves and removes parts of a sketch, and refuses what would touch finished work. */
import { DirectorError } from '../error';
import { isFinished } from '../model';
import { capitalised, nameOf } from '../words';
import { writeFields } from './fields';
import { literalLine } from './literal';
import type { EditOf, Fields, PlanEdit } from './schema';
import { everythingIn, isGone, type Part, type Sketch } from './sketch';

const PARENT_KIND = { goal: undefined, step: 'goal', task: 'step' } as const;

/** Gives the part that the edit is about. Needs are set later, when every new part is there to be named. */
export function arrange(sketch: Sketch, edit: PlanEdit): Part {
  if (edit.op === 'add') {
    const part = sketch.create(edit.kind, literalLine(edit.title), edit.ref);
    put(sketch, part, edit);
    change(sketch, part, edit);
    return part;
  }
  const part = present(sketch, edit.item);
  assertOpen(sketch, part);
  if (edit.op === 'change') change(sketch, part, edit);
  if (edit.op === 'move') move(sketch, part, edit);
  if (edit.op === 'remove') {
    assertHoldsNothingFrozen(sketch, part, 'be removed');
    takeOut(sketch, part);
    part.removed = true;
  }
  return part;
}

export function present(sketch: Sketch, name: string): Part {
  const part = sketch.find(name);
  if (!isGone(part)) return part;
  throw new DirectorError(`${subject(part)} is being removed, so nothing else can change it or point to it.`);
}

export function subject(part: Part): string {
  return capitalised(nameOf(part));
}

function change(sketch: Sketch, part: Part, fields: Fields): void {
  writeFields(sketch.page(part), part.kind, fields);
  if (fields.title !== undefined) part.title = literalLine(fields.title);
  if (fields.done) part.done = true;
}

function move(sketch: Sketch, part: Part, edit: EditOf<'move'>): void {
  const { parent } = part;
  const anchor = edit.before ?? edit.after;
  if (anchor !== undefined && sketch.find(anchor) === part) return;
  takeOut(sketch, part);
  put(sketch, part, edit);
  if (part.parent !== parent) assertHoldsNothingFrozen(sketch, part, 'move to another goal');
}

function takeOut(sketch: Sketch, part: Part): void {
  const siblings = sketch.siblingsUnder(part.parent);
  siblings.splice(siblings.indexOf(part), 1);
  sketch.shuffled.add(siblings);
}

function put(sketch: Sketch, part: Part, place: Pick<EditOf<'move'>, 'parent' | 'before' | 'after'>): void {
  const refuse = (reason: string): never => {
    throw new DirectorError(`${subject(part)} ${reason}`);
  };
  if (place.before !== undefined && place.after !== undefined) refuse('has both "before" and "after". Give one.');
  const anchorName = place.before ?? place.after;
  const anchor = anchorName === undefined ? undefined : present(sketch, anchorName);
  const parent = place.parent === undefined ? (anchor ?? part).parent : present(sketch, place.parent);
  const wanted = PARENT_KIND[part.kind];
  if (anchor && anchor.kind !== part.kind) refuse(`can only go next to another ${part.kind}, not a ${anchor.kind}.`);
  if (parent?.kind !== wanted) refuse(wanted ? `has to be in a ${wanted}. Name one.` : 'cannot be inside anything.');
  if (anchor && anchor.parent !== parent) refuse(`cannot go next to ${nameOf(anchor)}, which is somewhere else.`);

  const siblings = sketch.siblingsUnder(parent);
  const at = anchor ? siblings.indexOf(anchor) + (place.after === undefined ? 0 : 1) : siblings.length;
  if (at < siblings.length) sketch.shuffled.add(siblings);
  siblings.splice(at, 0, part);
  part.parent = parent;
}

function assertOpen(sketch: Sketch, part: Part): void {
  if (part.was && isFinished(part.was)) {
    throw new DirectorError(`${subject(part)} is finished, so it stays as it is. Add a new task to adapt that work.`);
  }
  if (sketch.isFrozen(part)) {
    throw new DirectorError(`${subject(part)} is being built, so it stays as it is. Try again when that has ended.`);
  }
}

function assertHoldsNothingFrozen(sketch: Sketch, part: Part, action: string): void {
  const frozen = everythingIn(part.children).find((inner) => sketch.isFrozen(inner));
  if (!frozen) return;
  throw new DirectorError(
    `${subject(part)} cannot ${action}: ${nameOf(frozen)} in it is ${frozen.done ? 'finished' : 'being built'}. ` +
      'Move or remove its other tasks one by one.',
  );
}
