import path from 'node:path';
import { explain, type Notice } from '../plan/error';
import type { History } from '../plan/insights';
import { GAMEPLAN_FILE, STATE_FILE, VISION_FILE } from '../plan/layout';
import { isFinished, type ItemFile, type Plan, type Task } from '../plan/model';
import { isFinish, readActivity, timeOf } from '../plan/overview/activity';
import { readCosts } from '../plan/overview/costs';
import type { Activity, Costs, OpenQuestion, Overview, ProgressPoint } from '../plan/overview/model';
import { questionsIn, readVision } from '../plan/overview/vision';
import { layeredConfig } from '../plan/settings-layers';
import { addUsage, parseUsage, type Usage } from '../plan/usage';
import { readPast, type Past } from '../project/past';
import type { Project } from '../project/project';
import { readLayers } from '../project/settings';
import { textOf } from './text-of';

const MOST_ACTIVITY = 30;
const MOST_POINTS = 200;

export interface Reading {
  /** Runs no git, as an untrusted workspace requires. */
  readonly withoutHistory?: boolean;
}

export async function readOverview(project: Project, reading: Reading = {}): Promise<Overview> {
  const { past, historyProblem } = await pastOf(project, reading);
  const { name = path.basename(project.root), vision } = readVision(textOf(project, VISION_FILE));
  const activity = activityOf(project);
  const history = taskDates(project, past, activity);
  return {
    name,
    vision,
    questions: openQuestions(project),
    activity: activity.slice(0, MOST_ACTIVITY),
    costs: costsOf(project, past),
    progress: progressOf(project.plan, past, history),
    history,
    historyProblem,
  };
}

/** Just the part of the overview that insights need. */
export async function readHistory(project: Project): Promise<History> {
  return taskDates(project, (await pastOf(project, {})).past, activityOf(project));
}

/** A history that cannot be read must not hide the plan. */
export async function pastOf(
  { root, plan }: Project,
  { withoutHistory }: Reading,
): Promise<{ past?: Past | undefined; historyProblem?: Notice }> {
  try {
    return withoutHistory ? {} : { past: await readPast(root, plan) };
  } catch (error) {
    const { message, details } = explain(error);
    return { historyProblem: { message, details } };
  }
}

export function activityOf(project: Project): Activity[] {
  return readActivity(textOf(project, STATE_FILE), project.plan);
}

/** A file's `source` is replaced when the file changes, so each version is searched once. */
const asked = new WeakMap<ItemFile, readonly OpenQuestion[]>();

function openQuestions(project: Project): OpenQuestion[] {
  const { goals, steps, tasks } = project.plan;
  const search = (file: string): OpenQuestion[] => questionsIn(file, textOf(project, file));
  const inItems = [...goals, ...steps, ...tasks].flatMap((item) => {
    if (isFinished(item)) return [];
    const questions = asked.get(item.source) ?? search(item.file);
    asked.set(item.source, questions);
    return questions;
  });
  return [...search(VISION_FILE), ...search(GAMEPLAN_FILE), ...inItems];
}

function taskDates({ plan, builds }: Project, past: Past | undefined, activity: readonly Activity[]): History {
  const logged = new Map<string | undefined, number>();
  for (const entry of activity.toReversed()) {
    const time = isFinish(entry) && timeOf(entry);
    if (time) logged.set(entry.task, Math.min(time, Date.now()));
  }
  const finished: Record<string, number> = {};
  const written: Record<string, number> = {};
  for (const task of plan.tasks) {
    const life = past?.lives.get(task);
    const save = past?.savesByTask.get(task)?.find(({ kind }) => kind === 'built' || kind === 'marked-done');
    const time = task.done ? (save?.date ?? life?.finishedAt ?? logged.get(task.key)) : life?.writtenAt;
    if (time) (task.done ? finished : written)[task.key] = time;
  }
  const moving = [...builds].map(([{ key }, { run, live }]) => [key, { at: run.updatedAt, live }] as const);
  return { finished, written, builds: Object.fromEntries(moving) };
}

function costsOf(project: Project, past: Past | undefined): Costs | undefined {
  const { costTracking, costRate } = layeredConfig(readLayers(project.files));
  const saved = new Map<Task, Usage>();
  for (const [task, saves] of past?.savesByTask ?? []) {
    const usages = saves.flatMap(({ cost = '' }) => parseUsage(cost, costRate) ?? []);
    if (usages.length > 0) saved.set(task, usages.reduce(addUsage));
  }
  return costTracking ? readCosts(textOf(project, STATE_FILE), project.plan, saved, costRate) : undefined;
}

function progressOf({ tasks }: Plan, past: Past | undefined, history: History): ProgressPoint[] {
  const now = { at: Date.now(), done: tasks.filter(({ done }) => done).length, total: tasks.length };
  // A plan that the history does not hold today, or did not hold then, is charted from its tasks' own dates.
  const recorded = past?.lives.size ? past.lineage.progress : [];
  const [first = now] = recorded;
  const dates = Object.values(history.finished)
    .filter((at) => at < first.at || first === now)
    .sort((a, b) => a - b)
    .slice(first.done > 0 ? -first.done : Infinity);
  const before = dates.map((at, index) => ({ at, done: first.done - dates.length + index + 1, total: first.total }));
  const points = [...before, ...recorded];
  const stride = Math.ceil(points.length / MOST_POINTS);
  const kept = points.filter((_, index) => index % stride === 0 || index === points.length - 1);
  return kept.length > 0 ? [...kept.map((point) => ({ ...point, at: Math.min(point.at, now.at) })), now] : [];
}
