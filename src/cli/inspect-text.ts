import type { Notice } from '../plan/error';
import { checklistWords, type Checklist } from '../plan/inspection/checklist';
import type { Fix } from '../plan/inspection/model';
import {
  checkId,
  checklistOffer,
  finishedWith,
  groupsOf,
  verdictWords,
  type ShownInspection,
} from '../plan/inspection/report';
import type { Task } from '../plan/model';
import { count, listed } from '../plan/words';
import { section } from './layout';

const LAST_LINES = 12;

export function inspectionText(shown: ShownInspection): string {
  const { kind, scope, wins, checks, review, rules, checklist, notAnalysed, dismissed } = shown;
  const failed = checks.flatMap(({ command, state, failure, output }, at) =>
    state === 'failed'
      ? [`"${command}" ${failure}. [${checkId(at)}]`, ...output.split('\n').slice(-LAST_LINES)].join('\n  ').trimEnd()
      : [],
  );
  const confirmed = (review?.verdicts ?? [])
    .filter(({ verdict }) => verdict === 'met')
    .map(({ text, evidence }) => `${text} (${evidence.map(({ file, line }) => `${file}:${line}`).join(', ')})`);
  const hints = [
    verdictWords(shown) + (dismissed > 0 ? ` Left out: ${count(dismissed, 'dismissed finding')}.` : ''),
    (shown.findings.length > 0 || failed.length > 0) &&
      'To fix one: director fix <id>. For later, add --later task or --later idea. If it is fine: director dismiss <id>',
    kind === 'work' && checks.length === 0 && 'No checks are set. Try: director checks --detect',
    kind === 'work' && !review && "For Claude's review and checklist, add --review",
    rules &&
      (rules.missingSpecs.length > 0 || rules.sources.length === 0) &&
      'To have specs drafted: director rules --draft-specs',
  ];
  return [
    `${scope.title} (${scope.files ? count(scope.files.length, 'file') : 'the whole project'})`,
    section('Going well', wins),
    section("Claude's review", review ? [review.summary, ...confirmed] : []),
    section('Failed checks', failed),
    ...groupsOf(shown).map(({ heading, findings }) =>
      section(
        heading,
        findings.map((one) => `${one.file}:${one.line}  ${one.message} [${one.fingerprint}]\n  ${one.why}`),
      ),
    ),
    section('Drift from the vision', review?.drift ? [review.drift] : []),
    section('No spec describes', rules?.missingSpecs ?? []),
    section(
      'Not analysed',
      notAnalysed.map(({ paths, reason }) => `${listed(paths)}: ${reason}`),
    ),
    checklist && checklistText(checklist),
    hints.filter(Boolean).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function checklistText(checklist: Checklist): string {
  if (checklist.items.length === 0) return 'There is nothing to try yet, as there are no tasks here.';
  const entries = checklist.items.map(({ action, expected, result, note, isOutOfDate }, at) =>
    [
      `${at + 1}. ${result ? `[${result}${isOutOfDate ? ', out of date' : ''}] ` : ''}${action}`,
      expected && `   You should see: ${expected}`,
      note && `   Note: ${note}`,
    ]
      .filter(Boolean)
      .join('\n'),
  );
  const standing = checklistWords(checklist);
  const hint = 'Say how it went: director checklist --pass 1 (or --fail, --skip, with --note)';
  return section(`Try it yourself${standing ? ` (${standing})` : ''}`, [...entries, hint]);
}

export function fixesText(fixes: readonly Fix[]): string {
  return fixes
    .map(({ title, isFixed, outcome, tries }) =>
      [`${isFixed ? 'Done' : 'Not done'}. ${title}`, outcome, ...tries.map((one, at) => `Try ${at + 1}: ${one}`)].join(
        '\n  ',
      ),
    )
    .join('\n');
}

/** Offers the checklist if this task has finished its step or goal. */
export function checklistHint(task: Task | undefined): Notice[] {
  const item = task && finishedWith(task);
  return item ? [{ ...checklistOffer(item), details: `director inspect ${item.id}` }] : [];
}
