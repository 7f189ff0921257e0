/** Where the user left off, and what changed without Director since. */
import fs from 'node:fs';
import path from 'node:path';
import { errorCode } from '../plan/error';
import { DAY_MS, spanWords } from '../plan/insights/history';
import { isInPlan } from '../plan/layout';
import type { Task } from '../plan/model';
import { timeOf } from '../plan/overview/activity';
import type { Activity, OutsideChanges, Resume, TaskName } from '../plan/overview/model';
import { capitalised, count, listed, nameOf, oneLine, progressWords, shorten } from '../plan/words';
import { readVersions, unsavedFiles } from '../project/git/versions';
import { ownEdits } from '../project/own-edits';
import type { Past } from '../project/past';
import type { Project } from '../project/project';
import { readVisit, storeVisit, type Visit } from '../project/visit';
import { activityOf, pastOf, type Reading } from './overview';
import { whyNothingIsReady } from './standing';

const HOUR_MS = DAY_MS / 24;
const BREAK_MS = 8 * HOUR_MS;
const MOST_SAVES = 200;

/** Reads only. Call `markVisit` once the user has seen it. */
export async function readResume(project: Project, reading: Reading = {}, now = new Date()): Promise<Resume> {
  const { past } = await pastOf(project, reading);
  const visit = readVisit(project);
  const activity = activityOf(project);
  // Building from the command is a visit too. A project that has had none was last at work when its plan last moved.
  const used = [visit?.at, past?.saves[0]?.date, ...project.runs.map(({ updatedAt }) => updatedAt)];
  const lastUse = Math.max(0, ...used.map((time) => time ?? 0));
  const lastVisit = lastUse || past?.lineage.progress.at(-1)?.at || timeOf(activity[0]);
  const away = lastVisit ? now.getTime() - lastVisit : 0;
  const outside = {
    ...(await savedOutside(project, past, visit, lastVisit ?? Infinity)),
    ...plannedOutside(project, visit, activity),
  };
  const [stopped] = [...project.builds].findLast(([, { live }]) => !live) ?? [];
  const next = stopped ?? project.ready()[0];
  return {
    lastVisit,
    afterBreak: away >= BREAK_MS,
    greeting: away >= BREAK_MS ? `Welcome back. You were last here ${agoWords(away)}.` : 'Here is where things stand.',
    leftOff: leftOffWords(project, activity[0], stopped, next),
    changes: changeWords(outside),
    outside,
    next: next && { ...taskName(next), action: stopped ? 'continue' : 'build' },
  };
}

/** Notes that the user has seen the project as it is now. A folder that cannot be written keeps no mark. */
export async function markVisit(project: Project, reading: Reading = {}, now = new Date()): Promise<void> {
  const { past } = await pastOf(project, reading);
  const tasks = project.plan.tasks.map(({ title, slugPath, done }) => ({ title, slugPath, done }));
  const visit = { at: now.getTime(), head: past?.head, entries: activityOf(project).length, tasks };
  await storeVisit(project.root, visit).catch((error: unknown) => {
    if (!errorCode(error)) throw error;
  });
}

async function savedOutside(
  { root }: Project,
  past: Past | undefined,
  visit: Visit | undefined,
  since: number,
): Promise<Pick<OutsideChanges, 'saves' | 'files' | 'unsaved'>> {
  if (!past) return { saves: [], files: [], unsaved: [] };
  const { repository, head, saves, versions } = past;
  // By what was already seen and not by date, since work that is pulled in can be older than the visit.
  const seen = [visit?.head, saves[0]?.commit].filter((commit) => commit !== undefined);
  const known =
    seen.length > 0
      ? seen
      : versions
          .filter(({ date }) => date <= since)
          .slice(-1)
          .map(({ commit }) => commit);
  const isKnown = await Promise.all(
    known.map(async (commit) => (await repository.attempt(['cat-file', '-e', commit])).ok),
  );
  const limits = known.filter((_, at) => isKnown[at]).map((commit) => `^${commit}`);
  const range = [`--max-count=${MOST_SAVES}`, '--no-merges', head, ...limits, '--', repository.scope];
  const foreign = (await readVersions(repository, range)).filter(
    ({ isOurs, subject, date }) =>
      !isOurs && subject !== 'session: update timestamps' && (limits.length > 0 || date > since),
  );
  const isRecent = (file: string): boolean =>
    (fs.lstatSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > since;
  return {
    saves: foreign.map(({ commit, subject, date }) => ({ commit, subject, date })),
    files: [...new Set(foreign.flatMap(({ changes }) => changes.map(({ file }) => file)))].filter(
      (file) => !isInPlan(file),
    ),
    unsaved: (await unsavedFiles(repository)).filter((file) => !isInPlan(file) && isRecent(file)),
  };
}

/** Tasks go by title, which outlasts renumbering and moves. Director logs those it finishes with the title in quotes. */
function plannedOutside(
  { root, plan }: Project,
  visit: Visit | undefined,
  activity: readonly Activity[],
): Omit<OutsideChanges, 'saves' | 'files' | 'unsaved'> {
  const found = { finished: [] as TaskName[], reopened: [] as TaskName[], added: [] as TaskName[] };
  if (!visit) return { ...found, removed: [] };
  const entries = activity.slice(0, Math.max(0, activity.length - visit.entries));
  const logged = entries.map(({ text, detail = '' }) => `${text} -- ${detail}`).join('\n');
  const { written, removed } = ownEdits(root, visit.at);
  const isEdited = ({ slugPath }: { slugPath: string }): boolean => written.has(slugPath) || removed.has(slugPath);
  const before = new Map<string, Visit['tasks']>();
  for (const task of visit.tasks) if (!before.get(task.title)?.push(task)) before.set(task.title, [task]);

  for (const task of plan.tasks) {
    const was = before.get(task.title)?.shift();
    if (!was && !isEdited(task)) found.added.push(taskName(task));
    if (!was || was.done === task.done || logged.includes(`"${oneLine(task.title)}"`)) continue;
    found[task.done ? 'finished' : 'reopened'].push(taskName(task));
  }
  return { ...found, removed: [...before.values()].flat().flatMap((task) => (isEdited(task) ? [] : task.title)) };
}

function leftOffWords(project: Project, last: Activity | undefined, stopped?: Task, next?: Task): string[] {
  const { tasks } = project.plan;
  const progress = { done: tasks.filter(({ done }) => done).length, total: tasks.length };
  return [
    last && `Last: ${shorten(last.text, 160).replace(/[^.…]$/, '$&.')}`,
    progress.total > 0 && `${capitalised(progressWords(progress))}.`,
    stopped && `The build of ${nameOf(stopped)} stopped before it was finished.`,
    next ? !stopped && `Next up is ${nameOf(next)}, in ${nameOf(next.step)}.` : whyNothingIsReady(project),
  ].filter((sentence) => typeof sentence === 'string');
}

function changeWords({ saves, files, unsaved, finished, reopened, added, removed }: OutsideChanges): string[] {
  const quoted = (text: string): string => `"${shorten(text, 80)}"`;
  const titles = (tasks: readonly TaskName[]): string[] => tasks.map(({ title }) => quoted(title));
  const sentence = (noun: string, what: string, names: readonly string[]): string[] =>
    names.length > 0
      ? [`${count(names.length, noun)} ${names.length > 1 ? 'were' : 'was'} ${what}: ${listed(names)}.`]
      : [];
  return [
    ...sentence('task', 'finished', titles(finished)),
    ...sentence('task', 'reopened', titles(reopened)),
    ...sentence('task', 'added', titles(added)),
    ...sentence('task', 'removed', removed.map(quoted)),
    ...sentence(
      'save',
      'made',
      saves.map(({ subject }) => quoted(subject)),
    ),
    ...sentence('file', 'changed', files),
    ...sentence('file', 'edited but not saved to the history', unsaved),
  ];
}

function agoWords(away: number): string {
  return `${away < DAY_MS ? count(Math.floor(away / HOUR_MS), 'hour') : spanWords(Math.round(away / DAY_MS))} ago`;
}

function taskName({ key, id, title }: Task): TaskName {
  return { key, id, title };
}
