/** Looks up what a plan needs from the plans of other folders. */
import fs from 'node:fs';
import path from 'node:path';
import { explain } from '../plan/error';
import { findBySlugPath } from '../plan/find';
import { PLAN_FOLDER } from '../plan/layout';
import { isFinished, type Item, type Plan, type Sighting } from '../plan/model';
import { placeOfPin } from '../plan/needs/elsewhere';
import { Locator } from '../plan/needs/locate';
import { projectPath, realPath } from './disk';

type Neighbour = { readonly plan: Plan; readonly locator: Locator } | { readonly fault: string };

let bounds: () => readonly string[] | undefined = () => undefined;

/** Keeps every plan in this process from looking outside these folders, whenever there are any. */
export function confineNeeds(folders: typeof bounds): void {
  bounds = folders;
}

/** The other folders as they stood when each was first asked about. */
export class Neighbours {
  private readonly folders = new Map<string, Neighbour>();
  readonly sightings = new Map<string, Sighting>();

  constructor(
    private readonly root: string,
    private readonly readPlan: (root: string) => Plan,
  ) {}

  readonly look = (pin: string): Sighting => {
    const sighting = this.sightings.get(pin) ?? this.find(pin);
    this.sightings.set(pin, sighting);
    return sighting;
  };

  /** True if anything that was asked about would be answered differently now. */
  haveChanged(): boolean {
    const now = new Neighbours(this.root, this.readPlan);
    return [...this.sightings].some(([pin, before]) => JSON.stringify(now.look(pin)) !== JSON.stringify(before));
  }

  private find(pin: string): Sighting {
    const { folder = '', slugPath = '' } = placeOfPin(pin) ?? {};
    const neighbour = this.folders.get(folder) ?? this.open(folder);
    this.folders.set(folder, neighbour);
    if ('fault' in neighbour) return neighbour;

    const { plan, locator } = neighbour;
    const pinned = locator.pinned(slugPath);
    // Moving something there cannot correct the files here, so its earlier paths still count.
    const moved = (): Item | undefined => findBySlugPath<Item>([...plan.steps, ...plan.tasks], slugPath);
    const item = pinned.find((one) => !isFinished(one)) ?? pinned[0] ?? moved();
    if (!item)
      return {
        fault: `the gameplan in ${folder} has no "${slugPath}". Use a path like goal/step/task, without numbers.`,
      };
    const { kind, id, title, file } = item;
    return { folder, slugPath, kind, id, title, file, isMet: isFinished(item) };
  }

  private open(folder: string): Neighbour {
    if (path.win32.isAbsolute(folder) || /^[a-z]:|\0/i.test(folder)) {
      return { fault: 'its folder has to be given from this one, as in ../api:goal/step/task. Correct it.' };
    }
    try {
      const root = path.resolve(realPath(this.root), folder.replaceAll('\\', '/'));
      if (!isInBounds(root)) {
        return {
          fault: `${folder} is outside this workspace, which is not trusted. Trust it, or add that folder to it.`,
        };
      }
      if (root === realPath(this.root)) return { fault: `${folder} is this very folder. Leave out "${folder}:".` };
      if (!fs.existsSync(root))
        return { fault: `there is no folder ${folder}. Put it there, or correct the path from this folder.` };
      if (!fs.existsSync(path.join(root, PLAN_FOLDER)))
        return { fault: `${folder} has no plan. Set it up, or correct the path.` };
      const plan = this.readPlan(root);
      return { plan, locator: new Locator(plan) };
    } catch (error) {
      const { message, details } = explain(error);
      return { fault: `the plan in ${folder} cannot be read. ${details?.split('\n')[0] ?? message}` };
    }
  }
}

/** By its name first, so that nothing outside is so much as looked at, and then by where its links lead. */
function isInBounds(root: string): boolean {
  const folders = bounds()?.map(realPath);
  const isInside = (place: string): boolean => folders?.some((one) => projectPath(one, place) !== undefined) ?? true;
  return isInside(root) && isInside(realPath(root));
}
