/** The commands that showing a plan does not need. They are half of the code, so this is loaded on first use. */
import type * as vscode from 'vscode';
import { registerAgentCommands } from './agents/commands';
import { registerArchive } from './archive';
import { registerBuildCommands } from './builds/commands';
import { registerConversations } from './conversations/commands';
import { registerHelp } from './conversations/help';
import { registerEditCommands } from './edit-commands';
import { registerExchange } from './exchange/register';
import { registerFinishBranch } from './finish-branch';
import { registerHealth } from './health';
import { registerPlanCommands } from './plan-commands';
import { registerShowSettings } from './show-settings';
import type { Workspace } from './workspace';

export function registerCommands(workspace: Workspace, cliScript: string, extensionId: string): vscode.Disposable[] {
  return [
    ...registerPlanCommands(workspace),
    ...registerEditCommands(workspace),
    ...registerBuildCommands(workspace, cliScript),
    ...registerAgentCommands(workspace, cliScript),
    ...registerConversations(workspace, cliScript),
    ...registerHelp(workspace, extensionId),
    ...registerExchange(workspace, cliScript),
    ...registerHealth(workspace),
    registerFinishBranch(workspace),
    registerArchive(workspace),
    registerShowSettings(workspace),
  ];
}
