/** An inspection as it is shown, the same in every door. */
import type { Notice } from '../error';
import { isFinished, type Goal, type Step, type Task } from '../model';
import { capitalised, count, listed, nameOf } from '../words';
import type { Checklist } from './checklist';
import { LEVELS, type Found, type Inspection } from './model';

interface InspectionReport extends Omit<Inspection, 'stamp'> {
  /** How many findings are left out. */
  readonly dismissed: number;
  readonly checklist: Checklist | undefined;
}

export type ShownInspection = InspectionReport & { readonly wins: readonly string[] };

export const ALREADY_RIGHT = 'It was already put right.';

const EFFORTS = { quick: 'Quick wins', moderate: 'A little more work', large: 'Larger or less certain' };
const SEVERITIES = { 'needs-attention': 'Needs attention', 'worth-checking': 'Worth checking' };

/** Failed checks and checklist items have no fingerprint, so they are fixed by their number, from 1. */
export const checkId = (index: number): string => `check-${index + 1}`;
export const itemId = (index: number): string => `item-${index + 1}`;

export function groupsOf({ kind, findings }: InspectionReport): { heading: string; findings: Found[] }[] {
  const by = (field: keyof Found, headings: Record<string, string>): ReturnType<typeof groupsOf> =>
    Object.entries(headings)
      .map(([value, heading]) => ({ heading, findings: findings.filter((one) => one[field] === value) }))
      .filter((group) => group.findings.length > 0);
  if (kind === 'rules') return by('level', Object.fromEntries(LEVELS.map((level) => [level, capitalised(level)])));
  return kind === 'work' ? by('severity', SEVERITIES) : by('effort', EFFORTS);
}

export function needingAttention({ findings, checks }: InspectionReport): number {
  return [
    ...findings.filter(({ severity }) => severity === 'needs-attention'),
    ...checks.filter(({ state }) => state === 'failed'),
  ].length;
}

export function verdictWords(report: InspectionReport): string {
  const { kind, findings, rules, checks } = report;
  if (kind === 'tidiness')
    return findings.length > 0 ? `${count(findings.length, 'thing')} could be tidier.` : 'Nothing to tidy.';
  if (rules?.sources.length === 0) return 'This project has no written rules yet, so there was nothing to check.';
  const serious = needingAttention(report);
  const doubtful = findings.filter(({ severity }) => severity === 'worth-checking').length;
  const isPartial = checks.some(({ state }) => state === 'not-run') || (!!rules && report.notAnalysed.length > 0);
  const first = serious > 0 ? `${count(serious, 'thing')} ${serious === 1 ? 'needs' : 'need'}` : 'Nothing needs';
  const second = doubtful > 0 ? ` ${count(doubtful, 'thing')} ${doubtful === 1 ? 'is' : 'are'} worth checking.` : '';
  return `${first} attention${isPartial ? ' so far' : ''}.${second}`;
}

/** What is going well. `groupOf` says which part of the scan a kind of finding belongs to. */
export function winsOf(report: InspectionReport, groupOf: (kind: string) => string | undefined): string[] {
  const { kind, findings, analysed, checks, review, rules, fixes } = report;
  const isClear = (group: string): boolean =>
    kind === 'work' && analysed.files > 0 && !findings.some((one) => groupOf(one.kind) === group);
  const met = review?.verdicts.filter(({ verdict }) => verdict === 'met').length;
  const faulted = [...findings.map(({ subject }) => subject), rules?.missingSpecs[0] && 'missing requirements'];
  const clearAreas = rules?.areas.filter((area) => !faulted.includes(area)) ?? [];
  const tidyFiles = kind === 'tidiness' ? analysed.files - new Set(findings.map(({ file }) => file)).size : 0;
  return [
    ...fixes
      .filter(({ isFixed, outcome }) => isFixed && outcome !== ALREADY_RIGHT)
      .map(({ title }) => `Done and saved. ${title}.`),
    ...checks.filter(({ state }) => state === 'passed').map(({ command }) => `The check "${command}" passes.`),
    isClear('stubs') && 'No unfinished code was found.',
    isClear('orphans') && 'No unused code was found.',
    isClear('wiring') && 'No broken connections were found.',
    met && `Claude found evidence for ${met} of ${count(review.verdicts.length, 'condition')}.`,
    clearAreas.length > 0 && `Nothing to report on ${listed(clearAreas, Infinity)}.`,
    tidyFiles > 0 && `Nothing to tidy in ${tidyFiles} of ${count(analysed.files, 'file')}.`,
  ].flatMap((win) => win || []);
}

/** The goal, or else the step, that is finished now that this task is done. */
export function finishedWith({ step }: Task): Goal | Step | undefined {
  return [step.goal, step].find(isFinished);
}

export function checklistOffer(item: Goal | Step): Notice {
  return { message: `You finished ${nameOf(item)}. A short checklist can show you that it works.` };
}
