import * as vscode from 'vscode';
import { inView } from '../../plan/archive';
import type { GraphFormat } from '../../plan/graph';
import { contains } from '../../plan/model';
import type { ViewName } from '../../protocol/to-dashboard';
import { boardAt } from '../agents/boards';
import { register, reportingErrors, type Target } from '../commands';
import { applyEdits } from '../edit-commands';
import { pickItem, pickOne, pickProject, targetItem } from '../pick';
import { fileUri, type Workspace } from '../workspace';
import type { Dashboard } from './dashboard';

const VIEW_TYPE = 'director.dashboard';
const FORMATS: Readonly<Record<GraphFormat, [label: string, detail: string, language: string]>> = {
  mermaid: ['Mermaid', 'To paste into a README or an issue', 'mermaid'],
  dot: ['DOT', 'For Graphviz', 'dot'],
  json: ['JSON', 'For other programs', 'json'],
};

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
    register('director.exportGraph', (target) => exportAs(workspace, target)),
    register('director.addNeed', (target) => addNeed(workspace, target)),
    // A click in a tree must not cover the dashboard with an editor.
    register('director.openItem', async (target) => {
      const { project, item } = targetItem(workspace, target) ?? {};
      const dashboard = await current;
      if (dashboard?.isVisible && target) dashboard.select(target, true);
      else if (project && item)
        await vscode.commands.executeCommand('vscode.open', fileUri(project.root, item.file), { preserveFocus: true });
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

async function exportAs(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { plan } = await pickProject(workspace, target);
  const entries = Object.entries(FORMATS).map(([value, [label, description]]) => ({
    label,
    description,
    value: value as GraphFormat,
  }));
  const format = await pickOne('Export the graph as', entries);
  const content = (await import('../../plan/graph')).exportGraph(plan, format);
  const wanted = FORMATS[format][2];
  const language = (await vscode.languages.getLanguages()).includes(wanted) ? wanted : 'plaintext';
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language }));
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
