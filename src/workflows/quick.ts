/** A small change that needs no plan. */
import { findClaude } from '../agent/find-claude';
import { DirectorError, type Notice } from '../plan/error';
import { whyBig } from '../plan/idea-route';
import type { TaskSave } from '../plan/overview/model';
import { standingSaves } from '../project/git/history';
import { historyIfAny } from '../project/git/repository';
import { differences, isWork } from '../project/git/trees';
import { withLock } from '../project/lock';
import { hasPlan, Project } from '../project/project';
import { startBuild, type BuildRequest, type StartedBuild } from './build/start';
import { forgetBuild, windUpAbandoned } from './build/wind-up';
import { setUp } from './set-up';
import { quickBuild } from './standing';
import { assertIsUser, type User } from './user';

export interface QuickRequest extends Omit<BuildRequest, 'task' | 'quick'> {
  /** Without it, the quick change that stopped is continued. */
  readonly text: string | undefined;
  /** The key of the idea that it comes from. */
  readonly idea?: string | undefined;
}

const MAX_TEXT = 100_000;

/** Gives `blueprint` if it sounded big and the user would rather plan it. */
export async function startQuick(request: QuickRequest, user: User): Promise<StartedBuild | 'blueprint'> {
  assertIsUser('start a quick change');
  const { root, idea } = request;
  const stopped = quickBuild(new Project(root))?.run.quick;
  const text = request.text?.trim() ?? stopped?.text;
  if (!text) throw new DirectorError('Say what should change, in a sentence or two.');
  if (text.length > MAX_TEXT)
    throw new DirectorError('This is over the limit of 100,000 characters. Put it in a file, and name that instead.');
  if (stopped?.text === text) return startBuild({ ...request, quick: { text, idea: idea ?? stopped.idea } }, user);

  const reason = whyBig(text);
  if (reason) {
    const route = await user.choose({
      topic: 'route',
      message: `This may be more than a quick change. ${reason}`,
      detail: 'Blueprint would break it into tasks that you review first, each checked and saved by itself.',
      choices: { quick: 'Go Ahead Anyway', blueprint: 'Plan It with Blueprint' },
    });
    if (route === 'blueprint') return route;
  }
  if (!hasPlan(root)) {
    findClaude(request.settings.claudePath);
    await setUp(root);
  }
  return startBuild({ ...request, quick: { text, idea } }, user);
}

/** For a quick change that stopped and will not be continued. */
export async function dismissQuick(root: string): Promise<Notice[]> {
  assertIsUser('dismiss a quick change');
  return withLock(root, async () => {
    await windUpAbandoned(root);
    const build = quickBuild(new Project(root));
    if (!build || build.live) throw new DirectorError('There is no stopped quick change to dismiss.');
    const message = `Dismissed "${build.run.task.title}". Whatever it changed is still in your files.`;
    return [{ message }, ...(await forgetBuild(root, build.run))];
  });
}

/** What the latest quick change that still stands did to the user's own files. */
export async function lastQuickChange(root: string): Promise<TaskSave> {
  const repository = await historyIfAny(root);
  const save = repository && (await standingSaves(repository)).find(({ kind, task }) => kind === 'built' && !task);
  if (!save) throw new DirectorError('No quick change has been saved, so there is nothing to show.');
  const { commit, subject, date, parent = await repository.treeOf(undefined) } = save;
  return { commit, parent, subject, date, files: (await differences(repository, parent, commit)).filter(isWork) };
}
