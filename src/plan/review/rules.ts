/** What a proposal has to be, and what it had better be. */
import { fieldsIn } from '../edit/fields';
import type { Rewrite } from '../edit/rewrite';
import type { PlanEdit } from '../edit/schema';
import { itemsUnder, parentOf, type Item } from '../model';
import { capitalised, count, listed, nameOf } from '../words';
import { documentsIn, type Proposal } from './proposal';
import type { Review } from './review';

const REQUIRED = {
  goal: ['description'],
  step: ['description'],
  task: ['description', 'why', 'size', 'doneWhen'],
} as const;
const USUAL = { goal: [2, 4], step: [2, 5], task: [2, 7], doneWhen: [3, 5] } as const;
const ACTIVITY = /^(?:build|create|implement|set up|add|make|develop|write|configure)\b/i;
/** A title only ever reaches the disk as a slug, but one like this was meant as a path, or hides part of itself. */
const UNSAFE_TITLE = /(?:^|[\\/])\.\.[\\/]|^\.\.?$|[\p{Cc}\u202a-\u202e\u2066-\u2069]/u;
const OUTSIDE_PROJECT = /^(?:[\\/~]|[a-z]:[\\/])|(?:^|[\\/])\.\.(?:[\\/]|$)/i;
const HIDES_TEXT = /[\p{Cc}\p{Cf}]/u;

/** Other tools' records come as they are: they may lack fields, and may be finished, but never hold commands. */
function isImport({ workflow }: Proposal): boolean {
  return workflow === 'import';
}

/** Each says what to correct. */
export function faultsIn(proposal: Proposal): string[] {
  const { edits, checks = [], setup = [] } = proposal;
  const commands = [...checks, ...setup, ...edits.flatMap((edit) => ('checks' in edit && edit.checks) || [])];
  return [
    edits.length + documentsIn(proposal).length === 0 && 'It holds no change. Add what should be different.',
    isImport(proposal) &&
      (commands.length > 0 || proposal.checks !== undefined || proposal.setup !== undefined) &&
      'An import cannot set commands. Leave out "checks" and "setup".',
    ...commands
      .filter((command) => HIDES_TEXT.test(command))
      .map((command) => `The command ${JSON.stringify(command)} has to be one line of visible text.`),
    ...edits.flatMap((edit) => faultsOf(edit, isImport(proposal))),
  ].filter((fault) => fault !== false);
}

function faultsOf(edit: PlanEdit, imported: boolean): (string | false)[] {
  if (edit.op === 'remove') return [!edit.reason && `Removing ${edit.item} needs a "reason" that the user can read.`];
  if (edit.op !== 'add' && edit.op !== 'change') return [];
  const name = edit.op === 'add' ? `The new ${edit.kind} ${JSON.stringify(edit.title)}` : `The change to ${edit.item}`;
  const required = edit.op === 'add' ? REQUIRED[edit.kind] : REQUIRED.task.filter((field) => edit[field] !== undefined);
  const missing = imported ? [] : required.filter((field) => !edit[field]?.length);
  const outside = edit.touches?.find((glob) => OUTSIDE_PROJECT.test(glob));
  return [
    missing.length > 0 && `${name} lacks ${listed(missing, Infinity)}. Fill in each.`,
    fieldsIn(edit).length === 0 && `${name} has no field to change. Give one, or leave it out.`,
    !imported && UNSAFE_TITLE.test(edit.title ?? '') && `${name} has an unsafe title. Use one line of plain words.`,
    outside !== undefined && `${name} touches "${outside}", outside the project. Use paths from the project's folder.`,
    !imported && edit.done === true && `${name} is marked done. Only passing checks or the user can finish a task.`,
  ];
}

/** Rules of thumb, for what the proposal adds or changes. `ids` gives each edit's change. */
export function warningsFor(proposal: Proposal, rewrite: Rewrite, ids: readonly string[]): Review['warnings'] {
  if (isImport(proposal)) return (proposal.notes ?? []).map((message) => ({ change: undefined, message }));
  const warnings: Review['warnings'][number][] = [];
  const counted = new Set<Item | undefined>();
  rewrite.subjects.forEach(({ after: item }, at) => {
    const edit = proposal.edits[at];
    if (!item || !edit || (edit.op !== 'add' && edit.op !== 'change')) return;
    const warn = (message: string | false, change = ids[at]): void =>
      void (message && warnings.push({ change, message }));
    const name = capitalised(nameOf(item));
    const parent = parentOf(item);
    const siblings = itemsUnder(rewrite.after, parent);

    if (item.kind === 'goal' && ACTIVITY.test(edit.title ?? '')) {
      warn(`${name} names an activity. A goal reads better as what someone can do once it is reached.`);
    }
    if (edit.doneWhen) warn(unusual(name, edit.doneWhen.length, 'Done When item', USUAL.doneWhen));
    if (edit.op !== 'add') return;
    if (siblings.some((one) => one !== item && one.title === item.title)) warn(`${name} is there twice.`);
    if (item.kind === 'step' && item.tasks.length === 0) warn(`${name} has no tasks yet.`);
    if (counted.has(parent)) return;
    counted.add(parent);
    const open = parent
      ? siblings.length
      : rewrite.after.goals.filter(({ progress }) => progress.total === 0 || progress.done < progress.total).length;
    warn(
      unusual(
        parent ? capitalised(nameOf(parent)) : 'The gameplan',
        open,
        parent ? item.kind : 'open goal',
        USUAL[item.kind],
      ),
    );
  });
  return warnings;
}

function unusual(
  owner: string,
  amount: number,
  noun: string,
  [least, most]: readonly [number, number],
): string | false {
  return (
    (amount < least || amount > most) && `${owner} has ${count(amount, noun)}; ${least} to ${most} usually works best.`
  );
}
