/** Turns a batch into edits to the plan, and says what becomes of every record. */
import type { Kind, PlanEdit } from '../../plan/edit/schema';
import { DirectorError } from '../../plan/error';
import { IMPORTED_FILE, parseImprints, type Imprint } from '../../plan/review/imported';
import { changeId, type Proposal } from '../../plan/review/proposal';
import type { Project } from '../../project/project';
import type { Batch, Entry } from '../batch';
import { contentOf, hashesOf, titleOf } from './content';
import { needsOf } from './needs';
import { place, type Spot } from './place';
import { itemsBySource, select, type Choices, type Selection } from './select';
import { updateOf } from './update';

export interface Fate {
  readonly source: string;
  readonly title: string;
  readonly outcome: 'brought' | 'updated' | 'unchanged' | 'skipped';
  /** Why it is skipped. */
  readonly reason?: string | undefined;
  /** What it is in the plan. */
  readonly kind?: Kind | undefined;
  readonly id?: string | undefined;
  readonly notes: readonly string[];
}

export interface Conversion extends Required<Pick<Proposal, 'edits' | 'imported'>> {
  readonly fates: readonly Fate[];
}

const MAX_NEEDS = 500_000;

export function convert(project: Project, batch: Batch, choices: Choices): Conversion {
  if (batch.entries.reduce((sum, { needs = [] }) => sum + needs.length, 0) > MAX_NEEDS)
    throw new DirectorError('This is over the limit of 500,000 needs between its records. Import a part of it.');
  const items = itemsBySource(project.plan);
  const imprints = parseImprints(project.text(IMPORTED_FILE) ?? '');
  const selection = select(batch, items, imprints, choices);
  const spots = place(batch.format, selection, items);
  const names = new Map(spots.map(({ entry, name }) => [entry.source, name]));
  const nameOf = (source: string): string | undefined => names.get(source) ?? items.get(source)?.key;
  const notes = new Map(selection.entries.map((entry) => [entry, new Set<string>()]));
  const note = (entry: Entry, words: string): void => void notes.get(entry)?.add(words);
  const needs = needsOf(spots, { project, selection, imprints, nameOf, note });

  const edits: PlanEdit[] = [];
  const imported: NonNullable<Proposal['imported']> = [];
  const outcomes = new Map<Entry, Pick<Fate, 'outcome' | 'kind' | 'id'>>();
  for (const spot of spots) {
    const { entry, kind, item } = spot;
    const { source } = entry;
    const isGiven = selection.bySource.get(source) === entry;
    if (item && !isGiven) continue;
    const tell = (words: string): void => note(entry, words);
    const content = contentOf(entry, kind, tell);
    const done = kind === 'task' && entry.done && { done: true as const };
    const then = imprints.get(source);
    const now: Imprint = {
      source,
      fields: {
        ...hashesOf(kind, content),
        ...(done && { done: 'yes' }),
        ...(entry.parent && { parent: entry.parent }),
      },
      needs: [...(needs.get(spot) ?? [])],
    };
    const own: PlanEdit[] = item
      ? updateOf(project, item, { content, now, then }, nameOf, tell)
      : [
          {
            op: 'add',
            kind,
            ref: source,
            source,
            parent: spot.parent?.name,
            needs: now.needs.flatMap((one) => nameOf(one) ?? []),
            ...content,
            ...done,
          },
        ];
    if (!item) remarksOn(spot, selection).forEach(tell);
    if (own.length > 0 && isGiven)
      imported.push({
        imprint: item ? merged(then, now) : now,
        changes: own.map((_, at) => changeId(edits.length + at)),
      });
    edits.push(...own);
    outcomes.set(entry, { outcome: !item ? 'brought' : own.length > 0 ? 'updated' : 'unchanged', kind, id: item?.id });
  }

  const fates = selection.entries
    .filter(({ isHeading }) => !isHeading)
    .map((entry): Fate => {
      const { source, skipped: reason } = entry;
      const left = reason && !selection.bySource.has(source) ? items.get(source) : undefined;
      if (left) note(entry, `It is still in the gameplan, as ${left.id}. Remove it there if you agree.`);
      return {
        source,
        title: titleOf(entry),
        outcome: 'skipped',
        reason,
        ...outcomes.get(entry),
        notes: [...(notes.get(entry) ?? [])],
      };
    });
  return { edits, imported, fates };
}

/** A field that is missing this time is still as it was. Being done is not such a field. */
function merged(then: Imprint | undefined, now: Imprint): Imprint {
  const earlier = Object.entries(then?.fields ?? {}).filter(([name]) => name !== 'done');
  return { ...now, fields: { ...Object.fromEntries(earlier), ...now.fields } };
}

/** Where a new item is not quite what its record was. */
function remarksOn({ entry, kind }: Spot, { bySource, parents, children, finished }: Selection): string[] {
  const differs = kind !== 'task' && children.has(entry) && finished.has(entry) !== !!entry.done;
  return [
    ...(entry.notes ?? []),
    entry.parent &&
      !parents.has(entry) &&
      `Its parent ${entry.parent} ${bySource.has(entry.parent) ? 'is nested without end' : 'is not brought in'}, so it stands by itself.`,
    differs &&
      (entry.done
        ? 'It is closed there, but holds open work, so it is open here.'
        : 'It is open there, but all that it holds is done, so it is finished here.'),
  ].filter((remark) => typeof remark === 'string');
}
