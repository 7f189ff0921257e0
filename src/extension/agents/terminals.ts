import * as vscode from 'vscode';
import { wantsTerminal } from '../../project/runs/record';
import { reportingErrors } from '../commands';
import type { Workspace } from '../workspace';

/** A dispatcher has no window, so it leaves the agents that work in terminals for one to start. */
export function openAgentTerminals(workspace: Workspace, cliScript: string): vscode.Disposable {
  return workspace.follow(() => {
    for (const { root, runs } of vscode.workspace.isTrusted ? workspace.projects : []) {
      if (runs.some(wantsTerminal)) void reportingErrors(() => openTerminals(root, cliScript));
    }
  });
}

async function openTerminals(root: string, cliScript: string): Promise<void> {
  const { agentsWantingTerminals } = await import('../../workflows/batch/launch');
  const { startInTerminal } = await import('../builds/terminals');
  const launches = await agentsWantingTerminals(root, cliScript);
  await Promise.all(launches.map(({ run, launch }) => startInTerminal(root, run, launch, true)));
}
