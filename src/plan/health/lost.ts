/**
 * Tells a plan file that was lost from one that went on purpose. Finishing, renumbering and moving leave the item in
 * the plan, and removing it takes it off its parent's list. So one is lost if it is nowhere, but still listed.
 */
import { opensWithTitle } from '../books/checklist';
import { LISTS } from '../books/lists';
import { Page } from '../books/page';
import { parseItemFile } from '../item-file';
import {
  CONFIG_FILE,
  GAMEPLAN_FILE,
  IDEAS_FILE,
  isBook,
  isWithin,
  itemKeyOf,
  slugPathOf,
  STATE_FILE,
  VISION_FILE,
} from '../layout';
import { plainName } from '../markdown';
import { itemsOf, itemsUnder, type Item, type Plan } from '../model';
import { rewriting, type Edit, type Examined, type Finding } from './finding';

const TOP_FILES = [VISION_FILE, GAMEPLAN_FILE, STATE_FILE, IDEAS_FILE, CONFIG_FILE];
const ENTRY =
  /^\s*(?:[-*+]|\d+[.)]|#+)\s+(?:\[.?\]\s*)?[*_]*(?:(?:goal|step|task) ?[\d.]+[*_]*(?::|\s(?:--?|[–—]))?)?(.*)$/is;

/** The last version of a file that is no longer on disk. */
export interface Bygone {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly text: string;
  /** The commit that deleted it. `undefined` if the latest still has it. */
  readonly removedIn: string | undefined;
}

function bySlugPath(plan: Plan): Map<string, Item> {
  return new Map(itemsOf(plan).map((item) => [item.slugPath, item]));
}

/** Which of the history's files are worth fetching: not those of items that are there, or that Director removed. */
export function mayBeLost(
  plan: Plan,
  removed: ReadonlySet<string>,
  exists: (file: string) => boolean,
): (file: string) => boolean {
  // A goal or step that has a title has a file. Nearly all of the history's files end here.
  const read = [...plan.goals, ...plan.steps].filter(({ source }) => source.title !== undefined);
  const there = new Set([...read, ...plan.tasks].map(({ file }) => file));
  let items: Map<string, Item> | undefined;
  return (file) => {
    if (there.has(file)) return false;
    const slugPath = isBook(file) ? slugPathOf(itemKeyOf(file)) : '';
    const item = slugPath ? (items ??= bySlugPath(plan)).get(slugPath) : undefined;
    return item ? item.kind !== 'task' && !exists(item.file) : !removed.has(slugPath) && !exists(file);
  };
}

/** `bygones` are the newest first. */
export function lostFiles({ plan, text }: Examined, bygones: readonly Bygone[]): Finding[] {
  if (bygones.length === 0) return [];
  const items = bySlugPath(plan);
  const nameKey = (slugPath: string, title: string): string => `${slugPath.replace(/[^/]*\//g, '/')} ${title}`;
  const names = new Set([...items.values()].map(({ slugPath, title }) => nameKey(slugPath, title)));
  const seen = new Set<string>();
  return bygones.flatMap((gone): Finding[] => {
    const { file, bytes } = gone;
    const inPlace = (place: string): Finding[] =>
      text(place) === undefined ? [lost(place, 'This file', [{ kind: 'restore', file: place, bytes }])] : [];
    if (TOP_FILES.includes(file)) return inPlace(file);
    const key = itemKeyOf(file);
    const slugPath = slugPathOf(key);
    if (!isBook(file) || !slugPath || seen.has(slugPath)) return [];
    seen.add(slugPath);
    const present = items.get(slugPath);
    if (present) return inPlace(present.file);

    const kind = (['goal', 'step', 'task'] as const)[slugPath.split('/').length - 1] ?? 'task';
    const parent = items.get(slugPath.slice(0, Math.max(0, slugPath.lastIndexOf('/'))));
    const { title } = parseItemFile(gone.text);
    const siblings = itemsUnder(plan, parent);
    if (!title || (!parent && kind !== 'goal')) return [];
    if (names.has(nameKey(slugPath, title)) || siblings.some((sibling) => sibling.title === title)) return [];

    const book = parent?.file ?? GAMEPLAN_FILE;
    const page = new Page(text(book) ?? '');
    const at = page.linesIn(LISTS[kind]).find((one) => lists(page.line(one), title));
    // Where no list is kept, all there is to go by is that its going has not been saved.
    if (at === undefined && (page.has(LISTS[kind]) || gone.removedIn)) return [];
    const parentKey = key.replace(kind === 'task' ? /(?:\/[^/]+){2}$/ : /\/[^/]+$/, '');
    const placed = (old: string): string => (parent?.key ?? parentKey) + old.slice(parentKey.length);
    const inside = bygones.filter((one) => isWithin(key, one.file) && one.removedIn === gone.removedIn);
    const edits = (kind === 'task' ? [gone] : inside).map((one): Edit => ({
      kind: 'restore',
      file: placed(one.file),
      bytes: one.bytes,
    }));
    const finding = lost(placed(file), `The ${kind} "${title}"`, edits, `"${title}"`);
    if (at === undefined) return [finding];
    const forget = (now: string): string =>
      now
        .split('\n')
        .filter((line) => line !== page.line(at))
        .join('\n');
    const dropping = rewriting(`Take "${title}" off the list`, book, forget, false);
    return [{ ...finding, listedAt: { file: book, line: at + 1 }, repairs: [...finding.repairs, dropping] }];
  });
}

function lists(line: string, title: string): boolean {
  return opensWithTitle(plainName(ENTRY.exec(line)?.[1] ?? ''), plainName(title));
}

function lost(file: string, subject: string, edits: readonly Edit[], name = 'it'): Finding {
  return {
    severity: 'needs-attention',
    kind: 'lost-file',
    file,
    line: 1,
    message: `${subject} is gone, but the history still has it. You can bring it back.`,
    repairs: [{ title: `Bring ${name} back from the history`, automatic: true, edits: () => edits }],
  };
}
