import fs from 'node:fs';
import { assertLoggedIn, findClaude } from '../../agent/find-claude';
import { prepareLaunch, type ClaudeSettings, type Launch, type LaunchRequest } from '../../agent/launch';
import type { Task } from '../../plan/model';
import { unmetNeeds } from '../../plan/readiness';
import { isGuess, waitingWords } from '../../plan/words';
import { lastCommitBefore } from '../../project/git/commit';
import { newId } from '../../project/git/history';
import type { Repository } from '../../project/git/repository';
import { markProcess } from '../../project/liveness';
import { localStamp } from '../../project/local';
import { withLock } from '../../project/lock';
import type { Project } from '../../project/project';
import { readProject } from '../../project/read-project';
import { rememberBooks } from '../../project/runs/book-guard';
import type { Run } from '../../project/runs/record';
import { storeRun, updateRun, writeRunFile } from '../../project/runs/store';
import { ensureHistory } from '../history';
import { offerChecks } from '../set-checks';
import { buildName } from '../standing';
import { assertIsUser, type User } from '../user';
import { chooseJob, type QuickChange } from './job';
import { rulesFor } from './rules';
import { askAboutUnsaved, clearTheWay, unsavedChanges, type UnsavedChoice } from './unsaved';
import { isStillAsPassed } from './verify';
import { tidyRuns, windUp, windUpAbandoned } from './wind-up';

export interface BuildRequest {
  readonly root: string;
  /** An id, slug path or file. Without it, the next task. */
  readonly task?: string | undefined;
  /** Instead of a task. */
  readonly quick?: QuickChange;
  readonly settings: ClaudeSettings;
  readonly headless: boolean;
  /** The name of an agent that is running already, and builds it in place of Claude Code. */
  readonly outside?: string;
}

/** Without a launch, an outside agent builds it, or the work had passed already and only had to be saved. */
export interface StartedBuild {
  readonly run: Run;
  readonly launch?: Launch | undefined;
}

export const FIRST_PROMPT = 'Please build the task in your brief.';
export const CONTINUE_PROMPT =
  'Please carry on with the task in your brief. An earlier try was cut short, so first look at what is already there.';

/** Asks what needs asking, then claims the task. A build that stopped earlier is continued. */
export async function startBuild(request: BuildRequest, user: User): Promise<StartedBuild> {
  assertIsUser('start a build');
  const { root } = request;
  await windUpAbandoned(root);
  const project = await readProject(root);
  const { task, earlier, checks } = chooseJob(project, request);

  const sameChecks = JSON.stringify(earlier?.rules.checks) === JSON.stringify(checks);
  if (earlier && sameChecks && (await isStillAsPassed(root, earlier))) {
    await ensureHistory(root, user);
    return { run: await windUp(root, earlier.id, { again: true }) };
  }

  const claude = request.outside ? '' : findClaude(request.settings.claudePath);
  if (task && !earlier) await confirmIfWaiting(project, task, user);
  if (claude) await assertLoggedIn(claude, root);
  const { repository, isNew } = await ensureHistory(root, user);
  await offerChecks(project, user);
  const unsaved = await unsavedChanges(repository, earlier);
  const choice = isNew || unsaved.length === 0 ? 'save' : await askAboutUnsaved(repository, unsaved, earlier, user);
  return withLock(root, () => claim({ ...request, task: task?.key }, { claude, repository, choice }));
}

async function confirmIfWaiting({ plan }: Project, task: Task, user: User): Promise<void> {
  const unmet = unmetNeeds(plan, task);
  if (!waitingWords(plan, task)) return;
  await user.choose({
    topic: 'waiting',
    message: `"${task.title}" ${waitingWords(plan, task)}.`,
    detail:
      unmet.length > 0 && unmet.every(isGuess)
        ? 'That is Director\'s reading of its "Needs First" text. If you know better, go ahead.'
        : 'You can build it now, but Claude may find that something it relies on is missing.',
    choices: { yes: 'Build Anyway' },
  });
}

/** The conversation that a build goes on in: its last one if Claude Code still has that, or else a new one. */
export function nextConversation(
  earlier: Run['conversations'],
  mayResume = true,
): { session: LaunchRequest['session']; conversations: Run['conversations'] } {
  const last = earlier.at(-1);
  const resumed = mayResume && last?.transcript && fs.existsSync(last.transcript) ? last : undefined;
  const id = resumed?.id ?? crypto.randomUUID();
  return {
    session: { id, resume: resumed !== undefined },
    conversations: [...earlier.filter((one) => one !== resumed), { id, transcript: resumed?.transcript }],
  };
}

/** With the lock held, and from a fresh read, since the questions may have taken a while. */
async function claim(
  request: BuildRequest,
  { claude, repository, choice }: { claude: string; repository: Repository; choice: UnsavedChoice },
): Promise<StartedBuild> {
  const { root, settings, headless, outside } = request;
  const project = await readProject(root);
  const { mark: task, quick, checks, earlier, brief } = chooseJob(project, request);
  const id = earlier?.id ?? newId();
  const { session, conversations } = nextConversation(earlier?.conversations ?? [], !quick?.fix);
  const launch = outside
    ? undefined
    : await prepareLaunch({
        root,
        id,
        claude,
        headless,
        settings: { ...settings, model: settings.model || project.config.models.builder },
        name: buildName({ task, quick }),
        brief: await brief(headless),
        prompt: earlier ? CONTINUE_PROMPT : FIRST_PROMPT,
        leave: { to: 'build', commands: checks },
        session,
        write: (file, content) => writeRunFile(root, id, file, content),
      });

  const unsaved = await unsavedChanges(repository, earlier);
  const aside = unsaved.length > 0 ? await clearTheWay(root, repository, unsaved, choice, task.title) : undefined;
  const run = await storeRun(root, {
    id,
    stamp: localStamp(root),
    task,
    quick,
    headless,
    outside,
    phase: outside ? 'working' : 'starting',
    notes: [],
    processes: [markProcess(process.pid)],
    startedAt: earlier?.startedAt ?? Date.now(),
    updatedAt: Date.now(),
    base: await lastCommitBefore(repository, id),
    branch: await repository.branch(),
    rules: rulesFor(project, checks, claude, settings.cliScript),
    failures: 0,
    conversations,
    aside: aside ?? earlier?.aside,
    left: [],
  });
  await rememberBooks(root, run);
  tidyRuns(root);
  return { run, launch };
}

/** From here on the build is live while Claude Code is, and while we are if we `stay` to wind it up. */
export async function handOver(root: string, id: string, pid: number, stay: boolean): Promise<void> {
  await updateRun(root, id, (run) => ({
    processes: [...(stay ? run.processes : []), markProcess(pid)],
    worktree: run.worktree && { ...run.worktree, stage: 'agent', tell: [] },
  }));
}
