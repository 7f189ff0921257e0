import type * as vscode from 'vscode';
import { register } from '../commands';
import type { Workspace } from '../workspace';

export function registerExchange(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  return [
    register('director.import', async (target) => (await import('./import')).importInto(workspace, cliScript, target)),
    register('director.export', async (target) => (await import('./export')).exportFrom(workspace, target)),
    register('director.exportGraph', async (target) => (await import('./export')).exportGraphFrom(workspace, target)),
  ];
}
