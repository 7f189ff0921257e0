import * as vscode from 'vscode';
import { findClaude } from '../../agent/find-claude';
import { DirectorError } from '../../plan/error';
import { tasksOf, type Task } from '../../plan/model';
import { Disk } from '../../project/disk';
import type { Project } from '../../project/project';
import { isLive, readRuns, type Run } from '../../project/runs/record';
import { writeBrief } from '../../workflows/build/brief';
import { QUICK_KEY } from '../../workflows/build/job';
import { startBuild, type BuildRequest, type StartedBuild } from '../../workflows/build/start';
import { lastQuickChange } from '../../workflows/quick';
import { taskChanges } from '../../workflows/task-changes';
import { execute, reading, register, type Target } from '../commands';
import { showSave, showText } from '../documents';
import { saveEditors } from '../editors';
import { editorUser, notify } from '../messages';
import { pickProject, pickTask, targetItem, type Chosen } from '../pick';
import { whileBusy } from '../progress';
import type { Workspace } from '../workspace';
import { pickBuild, type ChosenBuild } from './pick-build';
import { claudeSettings } from './settings';
import { openTerminal, startInTerminal, stopBuild, terminalOf } from './terminals';

export function registerBuildCommands(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  const build = async (root: string, what: Pick<BuildRequest, 'task' | 'quick'>): Promise<void> => {
    const request = { ...what, root, settings: claudeSettings(root, cliScript), headless: false };
    await launchBuild(root, () => startBuild(request, editorUser));
  };
  const unfinished = (target: Target | undefined, placeHolder: string): Promise<Chosen> =>
    pickTask(workspace, target, { placeHolder, among: readyFirst, whenNone: 'There is no unfinished task.' });

  return [
    register('director.buildNext', async (target) => {
      const project = await pickProject(workspace, target);
      const within = targetItem(workspace, target)?.item;
      const [next] = within ? project.ready(tasksOf(within)).filter((task) => !project.runOf(task)?.run.worktree) : [];
      if (within && !next) throw new DirectorError(`No task in "${within.title}" is ready yet.`);
      await build(project.root, { task: next?.key });
    }),
    register('director.buildTask', async (target) => {
      const { project, item } = await unfinished(target, 'Build which task?');
      const run = project.runOf(item)?.run;
      await (run?.worktree ? continueAgent(project.root, run) : build(project.root, { task: item.key }));
    }),
    register('director.continueBuild', async (target) => {
      const { root, key, run } = await pickBuild(workspace, target, 'stopped');
      if (!run) await execute('director.resumeAgents', { root });
      else await (run.worktree ? continueAgent(root, run) : build(root, { task: key, quick: run.quick }));
    }),
    register('director.stopBuild', async (target) => {
      const { root, run } = await pickBuild(workspace, target, 'live');
      await (run ? stopBuild(root, run) : execute('director.stopAgents', { root }));
    }),
    register('director.showTerminal', async (target) =>
      showTerminal(await pickBuild(workspace, target, 'in a terminal')),
    ),
    register('director.previewBrief', async (target) => {
      const { project, item } = await unfinished(target, 'Preview the brief of which task?');
      await showText(`Brief for task ${item.id}.md`, await writeBrief(project, item, reading()));
    }),
    register('director.seeChanges', async (target) => {
      if (target?.key === QUICK_KEY) return showSave(target.root, await lastQuickChange(target.root));
      const among = ({ plan }: Project): Task[] => plan.tasks.filter(({ done }) => done).reverse();
      await showChanges(
        await pickTask(workspace, target, {
          placeHolder: 'See the changes of which task?',
          among,
          whenNone: 'No task is done yet.',
        }),
      );
    }),
    register('director.logIn', (target) => logIn(target?.root ?? workspace.folders[0]?.root ?? '', cliScript)),
  ];
}

async function logIn(cwd: string, cliScript: string): Promise<void> {
  const program = findClaude(claudeSettings(cwd, cliScript).claudePath);
  const terminal = openTerminal(
    { name: 'Log in to Claude Code', program, args: ['auth', 'login'], cwd, env: {} },
    'key',
  );
  // The terminal goes away with its last words.
  const closing = vscode.window.onDidCloseTerminal((closed) => {
    if (closed !== terminal) return;
    closing.dispose();
    const { code, reason } = closed.exitStatus ?? {};
    if (code !== 0 || reason !== vscode.TerminalExitReason.Process) return;
    const next = { 'What Next?': () => execute('director.whatNext', { root: cwd }) };
    notify('info', { message: 'You are logged in to Claude Code, and can go on.' }, next);
  });
  await terminal.processId;
}

function readyFirst(project: Project): Task[] {
  return [...new Set([...project.ready(), ...project.plan.tasks.filter(({ done }) => !done)])];
}

/** An agent that stopped is tried again. Whatever else it waits for is in the Agents view. */
function continueAgent(root: string, run: Run): Promise<void> {
  const { id, worktree } = run;
  const hasStopped = !isLive(run) && (worktree?.hold === 'stopped' || worktree?.hold === 'failed');
  return hasStopped ? execute('director.retryAgent', { root, key: id }) : execute('director.showAgents', { root });
}

/** Starts a build in a terminal. If `start` gives the name of something to do instead, so does this. */
export async function launchBuild<Instead extends string = never>(
  root: string,
  start: () => Promise<StartedBuild | Instead>,
): Promise<Instead | undefined> {
  await saveEditors(root, 'all');
  const finished = readRuns(root, new Disk(root)).filter(({ phase }) => phase === 'done');
  const started = await whileBusy('Getting ready to build', start);
  if (typeof started === 'string') return started;
  const { run, launch } = started;
  if (launch) {
    await startInTerminal(root, run, launch);
    // The last task's Claude could still change files, and they would end up in this task's save.
    for (const one of finished) (await terminalOf(one))?.dispose();
  } else if (run.phase === 'stopped' && run.news) {
    notify('warning', run.news);
  }
  return undefined;
}

async function showTerminal({ root, key, title, run }: ChosenBuild): Promise<void> {
  const terminal = run && (await terminalOf(run));
  if (terminal) {
    terminal.show();
    return;
  }
  if (!run || run.worktree) return execute('director.showAgents', { root });
  const message = `"${title}" is being built in another window or terminal. You can stop it there, or here.`;
  notify('info', { message }, { 'Stop Building': () => execute('director.stopBuild', { root, key }) });
}

async function showChanges({ project: { root }, item }: Chosen): Promise<void> {
  const { title, before, after, files } = await taskChanges(root, item.key);
  await showSave(root, { subject: title, parent: before, commit: after, files });
}
