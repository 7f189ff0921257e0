import * as vscode from 'vscode';
import type { ClaudeSettings } from '../../agent/launch';

export function claudeSettings(root: string, cliScript: string): ClaudeSettings {
  const settings = vscode.workspace.getConfiguration('director', vscode.Uri.file(root));
  return {
    cliScript,
    claudePath: settings.get<string>('claudePath'),
    model: settings.get<string>('model'),
    permissionMode: settings.get('permissionMode', 'acceptEdits'),
    allowedTools: settings.get('allowedTools', []),
  };
}
