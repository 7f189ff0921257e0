import * as vscode from 'vscode';
import type { NextAction } from '../../plan/next-action';
import { nextAction, otherActions } from '../../workflows/next-action';
import { execute, register, type CommandId } from '../commands';
import { withoutIcons } from '../literal';
import { pickOne } from '../pick';
import { pickFolder } from '../pick-folder';
import type { Workspace } from '../workspace';

const ICONS: Readonly<Record<NextAction['action'], string>> = {
  review: 'eye',
  showTerminal: 'terminal',
  showAgents: 'organization',
  continueBuild: 'debug-continue',
  buildTask: 'play',
  checkHealth: 'pulse',
  onboard: 'comment-discussion',
  blueprint: 'map',
  pivot: 'arrow-swap',
  brainstorm: 'comment-discussion',
  quick: 'zap',
  captureIdea: 'lightbulb',
};

export function registerHelp(workspace: Workspace, extensionId: string): vscode.Disposable[] {
  return [
    register('director.getStarted', () =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', `${extensionId}#start`, false),
    ),
    register('director.whatNext', async (target) => {
      if (workspace.folders.length === 0) return execute('director.getStarted');
      const root = await pickFolder(workspace, target);
      const project = workspace.projectAt(root);
      const entry = ({ action, label, reason, key }: NextAction): Entry => ({
        label: `$(${ICONS[action]}) ${label}`,
        description: withoutIcons(reason),
        value: { command: `director.${action}`, key },
      });
      const help: Entry['value'] = { command: 'director.getStarted' };
      const { command, key } = await pickOne('What would you like to do? The first is what Director suggests.', [
        entry(nextAction(project)),
        { label: '', kind: vscode.QuickPickItemKind.Separator, value: help },
        ...otherActions(project).map(entry),
        { label: '$(book) Get Started', description: 'To see how Director works.', value: help },
      ]);
      await execute(command, { root, key });
    }),
  ];
}

type Entry = vscode.QuickPickItem & { value: { command: CommandId; key?: string | undefined } };
