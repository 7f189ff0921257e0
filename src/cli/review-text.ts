import { arrivesDone, type Change, type FieldChange, type Review } from '../plan/review/review';
import { capitalised, count } from '../plan/words';

const KINDS = ['added', 'changed', 'moved', 'removed'] as const;
const INDENT = ' '.repeat(6);
/** An import of more changes shows what it adds by title alone. */
const MOST_IN_FULL = 40;

export function reviewText(review: Review, oneOfSeveral: boolean): string {
  const { title, workflow, summary, changes, leftOut, alreadyDone, warnings, commands, blocked } = review;
  const part = (heading: string, lines: readonly string[]): string | false =>
    lines.length > 0 && `${heading}:\n${lines.join('\n')}`;
  const isBrief = workflow === 'import' && changes.length > MOST_IN_FULL;
  const command = `director review${oneOfSeveral ? ` ${review.id}` : ''}`;
  return [
    `${title} (from ${workflow})`,
    summary,
    ...KINDS.map((kind) =>
      part(
        capitalised(kind),
        changes
          .filter((change) => change.kind === kind)
          .map((change) => changeText(change, leftOut.includes(change.id), isBrief && kind === 'added')),
      ),
    ),
    alreadyDone.length > 0 && `Already done, and kept as it is: ${count(alreadyDone.length, 'task')}.`,
    part(
      'Commands that Director would run',
      commands.map((one) => `  ${one.command}  (${one.when})`),
    ),
    part(
      'Worth checking',
      warnings.map(({ message }) => `  ${message}`),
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
  return [`  [${id}] ${name}${to}${isLeftOut ? ' (left out)' : arrivesDone(change) ? ' (done)' : ''}`, ...lines].join(
    '\n',
  );
}

/** New text is shown whole, and changed text by the lines that go and come. */
function fieldText({ label, before, after }: FieldChange): string {
  if (!before) return after.includes('\n') ? `${label}:\n${after.replace(/^/gm, '  ')}` : `${label}: ${after}`;
  const only = (mark: string, text: string, other: string): string[] => {
    const others = new Set(other.split('\n'));
    return text.split('\n').flatMap((line) => (line && !others.has(line) ? `  ${mark} ${line}` : []));
  };
  const lines = [...only('-', before, after), ...only('+', after, before)];
  return lines.length > 0 ? [`${label}:`, ...lines].join('\n') : `${label}: in another order`;
}
