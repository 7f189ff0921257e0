/** Needs on the plan of another folder, pinned as `../api:accounts/sign-in/user-table`. */
import type { Item, NeedElsewhere } from '../model';

export function placeOfPin(pin: string): Pick<NeedElsewhere, 'folder' | 'slugPath'> | undefined {
  const at = pin.lastIndexOf(':');
  return at > 0 ? { folder: pin.slice(0, at).trim(), slugPath: pin.slice(at + 1).trim() } : undefined;
}

export function isElsewhere(pin: string): boolean {
  return placeOfPin(pin) !== undefined;
}

export function pinElsewhere(folder: string, { slugPath }: Pick<Item, 'slugPath'>): string {
  return `${folder}:${slugPath}`;
}

/** The name by which people know the other folder. */
export function folderName({ folder }: Pick<NeedElsewhere, 'folder'>): string {
  return /([^\\/]*[^\\/.])[\\/]*$/.exec(folder)?.[1] ?? folder;
}
