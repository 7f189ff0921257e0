/** What each edit of a proposal does, worked out from the files and never taken from the proposer's word. */
import { DECISIONS, descriptionHeading, fieldsIn, readFields } from '../edit/fields';
import type { Rewrite } from '../edit/rewrite';
import type { Fields, PlanEdit } from '../edit/schema';
import type { Original } from '../edit/sketch';
import { childrenOf, contains, itemsOf, parentOf, tasksOf, type Item, type Plan } from '../model';
import { capitalised, nameOf } from '../words';
import { changeId, namesIn } from './proposal';
import type { Change, FieldChange, Whereabouts } from './review';

const LABELS: Readonly<Record<Exclude<keyof Fields, 'description' | 'decisions' | 'sections'>, string>> = {
  title: 'Title',
  why: 'Why It Matters',
  size: 'Size',
  sizeNote: 'About the Size',
  doneWhen: 'Done When',
  needsFirst: 'Needs First',
  touches: 'Touches',
  priority: 'Priority',
  checks: 'Checks',
  labels: 'Labels',
  source: 'Source',
  done: 'Done',
};
const KINDS: Partial<Record<PlanEdit['op'], Change['kind']>> = { add: 'added', move: 'moved', remove: 'removed' };

/** Finds an item of the present plan by a name that a stored proposal uses. */
export type Lookup = (name: string) => Item | undefined;

export function lookupIn(plan: Plan): Lookup {
  const names = new Map(
    itemsOf(plan).flatMap((item) => [item.id, item.slugPath, item.key].map((name) => [name, item] as const)),
  );
  return (name) => names.get(name);
}

/** `at` is the edit's place in the rewrite, if it is part of it. */
export function describeEdit(
  edit: PlanEdit,
  original: Original,
  lookup: Lookup,
  made: { rewrite: Rewrite; at: number } | undefined,
): Omit<Change, 'id' | 'dependsOn' | 'conflict'> {
  const before = edit.op === 'add' ? undefined : lookup(edit.item);
  const after = made?.rewrite.subjects[made.at]?.after;
  const item = after ?? before;
  const what = edit.op === 'add' ? edit.kind : (item?.kind ?? 'task');
  const fields: FieldChange[] = [];
  if (edit.op === 'add' || edit.op === 'change') {
    const old = valuesOf(edit, before, before && original.read(before.file));
    const text = after && (made.rewrite.texts.get(after.file) ?? (before && original.read(before.file)));
    const now = text === undefined ? inWords(edit, edit, what) : valuesOf(edit, after, text);
    for (const [label, value] of now) fields.push({ label, before: old.get(label) ?? '', after: value });
  }
  if (edit.op !== 'change' && edit.op !== 'remove') {
    const [old, now] = [needsWords(original.plan, before), made && needsWords(made.rewrite.after, after)];
    fields.push({ label: 'Needs', before: old, after: now ?? old });
  }
  if (edit.op === 'remove' && before && before.kind !== 'task') {
    const titles = tasksOf(before).map(({ title }) => title);
    const stays = tasksOf(before).map((task) => made?.rewrite.becomes.has(task));
    fields.push({ label: 'Tasks', before: titles.filter((_, at) => !stays[at]).join('\n'), after: '' });
  }
  return {
    kind: KINDS[edit.op] ?? 'changed',
    what,
    title: edit.op === 'add' ? edit.title : ((before ?? after)?.title ?? edit.item),
    before: whereabouts(before),
    after: whereabouts(after),
    fields: fields.filter(
      (field) => field.before !== field.after && (edit.op !== 'add' || field.label !== LABELS.title),
    ),
    reason: edit.op === 'remove' ? edit.reason : undefined,
  };
}

/** All that an edit takes for granted about the plan. If this is no longer the same, the edit could undo someone's work. */
export function basisOf(edit: PlanEdit, { plan, read }: Original, lookup: Lookup): string {
  if (edit.op === 'add') {
    const anchor = lookup(edit.before ?? edit.after ?? '');
    const parent = lookup(edit.parent ?? '') ?? (anchor && parentOf(anchor));
    const siblings: readonly Item[] = edit.kind === 'goal' ? plan.goals : parent ? childrenOf(parent) : [];
    return String(siblings.filter(({ title }) => title === edit.title).length);
  }
  const item = lookup(edit.item);
  if (!item) return '';
  if (edit.op === 'change') return JSON.stringify([...valuesOf(edit, item, read(item.file))]);
  if (edit.op === 'remove') {
    // Its Needs First may be reworded by any rearrangement.
    const content = (one: Item): unknown => [
      { ...readFields(one.kind, read(one.file) ?? ''), needsFirst: undefined },
      childrenOf(one).map(content),
    ];
    return JSON.stringify(content(item));
  }
  const needs = item.kind === 'goal' || edit.op !== 'set-needs' ? [] : plan.needs.get(item);
  return JSON.stringify(needs.map(({ target }) => target.slugPath).sort());
}

/** For each edit, the changes that it cannot do without. */
export function dependenciesOf(edits: readonly PlanEdit[], lookup: Lookup): string[][] {
  const makers = new Map(edits.flatMap((edit, at) => (edit.op === 'add' && edit.ref ? [[edit.ref, at] as const] : [])));
  const moves = edits.flatMap((edit, at) =>
    edit.op === 'move' ? { name: edit.item, item: lookup(edit.item), at } : [],
  );
  return edits.map((edit, own) => {
    const anchor = edit.op === 'add' || edit.op === 'move' ? (edit.before ?? edit.after) : undefined;
    const removed = edit.op === 'remove' ? lookup(edit.item) : undefined;
    // Without the move, a removal would take along what was meant to be rescued.
    const needed = moves.filter(
      ({ name, item, at }) => at < own && (name === anchor || (removed && item && contains(removed, item))),
    );
    const all = [...namesIn(edit).flatMap((name) => makers.get(name) ?? []), ...needed.map(({ at }) => at)];
    return [...new Set(all)].filter((at) => at !== own).map(changeId);
  });
}

/** The fields that an edit sets, as a file has them. */
function valuesOf(edit: Fields, item: Item | undefined, text: string | undefined): Map<string, string> {
  if (!item) return new Map();
  const fields = readFields(item.kind, text ?? '', Object.keys(edit.sections ?? {}));
  return inWords(edit, { ...fields, done: item.kind === 'task' && item.done ? true : undefined }, item.kind);
}

function inWords(edit: Fields, values: Fields, kind: Item['kind']): Map<string, string> {
  const words = (value: string | number | true | readonly string[] | null | undefined): string =>
    value === true ? 'yes' : typeof value === 'object' && value ? value.join('\n') : String(value ?? '');
  const entries = fieldsIn(edit).flatMap((name): [string, string][] => {
    if (name === 'sections')
      return Object.entries(values.sections ?? {}).map(([one, text]) => [`${one} (section)`, text]);
    if (name !== 'decisions')
      return [[name === 'description' ? descriptionHeading(kind) : LABELS[name], words(values[name])]];
    const given = DECISIONS.filter((one) => edit.decisions?.[one]);
    return given.map((one) => [`${capitalised(one)} Decisions`, words(values.decisions?.[one])]);
  });
  return new Map(entries);
}

function needsWords(plan: Plan, item: Item | undefined): string {
  const needs = item && item.kind !== 'goal' ? plan.needs.get(item) : [];
  return needs.map(({ target }) => capitalised(nameOf(target))).join('\n');
}

function whereabouts(item: Item | undefined): Whereabouts | undefined {
  return item && { id: item.id, key: item.key, parent: parentOf(item)?.title };
}
