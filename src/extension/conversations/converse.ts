import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { isGoingOn, readConversations, type Conversation } from '../../project/conversations';
import { claudeSettings } from '../builds/settings';
import { openTerminal } from '../builds/terminals';
import { reportingErrors } from '../commands';
import { saveEditors } from '../editors';
import { notify } from '../messages';
import { whileBusy } from '../progress';

export interface Opening {
  readonly subject?: string | undefined;
  readonly options?: Conversation['options'];
}

/** Opens the conversation of a workflow in a terminal. */
export type Converse = (root: string, workflow: string, opening?: Opening) => Promise<void>;

const CLOSING_PATIENCE_MS = 5000;

export function conversing(cliScript: string): Converse {
  return async (root, name, opening = {}) => {
    const [{ workflowNamed }, { startConversation }] = await Promise.all([
      import('../../workflows/conversations'),
      import('../../workflows/conversation/start'),
    ]);
    const workflow = workflowNamed(name);
    const start = async (): Promise<void> => {
      await saveEditors(root, 'plan');
      // The model in the settings is the one to build with.
      const settings = { ...claudeSettings(root, cliScript), model: undefined };
      const { launch } = await whileBusy(`Starting ${workflow.title}`, () =>
        startConversation(workflow, { ...opening, root, settings, place: 'editor' }),
      );
      await openTerminal(launch, 'comment-discussion').processId;
    };

    const isOpen = (): boolean => readConversations(root).some((one) => one.workflow === name && isGoingOn(one));
    const terminal = vscode.window.terminals.findLast(
      ({ name: shown, creationOptions }) =>
        shown === workflow.title && (('cwd' in creationOptions && creationOptions.cwd === root) || isOpen()),
    );
    if (!terminal || opening.subject || opening.options) return start();
    terminal.show();
    const restart = async (): Promise<void> => {
      terminal.dispose();
      for (const end = Date.now() + CLOSING_PATIENCE_MS; isOpen() && Date.now() < end;) await sleep(100);
      await start();
    };
    const message = `${workflow.title} is already open. You can go on in its terminal.`;
    notify('info', { message }, { 'Start Again': () => reportingErrors(restart) });
  };
}
