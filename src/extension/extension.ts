import { setImmediate as nextTurn } from 'node:timers/promises';
import type * as vscode from 'vscode';
import { announceAgents } from './agents/announcements';
import { followBoards } from './agents/boards';
import { openAgentTerminals } from './agents/terminals';
import { announceBuilds } from './builds/announcements';
import { registerCodeLens } from './code-lens';
import { offerCommands } from './commands';
import { publishContext } from './context-keys';
import { followNews } from './conversations/news';
import { registerDashboard } from './dashboard/register';
import { publishDiagnostics } from './diagnostics';
import { registerDocuments } from './documents';
import { followEditors } from './editors';
import { registerInspections } from './inspect/register';
import { registerNeedsEditing } from './needs-editing';
import { registerOtherAgents } from './other-agents';
import { showStatus } from './status-bar';
import { registerTrees } from './trees/views';
import { Workspace } from './workspace';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const cliScript = context.asAbsolutePath('dist/cli.js');
  const workspace = new Workspace();
  const registerRest = async (): Promise<void> => {
    const { registerCommands } = await import('./all-commands');
    context.subscriptions.push(...registerCommands(workspace, cliScript, context.extension.id));
  };
  context.subscriptions.push(workspace);
  await workspace.opened();
  await nextTurn();
  context.subscriptions.push(
    ...followBoards(workspace),
    ...offerCommands(registerRest),
    ...registerDocuments(),
    openAgentTerminals(workspace, cliScript),
    followNews(workspace, cliScript),
    ...registerOtherAgents(workspace, context),
    ...registerDashboard(workspace, context.extensionUri),
    ...registerInspections(workspace, cliScript),
    ...registerTrees(workspace),
    ...registerCodeLens(workspace),
    ...showStatus(workspace),
    ...publishContext(workspace),
    ...publishDiagnostics(workspace),
    ...registerNeedsEditing(workspace),
    ...followEditors(workspace),
    ...announceBuilds(workspace),
    ...announceAgents(workspace),
  );
}
