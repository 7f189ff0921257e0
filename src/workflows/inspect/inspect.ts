/** Shows whether what was built is real, connected and working. */
import { runChecks } from '../../inspect/checks';
import { digestOf, shortDigest } from '../../inspect/digest';
import { measureTidiness, scanProject } from '../../inspect/scan';
import { KINDS, type Kind } from '../../inspect/scan/finding';
import { DirectorError } from '../../plan/error';
import type { Inspection } from '../../plan/inspection/model';
import { winsOf, type ShownInspection } from '../../plan/inspection/report';
import { readInspection, storeInspection } from '../../project/inspections';
import { Project } from '../../project/project';
import { checksFor } from '../build/rules';
import { dismissalsOf } from '../dismiss';
import { assertIsUser } from '../user';
import { checklistOf, CHECKLIST_LENGTHS, renewChecklist } from './checklist';
import type { Consultant } from './consult';
import { findingsOf, reviewCode } from './review';
import { conditionsOf, EVERYTHING, filesIn, scopeNamed, type Scope } from './scope';

export interface Watcher {
  readonly signal: AbortSignal;
  /** Hears what is beginning. All that came before it has been stored. */
  readonly onProgress: (doing: string) => void;
}

export function groupOf(kind: string): string | undefined {
  return Object.hasOwn(KINDS, kind) ? KINDS[kind as Kind][0] : undefined;
}

/** The scan, then the checks. Each part is stored as it ends, so a cancelled inspection still has a result. */
export async function inspect(
  root: string,
  name: string | undefined,
  { signal, onProgress }: Watcher,
  kept: Partial<Pick<Inspection, 'review' | 'fixes'>> = {},
): Promise<Inspection> {
  const project = new Project(root);
  const scope = scopeNamed(project, name);
  const ownChecks = scope.tasks.filter(({ done }) => done).flatMap((task) => checksFor(project, task));
  const commands = [...new Set([...checksFor(project), ...ownChecks])];
  onProgress('Scanning the code');
  const files = await filesIn(project, scope, signal);
  const { findings, dismissed, analysed, notAnalysed } = await scanProject(root, { paths: files, signal });
  await renewChecklist(root, scope, files);
  const review = kept.review ?? (await standingReview(project, scope, files));
  let inspection = await storeInspection(root, {
    ...{
      kind: 'work',
      at: Date.now(),
      scope: { name: scope.name, title: scope.title, files },
      fixes: kept.fixes ?? [],
    },
    review,
    findings: [...findings, ...dismissed, ...findingsOf(review?.verdicts ?? [])],
    analysed,
    notAnalysed: notAnalysed.map(({ reason, paths }) => ({ reason, paths: [...paths] })),
    checks: commands.map((command) => ({ command, state: 'not-run', output: '' })),
  });
  const options = { cwd: root, timeoutSeconds: project.config.checkTimeoutSeconds, signal };
  for (const [at, command] of commands.entries()) {
    onProgress(`Running check ${at + 1} of ${commands.length}: ${command}`);
    for (const { failure, output } of await runChecks([command], options)) {
      const checks = inspection.checks.with(at, { command, failure, output, state: failure ? 'failed' : 'passed' });
      inspection = await storeInspection(root, { ...inspection, checks });
    }
  }
  return inspection;
}

async function reviewedDigest(project: Project, scope: Scope, files: readonly string[] | undefined): Promise<string> {
  return shortDigest(await digestOf(project.root, files), JSON.stringify(conditionsOf(project, scope.tasks)));
}

/** A review costs time and money, so it is kept for as long as what it looked at stays the same. */
async function standingReview(
  project: Project,
  scope: Scope,
  files: readonly string[] | undefined,
): Promise<Inspection['review']> {
  const review = readInspection(project.root, 'work')?.review;
  return review && review.of === (await reviewedDigest(project, scope, files)) ? review : undefined;
}

/** Adds Claude's review, and its checklist, to the latest inspection. */
export async function addReview(consultant: Consultant): Promise<Inspection> {
  assertIsUser('ask for a review');
  const { root } = consultant;
  const inspection = readInspection(root, 'work');
  if (!inspection) throw new DirectorError('There is nothing to review yet. Run Inspect first.');
  const project = new Project(root);
  const scope = scopeNamed(project, inspection.scope.name);
  const { files } = inspection.scope;
  const question = { conditions: conditionsOf(project, scope.tasks), files, checklist: CHECKLIST_LENGTHS[scope.kind] };
  const of = await reviewedDigest(project, scope, files);
  const { checklist, ...review } = { ...(await reviewCode(question, consultant)), of };
  await renewChecklist(root, scope, files, checklist);
  const findings = [...inspection.findings.filter(({ kind }) => groupOf(kind)), ...findingsOf(review.verdicts)];
  return storeInspection(root, { ...inspection, at: Date.now(), review, findings });
}

export async function inspectTidiness(
  root: string,
  { signal, onProgress }: Watcher,
  fixes: Inspection['fixes'] = [],
): Promise<Inspection> {
  onProgress('Measuring the code');
  const { findings, dismissed, analysed, notAnalysed } = await measureTidiness(root, { signal });
  return storeInspection(root, {
    ...{ kind: 'tidiness', at: Date.now(), scope: { name: EVERYTHING, title: 'Tidy Up' }, checks: [], fixes, analysed },
    findings: [...findings, ...dismissed],
    notAnalysed: notAnalysed.map(({ reason, paths }) => ({ reason, paths: [...paths] })),
  });
}

/** An inspection with what has happened since: dismissals, and the checklist's results. It runs no program. */
export async function show(project: Project, inspection: Inspection): Promise<ShownInspection> {
  const { kind, at, scope, analysed, notAnalysed, checks, review, rules, fixes } = inspection;
  const hidden = new Set(dismissalsOf(project).map(({ fingerprint }) => fingerprint));
  const findings = inspection.findings.filter(({ fingerprint }) => !hidden.has(fingerprint));
  const inPlan = kind === 'work' ? scopeIfThere(project, scope.name) : undefined;
  const report = {
    ...{ findings, kind, at, scope, analysed, notAnalysed, checks, review, rules, fixes },
    dismissed: inspection.findings.length - findings.length,
    checklist: inPlan && (await checklistOf(project, inPlan)),
  };
  return { ...report, wins: winsOf(report, groupOf) };
}

export function scopeIfThere(project: Project, name: string): Scope | undefined {
  try {
    return scopeNamed(project, name);
  } catch (error) {
    if (error instanceof DirectorError) return undefined;
    throw error;
  }
}
