import * as vscode from 'vscode';
import type { ViewName } from '../../protocol/to-dashboard';
import { boardAt } from '../agents/boards';
import { register, reportingErrors, type Target } from '../commands';
import { openFile } from '../open-file';
import { targetItem } from '../pick';
import { type Workspace } from '../workspace';
import type { Dashboard } from './dashboard';

const VIEW_TYPE = 'director.dashboard';

export function registerDashboard(workspace: Workspace, extensionUri: vscode.Uri): vscode.Disposable[] {
  let current: Promise<Dashboard> | undefined;
  const adopt = (panel: vscode.WebviewPanel): Promise<Dashboard> => {
    panel.onDidDispose(() => (current = undefined));
    return (current = import('./dashboard').then(({ Dashboard }) => new Dashboard(panel, workspace, extensionUri)));
  };
  const open = async (target: Target | undefined, view?: ViewName, withResume = false): Promise<void> => {
    const panel = (): vscode.WebviewPanel =>
      vscode.window.createWebviewPanel(VIEW_TYPE, 'Director', vscode.ViewColumn.Active);
    (await (current ?? adopt(panel()))).show({ target, view, withResume });
  };

  return [
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: async (panel) => void (current ? panel.dispose() : await adopt(panel)),
    }),
    register('director.openDashboard', (target) => open(target, target?.key ? 'gameplan' : undefined)),
    register('director.showStatus', (target) => open(target, 'overview')),
    register('director.resume', (target) => open(target, 'overview', true)),
    register('director.review', (target) => open(target, 'review')),
    register('director.showInspection', (target) => open(target, 'inspect')),
    register('director.showAgents', (target) => open(withAgents(workspace, target), 'agents')),
    // A click in a tree must not cover the dashboard with an editor.
    register('director.openItem', async (target) => {
      const { project, item } = targetItem(workspace, target) ?? {};
      const dashboard = await current;
      if (dashboard?.isVisible && target) dashboard.select(target, true);
      else if (project && item) await openFile(project.root, item.file, { preserveFocus: true });
    }),
    showNewProposals(workspace, (root) => void reportingErrors(() => open({ root }, 'review'))),
  ];
}

function withAgents({ projects }: Workspace, target: Target | undefined): Target | undefined {
  const root = target?.root ?? projects.find((project) => boardAt(project.root))?.root;
  return root === undefined ? undefined : { root };
}

function showNewProposals(workspace: Workspace, show: (root: string) => void): vscode.Disposable {
  const known = new Set(workspace.folders.flatMap(({ proposals }) => proposals));
  return workspace.follow(() => {
    for (const { root, proposals } of workspace.folders) {
      if (proposals.some((id) => !known.has(id))) show(root);
      for (const id of proposals) known.add(id);
    }
  });
}
