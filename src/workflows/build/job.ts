/** What a build is for: a task of the plan, or a quick change. From the brief to the save, both go the same way. */
import { DirectorError } from '../../plan/error';
import { findTask, markOf, type TaskMark } from '../../plan/find';
import type { Task } from '../../plan/model';
import { heldBy } from '../../plan/readiness';
import { oneLine, shorten } from '../../plan/words';
import { describeProblem, type Project } from '../../project/project';
import type { Run } from '../../project/runs/record';
import { quickBuild, whyNothingIsReady } from '../standing';
import { writeBrief, writeQuickBrief } from './brief';
import { assertNothingIsBuilding } from './one-builder';
import { checksFor } from './rules';

export type QuickChange = NonNullable<Run['quick']>;

export interface Job {
  readonly mark: TaskMark;
  readonly task?: Task;
  readonly quick?: QuickChange;
  readonly checks: string[];
  /** An earlier try, which is continued. */
  readonly earlier: Run | undefined;
  readonly brief: (headless: boolean) => Promise<string>;
}

/** Stands for a quick change wherever a task's key would. */
export const QUICK_KEY = 'quick';

/** Leaves room for `[quick]` in a commit's subject. */
const MAX_QUICK_TITLE = 64;

export function chooseJob(project: Project, wanted: { task?: string | undefined; quick?: QuickChange }): Job {
  assertNothingIsBuilding(project);
  return wanted.quick ? quickJob(project, wanted.quick) : taskJob(project, wanted.task);
}

function taskJob(project: Project, name: string | undefined): Job {
  const { plan } = project;
  const task =
    name === undefined ? project.ready().find((one) => !project.runOf(one)?.run.worktree) : findTask(plan, name);
  if (!task) throw new DirectorError(whyNothingIsReady(project));
  if (task.done) throw new DirectorError(`"${task.title}" is already done. Reopen it to build it again.`);
  if (project.runOf(task)?.run.worktree) {
    throw new DirectorError(
      `An agent has begun "${task.title}" in its own copy of the project. Continue or discard that from the Agents view, or with "director agents".`,
    );
  }
  const problem = heldBy(plan, task);
  if (problem) throw new DirectorError(`"${task.title}" needs a fix in the plan first. ${describeProblem(problem)}`);
  return {
    task,
    mark: markOf(task),
    checks: checksFor(project, task),
    earlier: project.runOf(task)?.run,
    brief: (headless) => writeBrief(project, task, { headless }),
  };
}

function quickJob(project: Project, asked: QuickChange): Job {
  const stopped = quickBuild(project)?.run;
  const quick = stopped?.quick?.text === asked.text ? { fix: stopped.quick.fix, ...asked } : asked;
  const title = shorten(oneLine(quick.fix?.title ?? quick.text), MAX_QUICK_TITLE);
  const tried = quick.fix?.tried
    ? `\n\nThis did not work, and its changes are still in the files:\n${quick.fix.tried}`
    : '';
  return {
    quick,
    mark: { key: QUICK_KEY, slugPath: '', id: 'quick', title },
    checks: checksFor(project),
    earlier: stopped?.quick?.text === quick.text ? stopped : undefined,
    brief: (headless) => writeQuickBrief(project, quick.text + tried, headless),
  };
}
