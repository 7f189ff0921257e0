import { arrivesDone, type Change, type FieldChange, type Review } from '../plan/review/review';
import { capitalised, count } from '../plan/words';
import { changedLines, section } from './layout';

const KINDS = ['added', 'changed', 'moved', 'removed'] as const;
const INDENT = ' '.repeat(4);
/** An import of more changes shows what it adds by title alone. */
const MOST_IN_FULL = 40;

export function reviewText(review: Review, oneOfSeveral: boolean): string {
  const { title, workflow, summary, changes, leftOut, alreadyDone, warnings, commands, blocked } = review;
  const isBrief = workflow === 'import' && changes.length > MOST_IN_FULL;
  const command = `director review${oneOfSeveral ? ` ${review.id}` : ''}`;
  return [
    `${title} (from ${workflow})`,
    summary,
    ...KINDS.map((kind) =>
      section(
        capitalised(kind),
        changes
          .filter((change) => change.kind === kind)
          .map((change) => changeText(change, leftOut.includes(change.id), isBrief && kind === 'added')),
      ),
    ),
    alreadyDone.length > 0 && `Already done, and kept as it is: ${count(alreadyDone.length, 'task')}.`,
    section(
      'Commands that Director would run',
      commands.map((one) => `${one.command}  (${one.when})`),
    ),
    section(
      'Worth checking',
      warnings.map(({ message }) => message),
    ),
    blocked && `Needs attention: ${blocked}`,
    [
      `To approve:    ${command} --approve ${leftOut.length > 0 ? `--without ${leftOut.join()}` : '[--without 2,3]'}`,
      ...(workflow === 'import' ? [] : [`To send back:  ${command} --comment "what should be different"`]),
      `To discard:    ${command} --discard`,
    ].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** From what the user typed to leave some out, such as `3, 5`. */
export function changesNamed(typed: string): string[] {
  return typed.split(/[\s,]+/).filter(Boolean);
}

function changeText(change: Change, isLeftOut: boolean, isBrief: boolean): string {
  const { id, kind, what, title, before, after, fields, reason, conflict } = change;
  const place = kind === 'added' ? after : (before ?? after);
  const name = place ? `${capitalised(what)} ${place.id}: ${title}` : title;
  const to =
    kind === 'moved' && after
      ? ` -> ${capitalised(what)} ${after.id}${after.parent ? ` in "${after.parent}"` : ''}`
      : '';
  const details = [
    conflict && `! ${conflict}`,
    reason && `Reason: ${reason}`,
    ...(isLeftOut || isBrief ? [] : fields.map(fieldText)),
  ];
  const lines = details
    .flatMap((detail) => (detail ? detail.split('\n') : []))
    .map((line) => (INDENT + line).trimEnd());
  return [`[${id}] ${name}${to}${isLeftOut ? ' (left out)' : arrivesDone(change) ? ' (done)' : ''}`, ...lines].join(
    '\n',
  );
}

/** New text is shown whole, and changed text by the lines that go and come. */
function fieldText({ label, before, after }: FieldChange): string {
  if (!before) return after.includes('\n') ? `${label}:\n${after.replace(/^/gm, '  ')}` : `${label}: ${after}`;
  const lines = changedLines(before, after);
  return lines.length > 0 ? [`${label}:`, ...lines].join('\n') : `${label}: in another order`;
}
