import * as vscode from 'vscode';
import { announceAgents } from './agents/announcements';
import { followBoards } from './agents/boards';
import { registerAgentCommands } from './agents/commands';
import { registerArchive } from './archive';
import { announceBuilds } from './builds/announcements';
import { registerBuildCommands } from './builds/commands';
import { registerCodeLens } from './code-lens';
import { publishContext } from './context-keys';
import { registerConversations } from './conversations/commands';
import { registerDashboard } from './dashboard/register';
import { publishDiagnostics } from './diagnostics';
import { registerDocuments } from './documents';
import { registerEditCommands } from './edit-commands';
import { followEditors } from './editors';
import { registerExchange } from './exchange/register';
import { registerFinishBranch } from './finish-branch';
import { registerHealth } from './health';
import { registerInspections } from './inspect/register';
import { registerNeedsEditing } from './needs-editing';
import { registerOtherAgents } from './other-agents';
import { registerPlanCommands } from './plan-commands';
import { registerShowSettings } from './show-settings';
import { showStatus } from './status-bar';
import { registerTrees } from './trees/views';
import { Workspace } from './workspace';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const workspace = new Workspace();
  context.subscriptions.push(workspace);
  await workspace.opened();
  context.subscriptions.push(
    ...followBoards(workspace),
    ...registerDocuments(),
    ...registerPlanCommands(workspace),
    ...registerEditCommands(workspace),
    ...registerBuildCommands(workspace, context.asAbsolutePath('dist/cli.js')),
    ...registerAgentCommands(workspace, context.asAbsolutePath('dist/cli.js')),
    ...registerConversations(workspace, context),
    ...registerOtherAgents(workspace, context),
    ...registerDashboard(workspace, context.extensionUri),
    ...registerInspections(workspace, context.asAbsolutePath('dist/cli.js')),
    ...registerExchange(workspace, context.asAbsolutePath('dist/cli.js')),
    ...registerTrees(workspace),
    ...registerCodeLens(workspace),
    ...showStatus(workspace),
    ...publishContext(workspace),
    ...publishDiagnostics(workspace),
    ...registerHealth(workspace),
    registerFinishBranch(workspace),
    registerArchive(workspace),
    registerShowSettings(workspace),
    ...registerNeedsEditing(workspace),
    ...followEditors(workspace),
    ...announceBuilds(workspace),
    ...announceAgents(workspace),
  );
}
