import * as vscode from 'vscode';
import type { Brainstorm } from '../../plan/brainstorms';
import { DirectorError } from '../../plan/error';
import { savedBrainstorms } from '../../workflows/brainstorms';
import { dismissQuick } from '../../workflows/quick';
import { register, type Target } from '../commands';
import { withoutIcons } from '../literal';
import { notify } from '../messages';
import { pickOne, pickProject } from '../pick';
import { pickFolder } from '../pick-folder';
import type { Workspace } from '../workspace';
import { announce } from './announcements';
import { conversing } from './converse';
import { registerDocumentCommands } from './documents';
import { registerIdeaCommands } from './ideas';
import { takingUp } from './take-up';

export function registerConversations(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  const converse = conversing(cliScript);
  const takeUp = takingUp(cliScript);

  return [
    ...(['onboard', 'blueprint', 'pivot', 'brainstorm'] as const).map((name) =>
      register(`director.${name}`, async (target) => converse(await pickFolder(workspace, target), name)),
    ),
    register('director.refreshNotes', async (target) => {
      const { root } = await pickProject(workspace, target);
      const what = await pickOne('What should Claude look at again?', [
        { label: 'The map of the code', description: 'How it is built, for planning and building', value: 'map' },
        { label: 'The research', description: 'How such products are made, from the web', value: 'research' },
        { label: 'Both', value: 'both' },
      ]);
      await converse(root, 'refresh', { options: { what } });
    }),
    register('director.continueBrainstorm', async (target) => {
      const { root, file } = await pickBrainstorm(workspace, target);
      await converse(root, 'brainstorm', { options: { file } });
    }),
    register('director.followBrainstorm', async (target) => {
      const { root, next } = await pickBrainstorm(workspace, target);
      if (next) await takeUp(root, next.action, next.text);
    }),
    register('director.quick', async (target) => {
      const root = await pickFolder(workspace, target);
      const text = await vscode.window.showInputBox({
        title: 'Quick Change',
        placeHolder: 'What should change? For example: make the Save button green',
        ignoreFocusOut: true,
      });
      if (text?.trim()) await takeUp(root, 'quick', text);
    }),
    register('director.dismissQuick', async (target) => {
      for (const notice of await dismissQuick((await pickProject(workspace, target)).root)) notify('info', notice);
    }),
    ...registerDocumentCommands(workspace, converse, (root, news) => announce(root, news, cliScript)),
    ...registerIdeaCommands(workspace, takeUp),
  ];
}

async function pickBrainstorm(workspace: Workspace, target?: Target): Promise<Brainstorm & { root: string }> {
  const project = await pickProject(workspace, target);
  const saved = savedBrainstorms(project).map((one) => ({ ...one, root: project.root }));
  if (saved.length === 0) throw new DirectorError('No brainstorm has been saved yet. Start one with Brainstorm.');
  const entries = saved.map((value) => ({ label: withoutIcons(value.topic), description: value.date, value }));
  return saved.find(({ file }) => file === target?.key) ?? pickOne('Which brainstorm?', entries);
}
