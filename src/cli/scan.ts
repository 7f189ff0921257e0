/** `director scan` and `director tidy`. */
import { measureTidiness, scanProject } from '../inspect/scan';
import { needsAttention, type Finding, type Report, type TidyFinding } from '../inspect/scan/finding';
import { count, listed } from '../plan/words';
import { scanScope } from '../workflows/scan-scope';
import { section } from './layout';
import type { Session } from './session';

const EFFORTS = { quick: 'Quick wins', moderate: 'A little more work', large: 'Larger or less certain' };

export async function scan(session: Session, typed: readonly string[]): Promise<void> {
  const { root, paths } = scanScope(session.folder, typed);
  const report = await scanProject(root, { paths });
  const [serious, doubtful] = [
    report.findings.filter(needsAttention),
    report.findings.filter((one) => !needsAttention(one)),
  ];
  if (serious.length > 0) process.exitCode = 1;
  const verdict = serious.length > 0 ? `${count(serious.length, 'finding')} to fix.` : 'Nothing needs attention.';
  session.answer(
    () => report,
    () =>
      reportText(report, verdict, [findingsText('Needs attention', serious), findingsText('Worth checking', doubtful)]),
  );
}

export async function tidy(session: Session, typed: readonly string[]): Promise<void> {
  const { root, paths } = scanScope(session.folder, typed);
  const report = await measureTidiness(root, { paths });
  const { findings } = report;
  const remark = ({ level, confidence }: TidyFinding): string =>
    ` (${confidence ? `${confidence} confidence` : level})`;
  const verdict = findings.length > 0 ? `${count(findings.length, 'thing')} could be tidier.` : 'Nothing to tidy.';
  const sections = Object.entries(EFFORTS).map(([effort, heading]) =>
    findingsText(
      heading,
      findings.filter((finding) => finding.effort === effort),
      remark,
    ),
  );
  session.answer(
    () => report,
    () => reportText(report, verdict, sections),
  );
}

/** Findings that matter for the same reason stand together, and the reason is given once. */
function findingsText<Found extends Finding>(
  heading: string,
  findings: readonly Found[],
  remark?: (finding: Found) => string,
): string {
  const groups = [...new Set(findings.map(({ why }) => why))].map((why) =>
    [
      ...findings
        .filter((finding) => finding.why === why)
        .map((one) => `${one.file}:${one.line}  ${one.message}${remark?.(one) ?? ''} [${one.fingerprint}]`),
      `  ${why}`,
    ].join('\n'),
  );
  return section(
    heading,
    groups.map((group, at) => (at > 0 ? `\n${group}` : group)),
  );
}

function reportText(
  { analysed, findings, dismissed, notAnalysed }: Report,
  verdict: string,
  sections: string[],
): string {
  const gaps = notAnalysed.map(({ reason, paths }) => `${listed(paths)}: ${reason}`);
  const read = `Read ${count(analysed.lines, 'line')} of code in ${count(analysed.files, 'file')}.`;
  const hidden = dismissed.length > 0 && `Left out: ${count(dismissed.length, 'dismissed finding')}.`;
  return [
    ...sections,
    section('Not analysed', gaps),
    [read, verdict, hidden].filter(Boolean).join(' ') +
      (findings.length > 0
        ? '\nTo have Claude deal with one: director fix <id>\nIf one is fine as it is: director dismiss <id>'
        : ''),
  ]
    .filter(Boolean)
    .join('\n\n');
}
