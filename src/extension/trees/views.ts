import * as vscode from 'vscode';
import { isArchived } from '../../plan/archive';
import type { Item } from '../../plan/model';
import { count } from '../../plan/words';
import type { Project } from '../../project/project';
import type { Workspace } from '../workspace';
import { registerAgentsTree } from './agents';
import { brainstormRows } from './brainstorms';
import { gameplanDragAndDrop } from './drag-and-drop';
import { gameplanRows, rowFor } from './gameplan';
import { ideaRows } from './ideas';
import { ProjectsTree } from './tree';
import { needsYouCount, upNextRows } from './up-next';

export function registerTrees(workspace: Workspace): vscode.Disposable[] {
  const upNext = new ProjectsTree('director.upNext', workspace, upNextRows);
  const gameplan = new ProjectsTree('director.gameplan', workspace, gameplanRows, {
    showCollapseAll: true,
    dragAndDropController: gameplanDragAndDrop(workspace),
  });

  const summarise = (): void => {
    const { projects, folders } = workspace;
    const needsYou = projects.reduce((sum, project) => sum + needsYouCount(project), 0);
    const tasks = projects.flatMap(({ plan }) => plan.tasks);
    upNext.view.badge = { value: needsYou, tooltip: `${count(needsYou, 'thing')} for you to look at` };
    upNext.view.message = folders.find(({ refusal }) => refusal)?.refusal?.message;
    gameplan.view.description =
      tasks.length > 0 ? `${tasks.filter(({ done }) => done).length} of ${tasks.length} done` : '';
  };

  const reveal = ({ project, item }: { project?: Project; item?: Item | undefined } = {}): void => {
    if (!project || !item || isArchived(item) || !gameplan.view.visible) return;
    // A reveal that crosses a refresh is rejected, and the next one puts it right.
    gameplan.view.reveal(rowFor(project, item, gameplan.projectRow(project))).then(undefined, () => undefined);
  };
  const revealOpenFile = (): void => reveal(workspace.locate(vscode.window.activeTextEditor?.document.uri));

  return [
    upNext,
    gameplan,
    ...registerAgentsTree(workspace),
    new ProjectsTree('director.ideas', workspace, ideaRows),
    new ProjectsTree('director.brainstorms', workspace, brainstormRows),
    workspace.follow(summarise),
    workspace.onDidSelect(reveal),
    vscode.window.onDidChangeActiveTextEditor(revealOpenFile),
    gameplan.view.onDidChangeVisibility(revealOpenFile),
  ];
}
