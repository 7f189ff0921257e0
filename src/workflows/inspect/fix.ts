/** "Fix These" and Tidy Up: quick changes, one save each, that count only if inspecting again agrees. */
import type { ClaudeSettings } from '../../agent/launch';
import { measureTidiness, scanProject } from '../../inspect/scan';
import { DirectorError } from '../../plan/error';
import type { Fix, Inspection, InspectionKind } from '../../plan/inspection/model';
import { ALREADY_RIGHT } from '../../plan/inspection/report';
import { count, listed, oneLine, shorten } from '../../plan/words';
import { setAside } from '../../project/git/set-aside';
import { readInspection, storeInspection } from '../../project/inspections';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import type { Run } from '../../project/runs/record';
import { updateRun } from '../../project/runs/store';
import { startBuild } from '../build/start';
import { NOT_HANDED_IN, superviseBuild } from '../build/supervise';
import { unsavedChanges } from '../build/unsaved';
import { forgetBuild } from '../build/wind-up';
import { historyOf } from '../history';
import { assertIsUser, type User } from '../user';
import { markChecklist } from './checklist';
import { choose, type Chosen } from './chosen';
import type { Consultant } from './consult';
import prompt from './fix.md';
import { groupOf, inspect, inspectTidiness, scopeIfThere, type Watcher } from './inspect';
import { findingsOf } from './review';
import { EVERYTHING } from './scope';

export interface Fixer extends Consultant, Watcher {
  readonly settings: ClaudeSettings;
  readonly user: User;
}

interface Job {
  readonly title: string;
  readonly text: string;
  readonly things: readonly Chosen[];
}

/** `isLast` if Claude Code could not go on or was stopped, so that nothing more should be started. */
type Ended = Fix & { readonly isLast?: boolean };

const TRIES = { wiring: 2, other: 3 };
const MAX_NAME = 200;

export async function fixThese(ids: readonly string[], given: Fixer): Promise<Fix[]> {
  assertIsUser('start a fix');
  const fixer = askingOnce(given);
  const chosen = await choose(fixer.root, ids);
  if (chosen.length === 0) throw new DirectorError('Nothing needs fixing. Inspect first, or name a finding.');
  const fixes: Fix[] = [];
  const fixed: Chosen[] = [];
  try {
    for (const batch of batchesOf(chosen)) {
      // An earlier fix may have taken these with it.
      const things = await stillThere(fixer, batch);
      const ended: Ended =
        things.length > 0
          ? await carryOut(jobFor(things), fixer)
          : { title: jobFor(batch).title, isFixed: true, outcome: ALREADY_RIGHT, tries: [] };
      const { isLast, ...fix } = ended;
      fixes.push(fix);
      if (fix.isFixed) fixed.push(...batch);
      if (isLast || fixer.signal.aborted) break;
    }
  } finally {
    // What has been saved is shown, even if a later fix could not start.
    const kinds = new Set(fixes.length > 0 ? chosen.map(({ from }) => from) : []);
    for (const kind of kinds) await inspectAgain(kind, fixes, fixed, fixer);
  }
  return fixes;
}

export async function renameInCode(from: string, to: string, fixer: Fixer): Promise<Fix[]> {
  assertIsUser('start a rename');
  const [before, after] = [oneLine(from), oneLine(to)];
  if (!before || !after || before === after || before.length > MAX_NAME || after.length > MAX_NAME)
    throw new DirectorError('Give the present name and a different new one, each of up to 200 characters.');
  const title = `Rename ${before} to ${after}`;
  const text = `${title}, wherever the code, its tests and its docs mean that same thing. Nothing may behave differently.`;
  const fixes = [await carryOut({ title, text, things: [] }, askingOnce(fixer))];
  await inspectAgain('tidiness', fixes, [], fixer);
  return fixes;
}

/** Changes that were set aside come back after every try, and the user need not be asked about them each time. */
function askingOnce(fixer: Fixer): Fixer {
  let answer: string | undefined;
  const choose: User['choose'] = async (question) => {
    if (question.topic !== 'unsaved') return fixer.user.choose(question);
    const earlier = (Object.keys(question.choices) as (keyof typeof question.choices)[]).find((one) => one === answer);
    return (answer = earlier ?? (await fixer.user.choose(question)));
  };
  return { ...fixer, user: { ...fixer.user, choose } };
}

/** Failed checks go together, since no save is made while one fails. So do the scan's findings of one sort in one file. */
function batchesOf(chosen: readonly Chosen[]): Chosen[][] {
  const batches = new Map<string, Chosen[]>([['checks', []]]);
  for (const one of chosen) {
    const group = groupOf(one.finding?.kind ?? '');
    const together = group && group !== 'tidiness' ? `${group} ${one.finding?.file}` : one.id;
    const key = one.finding || one.trial ? together : 'checks';
    batches.set(key, [...(batches.get(key) ?? []), one]);
  }
  return [...batches.values()].filter((batch) => batch.length > 0);
}

async function stillThere({ root, signal }: Fixer, batch: readonly Chosen[]): Promise<readonly Chosen[]> {
  const group = groupOf(batch[0]?.finding?.kind ?? '');
  if (!group) return batch;
  const { findings } = await (group === 'tidiness' ? measureTidiness : scanProject)(root, { signal });
  return batch.filter(({ id }) => findings.some(({ fingerprint }) => fingerprint === id));
}

function jobFor(things: readonly Chosen[]): Job {
  const [first] = things;
  const isTidying = first?.from === 'tidiness';
  const place = first?.finding ? ` in ${first.finding.file}` : '';
  const what = things.length > 1 ? count(things.length, first?.finding ? 'finding' : 'check') + place : first?.title;
  const manner = isTidying ? 'This is tidying: nothing may behave differently.' : [];
  const text = [prompt.trim(), manner, things.map((one) => one.text)].flat().join('\n\n');
  return { title: `${isTidying ? 'Tidy' : 'Fix'}: ${oneLine(what ?? '').replace(/\.$/, '')}`, text, things };
}

async function carryOut({ title, text, things }: Job, fixer: Fixer): Promise<Ended> {
  const { root, settings, user, signal } = fixer;
  const isWiring = things.length > 0 && things.every(({ finding }) => groupOf(finding?.kind ?? '') === 'wiring');
  const most = TRIES[isWiring ? 'wiring' : 'other'];
  const measured = things.flatMap(({ finding }) => (finding && groupOf(finding.kind) ? finding : []));
  const judged = things.filter(({ finding, trial }) => trial ?? (finding && !groupOf(finding.kind)));
  const [tries, told]: [string[], string[]] = [[], []];
  for (;;) {
    fixer.onProgress(tries.length > 0 ? `${title} (try ${tries.length + 1} of ${most})` : title);
    const fix = { title, tried: told.join('\n\n'), findings: measured, conditions: judged.map(({ goal }) => goal) };
    const { run: began, launch } = await startBuild({ root, settings, headless: true, quick: { text, fix } }, user);
    const run = launch ? await superviseBuild(await withOneTry(root, began), launch, fixer) : began;
    for (const note of run.notes) user.tell(note);
    if (run.phase === 'done') return { title, isFixed: true, outcome: run.passed?.summary ?? 'Saved.', tries };

    const { message = '', details = '' } = run.news ?? {};
    if (signal.aborted || (run.failures === 0 && message !== NOT_HANDED_IN)) {
      if (run.left.length === 0) await withLock(root, () => forgetBuild(root, run));
      const kept = run.left.length > 0 ? ' Its work is kept as a quick change, which you can continue.' : '';
      return { title, isFixed: false, outcome: message + kept, tries, isLast: true };
    }
    const changed = run.left.length > 0 ? `Changed ${listed(run.left, 6)}.` : 'Changed nothing.';
    const result = run.failures > 0 ? message : shorten(oneLine(details), 500);
    tries.push([run.handedIn, changed, result].filter(Boolean).join(' '));
    told.push(`Try ${tries.length}: ${tries.at(-1)}\n${details}`);
    if (tries.length < most) continue;
    const outcome = `Not fixed after ${most} tries, so nothing was saved.${await putAway(run, fixer)}`;
    return { title, isFixed: false, outcome, tries };
  }
}

/** A second try is a fresh Claude's, so this one hands its work in once. */
function withOneTry(root: string, { id }: Run): Promise<Run> {
  return updateRun(root, id, ({ rules }) => ({ rules: { ...rules, maxRetries: 0 } }));
}

/** Work that does not pass must not end up in the next fix's save, and is not thrown away either. */
async function putAway(run: Run, { root, user }: Fixer): Promise<string> {
  return withLock(root, async () => {
    const repository = await historyOf(root);
    const changes = await unsavedChanges(repository);
    // The user's own changes may be back by now, and those stay.
    const left = changes.filter(({ file }) => run.left.includes(file));
    if (left.length > 0) await setAside(root, repository, left, `Tried by Director: ${run.task.title}`);
    for (const note of await forgetBuild(root, run)) user.tell(note);
    return left.length > 0 ? ' What was changed is set aside: Source Control has it under Stash.' : '';
  });
}

async function inspectAgain(kind: InspectionKind, fixes: Fix[], fixed: readonly Chosen[], fixer: Fixer): Promise<void> {
  const { root } = fixer;
  const before = readInspection(root, kind);
  const isOpen = ({ fingerprint }: { fingerprint: string }): boolean => !fixed.some(({ id }) => id === fingerprint);
  const stored =
    before && (await storeInspection(root, { ...before, fixes, findings: before.findings.filter(isOpen) }));
  const name = stored && scopeIfThere(new Project(root), stored.scope.name)?.name;
  // Only a person can say that an item passes, so a fixed one is theirs to try again.
  const marks = fixed.flatMap(({ trial }) => (trial ? { item: trial, result: null } : []));
  if (kind === 'work' && marks.length > 0) await markChecklist(root, name, marks);
  if (fixer.signal.aborted || kind === 'rules') return;
  if (kind === 'tidiness') await inspectTidiness(root, fixer, fixes);
  else await inspect(root, name ?? EVERYTHING, fixer, { fixes, review: withoutFixed(stored?.review, isOpen) });
}

function withoutFixed(
  review: Inspection['review'],
  isOpen: (finding: { fingerprint: string }) => boolean,
): Inspection['review'] {
  return review && { ...review, verdicts: review.verdicts.filter((one) => findingsOf([one]).every(isOpen)) };
}
