import * as vscode from 'vscode';
import { inView } from '../plan/archive';
import { VISION_FILE } from '../plan/layout';
import { contains, type Item, type Step, type Task } from '../plan/model';
import { needsOf, unlockedBy } from '../plan/readiness';
import type { Project } from '../project/project';
import { captureIdea } from '../workflows/capture-idea';
import { goBack, type Direction } from '../workflows/go-back';
import { markTask } from '../workflows/mark';
import { setChecks, suggestChecks } from '../workflows/set-checks';
import { setUp } from '../workflows/set-up';
import { Cancelled } from '../workflows/user';
import { stopBuild } from './builds/terminals';
import { execute, register, type Target } from './commands';
import { applyEdits } from './edit-commands';
import { saveEditors } from './editors';
import { withoutIcons } from './literal';
import { editorUser, mention, notify } from './messages';
import { openFile } from './open-file';
import { pickItem, pickProject, pickTask, targetItem } from './pick';
import { pickAmong } from './pick-folder';
import { type Workspace } from './workspace';

export function registerPlanCommands(workspace: Workspace): vscode.Disposable[] {
  return [
    register('director.setUp', () => setUpFolder(workspace)),
    register('director.refresh', () => workspace.refresh()),
    register('director.openVision', async (target) =>
      openFile((await pickProject(workspace, target)).root, VISION_FILE),
    ),
    register('director.captureIdea', (target) => askForIdea(workspace, target)),
    register('director.markDone', (target) => mark(workspace, target, true)),
    register('director.reopen', (target) => mark(workspace, target, false)),
    register('director.goBack', (target) => undo(workspace, target, 'back')),
    register('director.bringBack', (target) => undo(workspace, target, 'forward')),
    register('director.setChecks', async (target) => chooseChecks(await pickProject(workspace, target))),
    register('director.goToTask', async (target) => {
      const { project, item } = await pickTask(workspace, target, {
        placeHolder: 'Go to a task by its name or number',
        among: ({ plan }) => plan.tasks,
        whenNone: 'The gameplan has no tasks yet.',
      });
      await openFile(project.root, item.file);
    }),
    register('director.addNeed', (target) => addNeed(workspace, target)),
    register('director.showNeeds', (target) =>
      openRelated(workspace, target, 'What it needs', ({ plan }, item) =>
        needsOf(plan, item).map((need) => need.target),
      ),
    ),
    register('director.showUnlocks', (target) =>
      openRelated(workspace, target, 'What it unlocks', ({ plan }, item) =>
        item.kind === 'task' ? unlockedBy(plan, item) : [],
      ),
    ),
  ];
}

async function openRelated(
  workspace: Workspace,
  target: Target | undefined,
  placeHolder: string,
  related: (project: Project, item: Step | Task) => readonly Item[],
): Promise<void> {
  const { project, item } = targetItem(workspace, target) ?? {};
  if (!project || !item || item.kind === 'goal') return;
  const candidates = related(project, item).map((one) => ({ project, item: one }));
  await openFile(project.root, (await pickItem(workspace, placeHolder, candidates)).item.file);
}

async function addNeed(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { project, item } = targetItem(workspace, target) ?? {};
  if (!project || !item) return;
  const candidates = inView(project.plan)
    .goals.flatMap((goal) => [goal, ...goal.steps.flatMap((step) => [step, ...step.tasks])])
    .filter((other) => !contains(other, item) && !contains(item, other))
    .map((other) => ({ project, item: other }));
  const need = await pickItem(workspace, `What has to be done before "${item.title}"?`, candidates);
  await applyEdits(workspace, project.root, [{ op: 'add-need', item: item.key, need: need.item.key }]);
}

async function setUpFolder(workspace: Workspace): Promise<void> {
  const without = workspace.folders.filter(({ project }) => !project);
  const folders = without.length > 0 ? without : workspace.folders;
  const { root } = await pickAmong(folders, undefined, 'Set up which folder?');
  await setUp(root);
  await workspace.refresh(root);
  await openFile(root, VISION_FILE);
}

async function askForIdea(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { root } = await pickProject(workspace, target);
  const text = await vscode.window.showInputBox({
    title: 'Capture Idea',
    placeHolder: 'What came to mind? It is saved just as you type it.',
    ignoreFocusOut: true,
  });
  if (!text?.trim()) return;
  await saveEditors(root, 'plan');
  await captureIdea(root, text).catch(async (error: unknown) => {
    await vscode.env.clipboard.writeText(text);
    notify('info', { message: 'Your idea could not be saved, so it is on the clipboard.' });
    throw error;
  });
  mention('Idea saved');
}

async function mark(workspace: Workspace, target: Target | undefined, done: boolean): Promise<void> {
  const { project, item } = await pickTask(workspace, target, {
    placeHolder: done ? 'Mark which task done?' : 'Reopen which task?',
    among: ({ plan }) => plan.tasks.filter((task) => task.done !== done),
    whenNone: done ? 'There is no unfinished task.' : 'No task is done yet.',
  });
  const build = project.runOf(item);
  if (build?.live) {
    const message = `"${item.title}" is being built. Stop that, and mark it done?`;
    await editorUser.choose({ topic: 'waiting', message, choices: { yes: 'Stop and Mark Done' } });
    await stopBuild(project.root, build.run);
  }
  await saveEditors(project.root, 'plan');
  const [result, ...notes] = await markTask(project.root, item.key, done);
  if (result) mention(result.message);
  for (const note of notes) notify('warning', note);
}

async function undo(workspace: Workspace, target: Target | undefined, direction: Direction): Promise<void> {
  const { root } = await pickProject(workspace, target);
  await saveEditors(root, 'all');
  const notice = await goBack(root, editorUser, direction);
  notify('info', notice, { 'Bring It Back': direction === 'back' && (() => execute('director.bringBack', { root })) });
}

async function chooseChecks(project: Project): Promise<void> {
  const current = project.config.checks;
  const known = [...new Set([...(current ?? []), ...suggestChecks(project)])];
  const another = { label: '$(add) Another command…', command: undefined };
  const entries = known.map((command) => ({
    label: withoutIcons(command),
    picked: current?.includes(command) ?? true,
    command,
  }));
  const title = 'Commands that must pass before a task is done';
  const picked =
    known.length > 0
      ? await vscode.window.showQuickPick([...entries, another], {
          title,
          placeHolder: 'Tick the ones to run after each task',
          canPickMany: true,
        })
      : [another];
  if (!picked) return;
  const checks = picked.flatMap(({ command }) => command ?? []);
  if (picked.includes(another)) {
    const typed = await vscode.window.showInputBox({
      title,
      placeHolder: 'A command, such as npm test',
      prompt:
        'Director runs it after each task, and Claude fixes what it finds. Not sure? Ask Claude which command tests this project.',
      ignoreFocusOut: true,
    });
    if (!typed?.trim()) throw new Cancelled();
    checks.push(typed.trim());
  }
  await saveEditors(project.root, 'plan');
  await setChecks(project.root, checks);
  mention(checks.length > 0 ? 'Checks set' : 'Tasks will be saved unchecked');
}
