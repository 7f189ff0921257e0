import { findingsOf, type Scope } from '../plan/health';
import type { Finding } from '../plan/health/finding';
import type { Bygone } from '../plan/health/lost';
import { count } from '../plan/words';
import { readBygones } from '../project/bygones';
import { ifReadable } from '../project/disk';
import { readPlanLog } from '../project/past';
import type { Project } from '../project/project';
import type { Reading } from './overview';

export function examine(project: Project, scope: Scope): Finding[] {
  const text = (file: string): string | undefined => ifReadable(() => project.text(file));
  return findingsOf({ plan: project.plan, problems: project.problems, text }, scope, new Date());
}

export async function bygonesOf({ root, plan }: Project, { withoutHistory }: Reading): Promise<Bygone[]> {
  // A history that cannot be read must not hide the other findings.
  const log = withoutHistory ? undefined : await readPlanLog(root).catch(() => undefined);
  return log ? readBygones(root, plan, log) : [];
}

export async function checkHealth(project: Project, reading: Reading = {}): Promise<Finding[]> {
  return examine(project, { bygones: await bygonesOf(project, reading) });
}

/** One line on how the plan is doing. Stale books alone are nothing to worry about. */
export function healthWords(findings: readonly Finding[]): string {
  const amount = (fits: (finding: Finding) => boolean): number => findings.filter(fits).length;
  const serious = amount(({ severity }) => severity === 'needs-attention');
  const stale = amount(({ kind }) => kind === 'stale-book');
  const minor = findings.length - serious - stale;
  return [
    serious > 0 ? `${count(serious, 'problem')} need${serious > 1 ? '' : 's'} attention.` : 'The plan is healthy.',
    minor > 0 && `${count(minor, 'thing')} ${minor > 1 ? 'are' : 'is'} worth checking.`,
    stale > 0 && `${count(stale, 'file')} could be brought up to date.`,
  ]
    .filter(Boolean)
    .join(' ');
}
