import * as vscode from 'vscode';
import { findClaude } from '../../agent/find-claude';
import type { ClaudeSettings } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { tasksOf, type Task } from '../../plan/model';
import type { Project } from '../../project/project';
import { writeBrief } from '../../workflows/build/brief';
import { startBuild } from '../../workflows/build/start';
import { taskChanges } from '../../workflows/task-changes';
import { execute, register, type Target } from '../commands';
import { showSave, showText } from '../documents';
import { saveEditors } from '../editors';
import { editorUser, notify } from '../messages';
import { pickProject, pickTask, targetItem, type Chosen } from '../pick';
import type { Workspace } from '../workspace';
import { openTerminal, startInTerminal, stopBuild, terminalOf } from './terminals';

export function registerBuildCommands(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  const build = (project: Project, task?: Task): Promise<void> =>
    buildInTerminal(project, task, settingsFor(project.root, cliScript));
  const unfinished = (target: Target | undefined, placeHolder: string): Promise<Chosen> =>
    pickTask(workspace, target, { placeHolder, among: readyFirst, whenNone: 'There is no unfinished task.' });
  const pickBuild = (target: Target | undefined, live: boolean): Promise<Chosen> =>
    pickTask(workspace, target, {
      placeHolder: 'Which build?',
      among: ({ builds }) => [...builds].flatMap(([task, one]) => (one.live === live ? task : [])),
      whenNone: live ? 'Nothing is being built right now.' : 'There is no stopped build to continue.',
      skipIfOne: true,
    });

  return [
    register('director.buildNext', async (target) => {
      const project = await pickProject(workspace, target);
      const within = targetItem(workspace, target)?.item;
      const [next] = within ? project.ready(tasksOf(within)) : [];
      if (within && !next) throw new DirectorError(`No task in "${within.title}" is ready yet.`);
      await build(project, next);
    }),
    register('director.buildTask', async (target) => {
      const { project, item } = await unfinished(target, 'Build which task?');
      await build(project, item);
    }),
    register('director.continueBuild', async (target) => {
      const { project, item } = await pickBuild(target, false);
      await build(project, item);
    }),
    register('director.stopBuild', async (target) => {
      const { project, item } = await pickBuild(target, true);
      const current = project.runOf(item);
      if (current) await stopBuild(project.root, current.run);
    }),
    register('director.showTerminal', async (target) => showTerminal(await pickBuild(target, true))),
    register('director.previewBrief', async (target) => {
      const { project, item } = await unfinished(target, 'Preview the brief of which task?');
      await showText(
        `Brief for task ${item.id}.md`,
        await writeBrief(project, item, { withoutHistory: !vscode.workspace.isTrusted }),
      );
    }),
    register('director.seeChanges', async (target) => {
      const among = ({ plan }: Project): Task[] => plan.tasks.filter(({ done }) => done).reverse();
      await showChanges(
        await pickTask(workspace, target, {
          placeHolder: 'See the changes of which task?',
          among,
          whenNone: 'No task is done yet.',
        }),
      );
    }),
    register('director.logIn', async (target) => {
      const cwd = target?.root ?? workspace.folders[0]?.root ?? '';
      const program = findClaude(settingsFor(cwd, cliScript).claudePath);
      await openTerminal({ name: 'Log in to Claude Code', program, args: ['auth', 'login'], cwd, env: {} }).processId;
    }),
  ];
}

function readyFirst(project: Project): Task[] {
  return [...new Set([...project.ready(), ...project.plan.tasks.filter(({ done }) => !done)])];
}

function settingsFor(root: string, cliScript: string): ClaudeSettings {
  const settings = vscode.workspace.getConfiguration('director', vscode.Uri.file(root));
  return {
    cliScript,
    claudePath: settings.get<string>('claudePath'),
    model: settings.get<string>('model'),
    permissionMode: settings.get('permissionMode', 'acceptEdits'),
    allowedTools: settings.get('allowedTools', []),
  };
}

async function buildInTerminal(
  { root, runs }: Project,
  task: Task | undefined,
  settings: ClaudeSettings,
): Promise<void> {
  await saveEditors(root, 'all');
  const { run, launch } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Getting ready to build' },
    () => startBuild({ root, task: task?.key, settings, headless: false }, editorUser),
  );
  if (!launch) {
    if (run.phase === 'stopped' && run.news) notify('warning', run.news);
    return;
  }
  await startInTerminal(run, launch);
  // The last task's Claude could still change files, and they would end up in this task's save.
  for (const finished of runs.filter(({ phase }) => phase === 'done')) (await terminalOf(finished))?.dispose();
}

async function showTerminal({ project, item }: Chosen): Promise<void> {
  const current = project.runOf(item);
  const terminal = current && (await terminalOf(current.run));
  if (terminal) {
    terminal.show();
    return;
  }
  const message = `"${item.title}" is being built in another window or terminal. You can stop it there, or here.`;
  notify(
    'info',
    { message },
    { 'Stop Building': () => execute('director.stopBuild', { root: project.root, key: item.key }) },
  );
}

async function showChanges({ project: { root }, item }: Chosen): Promise<void> {
  const { title, before, after, files } = await taskChanges(root, item.key);
  await showSave(root, { subject: title, parent: before, commit: after, files });
}
