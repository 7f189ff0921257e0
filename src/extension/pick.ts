/** Works out what a command is meant for, and asks when that is not plain. */
import * as vscode from 'vscode';
import { isArchived } from '../plan/archive';
import { DirectorError } from '../plan/error';
import { findItem, findTask } from '../plan/find';
import type { Item, Task } from '../plan/model';
import { progressWords } from '../plan/words';
import type { Project } from '../project/project';
import { Cancelled } from '../workflows/user';
import { appearanceOf, glyphOf } from './appearance';
import type { Target } from './commands';
import { withoutIcons } from './literal';
import type { Workspace } from './workspace';

export interface Chosen<Kind extends Item = Task> {
  readonly project: Project;
  readonly item: Kind;
}

export async function pickOne<Value>(
  placeHolder: string,
  entries: readonly (vscode.QuickPickItem & { value: Value })[],
): Promise<Value> {
  const picked = await vscode.window.showQuickPick(entries, { placeHolder, matchOnDescription: true });
  if (!picked) throw new Cancelled();
  return picked.value;
}

function projectsFor(workspace: Workspace, target: Target | undefined): [Project, ...Project[]] {
  const [first, ...rest] = workspace.projects.filter(({ root }) => !target || root === target.root);
  if (first) return [first, ...rest];
  const refusal = workspace.folders.find((live) => live.refusal)?.refusal;
  throw refusal
    ? new DirectorError(refusal.message, refusal)
    : new DirectorError('This folder has no plan yet.', { remedy: 'set-up' });
}

export async function pickProject(workspace: Workspace, target: Target | undefined): Promise<Project> {
  const projects = projectsFor(workspace, target);
  if (projects.length === 1) return projects[0];
  const uri = vscode.window.activeTextEditor?.document.uri;
  const inView = uri && vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath;
  const entries = projects
    .toSorted((a, b) => Number(b.root === inView) - Number(a.root === inView))
    .map((value) => ({ label: `$(root-folder) ${withoutIcons(workspace.nameOf(value.root))}`, value }));
  return pickOne('Which project?', entries);
}

export function targetItem(workspace: Workspace, target: Target | undefined): Chosen<Item> | undefined {
  if (!target?.key) return undefined;
  const [project] = projectsFor(workspace, target);
  return { project, item: findItem(project.plan, target.key) };
}

export interface TaskQuestion {
  readonly placeHolder: string;
  readonly among: (project: Project) => readonly Task[];
  readonly whenNone: string;
  /** Take the only candidate without asking. */
  readonly skipIfOne?: boolean;
}

/** The task that was clicked, or one that the user picks, with the task in the open editor listed first. */
export async function pickTask(
  workspace: Workspace,
  target: Target | undefined,
  question: TaskQuestion,
): Promise<Chosen> {
  const projects = projectsFor(workspace, target);
  if (target?.key) return { project: projects[0], item: findTask(projects[0].plan, target.key) };
  const inView = workspace.locate(vscode.window.activeTextEditor?.document.uri)?.item;
  const candidates = projects
    .flatMap((project) => question.among(project).map((item) => ({ project, item })))
    .filter(({ item }) => item === inView || !isArchived(item))
    .sort((a, b) => Number(b.item === inView) - Number(a.item === inView));
  const [first] = candidates;
  if (!first) throw new DirectorError(question.whenNone);
  return question.skipIfOne && candidates.length === 1 ? first : pickItem(workspace, question.placeHolder, candidates);
}

export function pickItem<Kind extends Item>(
  workspace: Workspace,
  placeHolder: string,
  candidates: readonly Chosen<Kind>[],
): Promise<Chosen<Kind>> {
  const several = workspace.projects.length > 1;
  return pickOne(
    placeHolder,
    candidates.map((value) => {
      const item: Item = value.item;
      const look = item.kind === 'task' ? appearanceOf(value.project, item) : undefined;
      const standing = item.kind === 'task' ? look?.label : progressWords(item.progress);
      return {
        label: `${look ? glyphOf(look.state) : '$(layers)'} ${withoutIcons(item.title)}`,
        description: withoutIcons(
          [several && workspace.nameOf(value.project.root), item.id, standing].filter(Boolean).join(' · '),
        ),
        value,
      };
    }),
  );
}
