import * as vscode from 'vscode';
import { DirectorError } from '../../plan/error';
import type { NextAction } from '../../plan/next-action';
import { nextAction, otherActions } from '../../workflows/next-action';
import { execute, register, type CommandId, type Target } from '../commands';
import { withoutIcons } from '../literal';
import { pickOne } from '../pick';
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

/** For what can begin in a folder that has no plan yet. */
export async function pickFolder(workspace: Workspace, target: Target | undefined): Promise<string> {
  const folders = workspace.folders.filter(({ root }) => !target || root === target.root);
  const [only] = folders;
  if (!only) throw new DirectorError('Open the folder that you want to build in first. An empty one is fine.');
  const entries = folders.map((value) => ({ label: `$(root-folder) ${withoutIcons(value.folder.name)}`, value }));
  const { root, refusal } = folders.length === 1 ? only : await pickOne('Which project?', entries);
  if (refusal) throw new DirectorError(refusal.message, refusal);
  return root;
}
