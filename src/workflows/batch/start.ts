/** Shows the user what a batch would do and, with their yes, records it for a dispatcher to take up. */
import { assertLoggedIn, findClaude } from '../../agent/find-claude';
import type { ClaudeSettings } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { findItem, recall } from '../../plan/find';
import { PLAN_FOLDER } from '../../plan/layout';
import { storeBatch, type Batch } from '../../project/batch';
import { NO_IDENTITY } from '../../project/git/commit';
import { newId } from '../../project/git/history';
import { isIgnored, type Repository } from '../../project/git/repository';
import { assertFitForAgents } from '../../project/git/worktrees';
import { localPath, localStamp } from '../../project/local';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { readProject } from '../../project/read-project';
import { isAgentRun } from '../../project/runs/record';
import { updateAgentRun } from '../../project/runs/store';
import { assertNothingIsBuilding } from '../build/one-builder';
import { clearTheWay, unsavedChanges } from '../build/unsaved';
import { windUpAbandoned } from '../build/wind-up';
import { ensureHistory } from '../history';
import { prepareSave } from '../save';
import { offerChecks } from '../set-checks';
import { assertIsUser, type User } from '../user';
import { anotherGo } from './orders';
import { previewOf, scopeName, type Preview } from './preview';
import { mentionStrayCopies, offerSetup, wantsUnsavedIncluded } from './questions';
import { reachable, tasksIn } from './task-order';

export interface BatchRequest {
  readonly root: string;
  /** A goal, step or task. Without it, everything. */
  readonly scope?: string | undefined;
  /** Two or three approaches to try on one task. */
  readonly ways?: readonly string[] | undefined;
  readonly settings: ClaudeSettings;
  readonly inTerminals?: boolean;
  readonly gates?: Batch['gates'] | undefined;
  /** These four take the place of the project's settings. */
  readonly maxAgents?: number | undefined;
  readonly taskBudget?: number | undefined;
  readonly budget?: number | undefined;
  readonly remote?: string | undefined;
}

/** Changes nothing and runs nothing. */
export function previewBatch(request: BatchRequest): Preview {
  const project = new Project(request.root);
  return previewOf(project, draftBatch(project, request));
}

/** `undefined` if every task that it is for is done already. */
export async function startBatch(request: BatchRequest, user: User): Promise<Batch | undefined> {
  assertIsUser('start agents');
  const { root, settings } = request;
  await windUpAbandoned(root);
  const project = await readProject(root);
  assertFolderIsFree(project);
  const wanted = draftBatch(project, request);
  const tasks = tasksIn(project.plan, wanted.scope);
  // After a crash, even a finished batch may have a copy to clear away or a claim to let go.
  if (tasks.length > 0 && tasks.every(({ done }) => done) && !project.runs.some(isAgentRun) && !wanted.remote)
    return undefined;
  assertSomethingCanRun(project, wanted);

  const claudePath = findClaude(settings.claudePath);
  await assertLoggedIn(claudePath, root);
  const { repository, isNew } = await ensureHistory(root, user);
  if (!(await repository.hasIdentity())) throw NO_IDENTITY;
  await assertFitForAgents(repository);
  const branch = await repository.branch();
  if (wanted.remote !== undefined) await assertCanShare(repository, wanted.remote, branch);
  await offerChecks(project, user);
  await offerSetup(project, repository, user);
  const saveFirst = isNew || (await wantsUnsavedIncluded(repository, user));
  mentionStrayCopies(project, user);
  const { message, detail } = previewOf(await readProject(root), wanted);
  await user.choose({ topic: 'batch', message, detail, choices: { yes: 'Start Building' }, unattended: 'yes' });

  return withLock(root, async () => {
    const now = await readProject(root);
    assertFolderIsFree(now);
    if (saveFirst)
      await clearTheWay(
        root,
        repository,
        await unsavedChanges(repository),
        'save',
        wanted.scope?.title ?? 'Build Everything',
      );
    if (!(await repository.head()))
      await prepareSave(
        repository,
        { id: newId(), kind: 'planned' },
        { subject: 'Save the plan' },
        { always: true },
      ).run();
    localPath(root);
    const batch = await storeBatch(root, {
      ...wanted,
      branch,
      stamp: localStamp(root),
      claude: { ...wanted.claude, claudePath },
    });
    await takeUp(now, batch);
    return batch;
  });
}

/** Agents that outlived their dispatcher are not in the way: the new one takes them over. */
function assertFolderIsFree(project: Project): void {
  assertNothingIsBuilding(
    project,
    project.runs.filter((run) => !run.worktree),
  );
}

function draftBatch(project: Project, request: BatchRequest): Batch {
  const { config, plan } = project;
  const { permissionMode, allowedTools, model } = request.settings;
  const item = request.scope === undefined ? undefined : findItem(plan, request.scope);
  const ways = (request.ways ?? []).map((way) => way.trim());
  if (ways.length > 0) {
    if (item?.kind !== 'task')
      throw new DirectorError('Only one task can be tried several ways. Name it, such as 1.2.3.');
    if (ways.length < 2 || ways.length > 3 || ways.includes(''))
      throw new DirectorError('Describe two or three ways to try, each in a few words.');
    if (project.runOf(item))
      throw new DirectorError(`"${item.title}" has been begun already. Finish or discard that first.`);
  }
  const budget = request.budget ?? config.batchBudget;
  return {
    ...{
      id: newId(),
      stamp: '',
      branch: '',
      ways,
      isPaused: false,
      landed: [],
      discarded: [],
      elsewhere: [],
      notes: [],
    },
    scope: item && { kind: item.kind, id: item.id, key: item.key, slugPath: item.slugPath, title: item.title },
    remote: request.remote ?? config.shareThrough,
    maxAgents: ways.length || (request.maxAgents ?? config.maxAgents),
    inTerminals: request.inTerminals ?? false,
    gates: [...new Set(request.gates)],
    ...{ taskBudget: request.taskBudget ?? config.taskBudget, budget, ceiling: budget },
    claude: { claudePath: '', permissionMode, allowedTools: [...allowedTools], model },
  };
}

function assertSomethingCanRun(project: Project, batch: Batch): void {
  const tasks = tasksIn(project.plan, batch.scope);
  if (tasks.length === 0)
    throw new DirectorError(
      `There are no tasks in ${batch.scope ? scopeName(batch) : 'the gameplan'} yet. Plan some with Blueprint first.`,
    );
  const { order, leftOut } = reachable(project, tasks);
  const [first] = [...leftOut].sort(([a], [b]) => a.order - b.order);
  if (first && order.length === 0 && !batch.remote)
    throw new DirectorError(`Nothing can be built yet: "${first[0].title}" ${first[1]}.`);
}

async function assertCanShare(repository: Repository, remote: string, branch: string): Promise<void> {
  const remotes = (await repository.run(['remote'])).split('\n');
  if (!remotes.includes(remote))
    throw new DirectorError(
      `This project has no remote named "${remote}" to share the work through. Add it, or name another.`,
    );
  if (!branch)
    throw new DirectorError('Sharing the work needs a branch, and none is checked out. Check one out, then try again.');
  if (await isIgnored(repository, repository.prefix + PLAN_FOLDER))
    throw new DirectorError(
      'Machines share the work through the plan, which git ignores here. Take .director out of .gitignore first.',
    );
}

/** What earlier batches left of these tasks goes on in this one. Asking for it again is asking for another try. */
async function takeUp({ root, plan, runs }: Project, batch: Batch): Promise<void> {
  const tasks = new Set(tasksIn(plan, batch.scope));
  for (const run of runs.filter(isAgentRun)) {
    const task = recall(plan, run.task);
    if (!task || !tasks.has(task)) continue;
    const again = anotherGo(run, batch);
    const { hold } = run.worktree;
    // It is too late to see the plan of work that has begun.
    const added = batch.gates.filter((gate) => gate === 'diff' || run.conversations.length === 0);
    const gates = [...new Set([...run.worktree.gates, ...added])];
    const stillHeld = hold === 'failed' || hold === 'stopped' ? undefined : hold;
    const newlyHeld = run.passed && added.includes('diff') ? 'diff' : undefined;
    await updateAgentRun(root, run.id, {
      ...again,
      worktree: { ...again.worktree, gates, hold: stillHeld ?? newlyHeld },
    });
  }
}
