import type { Command } from 'commander';
import type { Finding } from '../../plan/health/finding';
import { count } from '../../plan/words';
import { describeProblem } from '../../project/project';
import type { Preview } from '../../workflows/repairs';
import { changedLines, section } from '../layout';
import type { Session } from '../session';

export function addDoctorCommand(program: Command, session: Session): void {
  program
    .command('doctor')
    .description('check the plan for problems, and show how to repair them')
    .option('--fix', 'make the repairs that take no judgement, after showing them')
    .action(async ({ fix }: { fix?: boolean }) => {
      const { checkHealth, healthWords } = await import('../../workflows/health');
      const fixed = fix ? await repair(session) : [];
      const findings = await checkHealth(await session.open());
      if (findings.some(({ severity }) => severity === 'needs-attention')) process.exitCode = 1;
      const made =
        fix && (fixed.length > 0 ? `Made ${count(fixed.length, 'repair')}.` : 'There was nothing to repair by itself.');
      session.answer(
        () => ({ problems: findings.map(findingJson), fixed }),
        () => [made, healthWords(findings), ...findingsText(findings)].filter(Boolean).join('\n\n'),
      );
    });
}

async function repair(session: Session): Promise<Preview['repairs']> {
  const { makeRepairs, previewRepairs } = await import('../../workflows/repairs');
  const { terminalUser } = await import('../terminal-user');
  const preview = await previewRepairs((await session.open()).root);
  if (preview.files.length === 0) return [];
  session.mention(await previewText(preview));
  const message = `Make ${count(preview.repairs.length, 'repair')}?`;
  await terminalUser(session).choose({ topic: 'repair', message, choices: { yes: 'Repair' } });
  await makeRepairs(preview);
  return preview.repairs;
}

function findingJson({ severity, kind, file, line, message, repairs }: Finding): object {
  return {
    severity,
    kind,
    file,
    line,
    message,
    repairs: repairs.map(({ title, automatic }) => ({ title, automatic })),
  };
}

function findingsText(findings: readonly Finding[]): string[] {
  const inFull = (severity: Finding['severity']): string[] =>
    findings
      .filter((finding) => finding.severity === severity && finding.kind !== 'stale-book')
      .flatMap((finding) => [
        describeProblem(finding),
        ...finding.repairs.map(({ title, automatic }) => `  ${automatic ? 'Repair' : 'You could'}: ${title}`),
      ]);
  const stale = findings.filter(({ kind }) => kind === 'stale-book').map(({ file, line }) => `${file}:${line}`);
  const canRepair = findings.some(({ repairs }) => repairs.some(({ automatic }) => automatic));
  return [
    section('Needs attention', inFull('needs-attention')),
    section('Worth checking', inFull('worth-checking')),
    section('Behind the task files, which does no harm', stale),
    ...(canRepair ? ['Run "director doctor --fix" to see the repairs and make them.'] : []),
  ];
}

async function previewText({ repairs, files }: Preview): Promise<string> {
  const { decodeText } = await import('../../project/encoding');
  const changes = files.flatMap(({ file, before, after }) => {
    if (!before || !after) return `${after ? 'New: ' : 'Gone:'} ${file}`;
    return [`Edit: ${file}`, ...changedLines(decodeText(before), decodeText(after))];
  });
  return [...repairs.map(({ file, title }) => `${file}: ${title}`), '', ...changes, ''].join('\n');
}
