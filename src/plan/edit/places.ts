/** Gives every part of a sketch its number and its files. A slug stays for life, since needs and saves go by it. */
import { isArchived } from '../archive';
import { renumbered } from '../books/lists';
import { DirectorError } from '../error';
import { slugPathsOf } from '../find';
import { parseItemFile } from '../item-file';
import { GOALS_FOLDER, lastName, numberedName, parseName, taskFile } from '../layout';
import { parentOf, type Item } from '../model';
import { comparable } from '../needs/locate';
import type { Work } from '../work';
import { setSetting } from './settings';
import { everythingIn, holds, type Part, type Sketch } from './sketch';
import { freeSlug, slugFrom } from './slug';

export type Place = Pick<Item, 'id' | 'key' | 'slugPath' | 'file'>;
export type PlaceOf = (part: Part) => Place;

export function* assignPlaces(sketch: Sketch): Work<PlaceOf> {
  const places = new Map<Part, Place>();
  const building = [...sketch.original.building].map((task) => sketch.partOf(task));
  // Saves in the history still go by the paths that things had before they were moved.
  const claims = new Map<string, Part>();
  for (const part of everythingIn(sketch.goals)) {
    for (const path of part.was ? slugPathsOf(part.was) : []) claims.set(comparable(path), part);
    yield;
  }

  function* visit(parent: Part | undefined, outer: Place | undefined): Work {
    const siblings = sketch.siblingsUnder(parent);
    const pathOf = (slug: string): string => (outer ? `${outer.slugPath}/${slug}` : slug);
    const taken = new Set(siblings.filter(stays).map((part) => comparable(slugOf(part))));
    const afresh = sketch.shuffled.has(siblings) || (!siblings.every(stays) && siblings.some(lacksNumber));
    // An archived goal keeps its number, and nothing else is given it.
    const retired = new Set(parent ? [] : siblings.flatMap(({ was }) => (was && isArchived(was) ? was.number : [])));
    let last = 0;
    for (const part of siblings) {
      const { was } = part;
      // A gap in the numbers is better than pulling a task's files from under its builder.
      const isHeld = building.some((task) => holds(part, task));
      const keepsNumber =
        was && stays(part) && (!afresh || (!parent && isArchived(was)) || (isHeld && was.number > last));
      let number = keepsNumber ? was.number : last + 1;
      while (!keepsNumber && retired.has(number)) number++;
      last = Math.max(last, number);
      const isTaken = (slug: string): boolean =>
        taken.has(comparable(slug)) || (claims.get(comparable(pathOf(slug))) ?? part) !== part;
      const slug = stays(part) ? slugOf(part) : freeSlug(slugOf(part), isTaken);
      taken.add(comparable(slug));

      const keepsName =
        was?.number === number && slug === slugOf(part) && !(lacksNumber(part) && (afresh || !stays(part)));
      const name = keepsName ? lastName(was.key) : numberedName(number, slug);
      const key = `${outer?.key ?? GOALS_FOLDER}/${part.kind === 'task' ? `${tasksFolder(parent)}/` : ''}${name}`;
      const id = outer ? `${outer.id}.${number}` : String(number);
      const place = { id, key, slugPath: pathOf(slug), file: fileOf(part, key) };
      if (isHeld && key !== was?.key) throw wouldRenumber(building.find((task) => holds(part, task)) ?? part);
      places.set(part, place);
      noteInFile(sketch, part, place);
      if (part.kind !== 'task') yield* visit(part, place);
    }
    yield;
  }
  yield* visit(undefined, undefined);

  return (part) => {
    const place = places.get(part);
    if (!place) throw new Error(`"${part.title}" has no place in the plan.`);
    return place;
  };
}

/** Puts the new number into the title, and the old path into `formerly`. */
function noteInFile(sketch: Sketch, part: Part, place: Place): void {
  const { was } = part;
  if (was && !stays(part)) {
    const formerly = slugPathsOf(was).filter((path) => path !== place.slugPath);
    setSetting(sketch.page(part), 'formerly', formerly.length > 0 ? formerly : undefined);
  }
  const isLeftAlone = was && !sketch.pages.has(part) && (was.id === place.id || was.source.flaw);
  if (isLeftAlone || sketch.isFrozen(part)) return;
  const page = sketch.page(part);
  const { labelled, titleLine } = parseItemFile(page.text);
  if (labelled) page.setLine(titleLine - 1, renumbered(page.line(titleLine - 1), place.id));
}

/** True for what was there before, and is still in the same goal or step. */
function stays({ was, parent }: Part): boolean {
  return was !== undefined && parentOf(was) === parent?.was;
}

function wouldRenumber({ title }: Part): DirectorError {
  return new DirectorError(
    `This would renumber "${title}", which is being built. Choose a place after it, or try again when that has ended.`,
  );
}

function slugOf({ was, title, kind }: Part): string {
  return was ? lastName(was.slugPath) : slugFrom(title, kind);
}

function lacksNumber({ was }: Part): boolean {
  return was !== undefined && parseName(lastName(was.key)).number === undefined;
}

/** It may have been made as `Tasks`. */
function tasksFolder(step: Part | undefined): string {
  return (step?.was?.kind === 'step' ? step.was.tasks[0]?.key.split('/').at(-2) : undefined) ?? 'tasks';
}

function fileOf({ kind, was, done }: Part, key: string): string {
  if (was && (was.kind !== 'task' || was.done === done)) return key + was.file.slice(was.key.length);
  return kind === 'task' ? taskFile(key, done) : `${key}/${kind.toUpperCase()}.md`;
}
