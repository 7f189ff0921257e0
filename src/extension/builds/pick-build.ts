import { DirectorError } from '../../plan/error';
import type { Project } from '../../project/project';
import { isLive, type Run } from '../../project/runs/record';
import { ownBuilds } from '../../workflows/next-action';
import { buildName, buildsOf } from '../../workflows/standing';
import { allows } from '../agents/boards';
import type { Target } from '../commands';
import { withoutIcons } from '../literal';
import { pickOne } from '../pick';
import type { Workspace } from '../workspace';

/** Without a `run`, it is all the project's agents together. */
export interface ChosenBuild {
  readonly root: string;
  readonly title: string;
  readonly key?: string;
  readonly run?: Run;
}

type Wanted = 'live' | 'stopped' | 'in a terminal';

/** The target's key is that of a task, or the id of a run. */
export async function pickBuild(
  workspace: Workspace,
  target: Target | undefined,
  wanted: Wanted,
): Promise<ChosenBuild> {
  const builds = workspace.projects
    .filter(({ root }) => !target || root === target.root)
    .flatMap((project) => {
      const found = target?.key ? named(project, target.key) : candidates(project, wanted);
      return found.map((build) => ({ ...build, root: project.root }));
    });
  const [first] = builds;
  if (!first) {
    throw new DirectorError(
      wanted === 'stopped' ? 'There is no stopped build to continue.' : 'Nothing is being built right now.',
    );
  }
  const entries = builds.map((value) => ({ label: withoutIcons(value.title), value }));
  return builds.length === 1 ? first : pickOne('Which build?', entries);
}

function named(project: Project, name: string): Omit<ChosenBuild, 'root'>[] {
  const run = project.runs.find(({ id }) => id === name);
  return run ? [{ title: run.task.title, run }] : buildsOf(project).filter(({ key }) => key === name);
}

function candidates(project: Project, wanted: Wanted): Omit<ChosenBuild, 'root'>[] {
  const own = ownBuilds(project).filter(({ live }) => live === (wanted !== 'stopped'));
  const atWork = project.runs.filter((run) => run.worktree && isLive(run));
  const terminals = wanted === 'in a terminal' ? atWork.filter(({ headless }) => !headless) : [];
  if (terminals.length > 0) return [...own, ...terminals.map((run) => ({ title: buildName(run), run }))];
  const hasBatch = wanted === 'stopped' ? allows(project, 'resume') : allows(project, 'stop') || atWork.length > 0;
  return hasBatch ? [...own, { title: 'All the agents' }] : own;
}
