import { measureTidiness, scanProject } from '../inspect/scan';
import type { Finding } from '../inspect/scan/finding';
import { addDismissal, parseDismissals, removeDismissal, type Dismissal } from '../plan/dismissals';
import { DirectorError } from '../plan/error';
import { DISMISSED_FILE } from '../plan/layout';
import { changePlan } from '../project/change-plan';
import { readInspections } from '../project/inspections';
import type { Project } from '../project/project';
import { assertIsUser } from './user';

const MAX_REASON_LENGTH = 1000;

export function dismissalsOf(project: Project): Dismissal[] {
  return parseDismissals(project.text(DISMISSED_FILE) ?? '');
}

export async function dismissFindings(root: string, findings: readonly Finding[], reason = ''): Promise<void> {
  assertIsUser('dismiss a finding');
  if (reason.length > MAX_REASON_LENGTH) {
    throw new DirectorError('This reason is over the limit of 1,000 characters. Shorten it, then try again.');
  }
  await changePlan(root, (draft) => {
    const before = draft.project.text(DISMISSED_FILE) ?? '';
    const after = findings.reduce((text, finding) => addDismissal(text, finding, reason, new Date()), before);
    if (after !== before) draft.write(DISMISSED_FILE, after);
  });
}

/** Makes dismissed findings show again. */
export async function restoreFindings(root: string, fingerprints: readonly string[]): Promise<void> {
  await changePlan(root, (draft) => {
    const known = dismissalsOf(draft.project).map(({ fingerprint }) => fingerprint);
    const unknown = fingerprints.find((fingerprint) => !known.includes(fingerprint));
    if (unknown !== undefined) {
      throw new DirectorError(
        `No finding "${unknown}" has been dismissed. ${DISMISSED_FILE} lists the ones that have.`,
      );
    }
    draft.write(DISMISSED_FILE, fingerprints.reduce(removeDismissal, draft.project.text(DISMISSED_FILE) ?? ''));
  });
}

/** The findings that have these fingerprints now, whether of the scan or of tidiness. */
export async function findingsWith(root: string, fingerprints: readonly string[]): Promise<Finding[]> {
  const known = new Map<string, Finding>(
    readInspections(root).flatMap(({ findings }) => findings.map((one) => [one.fingerprint, one] as const)),
  );
  for (const look of [scanProject, measureTidiness]) {
    if (fingerprints.every((fingerprint) => known.has(fingerprint))) break;
    const { findings, dismissed } = await look(root);
    for (const finding of [...findings, ...dismissed]) known.set(finding.fingerprint, finding);
  }
  return fingerprints.map((fingerprint) => {
    const finding = known.get(fingerprint);
    if (finding) return finding;
    throw new DirectorError(`There is no finding "${fingerprint}". Scan again, and use the id in brackets after it.`);
  });
}
