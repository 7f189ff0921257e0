import * as vscode from 'vscode';
import type { ClaudeSettings } from '../../agent/launch';
import type { BatchRequest } from '../../workflows/batch/start';

export const AGENT_SETTINGS = 'director.agents';

export function agentSettings(root: string): Pick<BatchRequest, 'inTerminals' | 'gates'> {
  const settings = vscode.workspace.getConfiguration(AGENT_SETTINGS, vscode.Uri.file(root));
  const isOn = (name: string): boolean => settings.get(name) === true;
  return {
    inTerminals: isOn('inTerminals'),
    gates: (['plan', 'diff'] as const).filter((gate) => isOn(gate === 'plan' ? 'holdPlans' : 'holdChanges')),
  };
}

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
