/** What a repeated import does to an item: whatever changed there and not here. */
import type { PlanEdit } from '../../plan/edit/schema';
import { isFinished, parentOf, type Item } from '../../plan/model';
import type { Imprint } from '../../plan/review/imported';
import { listed } from '../../plan/words';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import { hashesIn, only, type Content } from './content';

export interface Versions {
  readonly content: Content;
  readonly now: Imprint;
  /** Missing if the item was not imported but exported, or the record of imports is lost. */
  readonly then: Imprint | undefined;
}

const WORDS: Readonly<Record<string, string>> = { doneWhen: 'Done When', why: 'Why It Matters' };

export function updateOf(
  project: Project,
  item: Item,
  { content, now, then }: Versions,
  nameOf: (source: string) => string | undefined,
  note: (words: string) => void,
): PlanEdit[] {
  // A field that is missing there is never emptied here: many exports hold only some fields.
  const changedThere = Object.keys(now.fields).filter((name) => now.fields[name] !== then?.fields[name]);
  if (then && changedThere.includes('parent') && nameOf(now.fields.parent ?? '') !== parentOf(item)?.key)
    note('It has moved there, and stays where it is here.');
  const isDone = item.kind === 'task' && item.done;
  if (then?.fields.done && !now.fields.done && isDone)
    note('It is open again there, and stays done here. Reopen it if you agree.');

  const compared = changedThere.filter((name) => name !== 'parent' && name !== 'done');
  const here =
    compared.length > 0 ? hashesIn(item.kind, ifReadable(() => project.text(item.file)) ?? '', compared) : {};
  const different = compared.filter((name) => here[name] !== now.fields[name]);
  const contested = different.filter((name) => !then || here[name] !== then.fields[name]);
  const finishes = changedThere.includes('done') && !isDone;
  const fields = {
    ...only(
      different.filter((name) => !contested.includes(name)),
      content,
    ),
    ...(finishes && { done: true as const }),
  };

  const present = new Set(item.kind === 'goal' ? [] : project.plan.needs.get(item).map(({ target }) => target.key));
  const beyond = (some: Imprint | undefined, other: Imprint | undefined): string[] =>
    some && other
      ? some.needs.filter((source) => !other.needs.includes(source)).flatMap((source) => nameOf(source) ?? [])
      : [];
  const edits: PlanEdit[] = [
    ...(Object.keys(fields).length > 0 ? [{ op: 'change' as const, item: item.key, ...fields }] : []),
    ...beyond(then, now)
      .filter((need) => present.has(need))
      .map((need) => ({ op: 'remove-need' as const, item: item.key, need })),
    ...beyond(now, then)
      .filter((need) => !present.has(need))
      .map((need) => ({ op: 'add-need' as const, item: item.key, need })),
  ];

  if (contested.length > 0)
    note(
      `Your version of its ${listed(
        contested.map((name) => WORDS[name] ?? name),
        Infinity,
      )} is kept, and differs from the one there.`,
    );
  const obstacle = obstacleTo(project, item);
  if (obstacle && edits.length > 0) note(`It has changed there, but ${obstacle} here, so it stays as it is.`);
  return obstacle ? [] : edits;
}

/** Why an item cannot be edited, if it cannot. */
export function obstacleTo(project: Project, item: Item): string | undefined {
  if (isFinished(item)) return 'is finished';
  if (item.source.flaw) return 'needs a fix';
  return item.kind === 'task' && project.runOf(item) ? 'has a build under way' : undefined;
}
