import * as vscode from 'vscode';
import { DirectorError, type Notice } from '../plan/error';
import { finishBranch } from '../workflows/branch/finish';
import { Cancelled, type Question, type User } from '../workflows/user';
import { register, type Target } from './commands';
import { saveEditors } from './editors';
import { withoutIcons, withoutLinks } from './literal';
import { editorUser, notify } from './messages';
import { pickOne } from './pick';
import type { Workspace } from './workspace';

/** A dialog would stress its first button, so the choice of a base or an action is a list. */
const user: User = {
  ...editorUser,
  choose<Choice extends string>(question: Question<Choice>): Promise<Choice> {
    const { topic, message, detail = '', choices } = question;
    if (topic !== 'base' && topic !== 'action') return editorUser.choose(question);
    const entries = (Object.keys(choices) as Choice[]).map((value) => ({ label: withoutIcons(choices[value]), value }));
    return pickOne(`${message} ${detail}`.trim(), entries);
  },
};

export function registerFinishBranch(workspace: Workspace): vscode.Disposable {
  return register('director.finishBranch', async (target) => {
    const folder = await pickFolder(workspace, target);
    await saveEditors(folder, 'all');
    const { notices, url, continueIn } = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: 'Finish Branch', cancellable: true },
      (progress, token) => {
        const stop = new AbortController();
        token.onCancellationRequested(() => stop.abort());
        const onProgress = (doing: string): void => progress.report({ message: withoutLinks(doing) });
        return finishBranch({ folder, confirmLoss, onProgress, signal: stop.signal }, user);
      },
    );
    const [result, ...notes] = notices;
    for (const note of notes) notify('info', note);
    notify('info', result, {
      // As text, since a Uri would encode the query a second time.
      'Open Pull Request': !!url && (() => vscode.commands.executeCommand('vscode.open', url)),
      'Open That Folder':
        !!continueIn && (() => vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(continueIn))),
    });
    await workspace.refresh();
  });
}

/** A worktree has no plan of its own where plans are kept out of git, so any folder will do. */
async function pickFolder({ folders }: Workspace, target: Target | undefined): Promise<string> {
  const only = target?.root ?? (folders.length === 1 ? folders[0]?.root : undefined);
  if (only) return only;
  if (folders.length === 0) throw new DirectorError('Open the folder of the branch first.');
  const entries = folders.map(({ root, folder }) => ({
    label: `$(root-folder) ${withoutIcons(folder.name)}`,
    value: root,
  }));
  return pickOne('Finish the branch of which folder?', entries);
}

async function confirmLoss({ message, details }: Notice): Promise<string | undefined> {
  if (!(await vscode.window.showWarningMessage(message, { modal: true, detail: details }, 'Continue')))
    throw new Cancelled();
  const word = await editorUser.enter('Type discard to go ahead.');
  if (word === undefined) throw new Cancelled();
  return word;
}
