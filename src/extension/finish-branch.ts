import * as vscode from 'vscode';
import { type Notice } from '../plan/error';
import { finishBranch } from '../workflows/branch/finish';
import { Cancelled, type Question, type User } from '../workflows/user';
import { register } from './commands';
import { saveEditors } from './editors';
import { withoutIcons } from './literal';
import { editorUser, notify } from './messages';
import { pickAmong } from './pick-folder';
import { whileCancellable } from './progress';
import type { Workspace } from './workspace';

const user: User = {
  ...editorUser,
  choose: (question) =>
    question.topic === 'base' || question.topic === 'action' ? pickFreely(question) : editorUser.choose(question),
};

export function registerFinishBranch(workspace: Workspace): vscode.Disposable {
  return register('director.finishBranch', async (target) => {
    // A worktree has no plan of its own where plans are kept out of git, so any folder will do.
    const { root: folder } = await pickAmong(workspace.folders, target, 'Finish the branch of which folder?');
    await saveEditors(folder, 'all');
    const { notices, url, continueIn } = await finishBranch({ folder, confirmLoss, during: whileCancellable }, user);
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

async function confirmLoss({ message, details }: Notice): Promise<string | undefined> {
  if (!(await vscode.window.showWarningMessage(message, { modal: true, detail: details }, 'Continue')))
    throw new Cancelled();
  const word = await editorUser.enter('Type discard to go ahead.');
  if (word === undefined) throw new Cancelled();
  return word;
}

/** A dialog would stress its first button. Here nothing is chosen yet, so a stray Enter after long checks does no harm. */
function pickFreely<Choice extends string>({ message, detail, choices }: Question<Choice>): Promise<Choice> {
  const list = vscode.window.createQuickPick<vscode.QuickPickItem & { id: Choice }>();
  Object.assign(list, { title: withoutIcons(message), placeholder: detail, ignoreFocusOut: true });
  list.items = (Object.keys(choices) as Choice[]).map((id) => ({ id, label: withoutIcons(choices[id]) }));
  list.activeItems = [];
  return new Promise<Choice>((resolve, reject) => {
    list.onDidChangeSelection(([chosen]) => chosen && resolve(chosen.id));
    list.onDidHide(() => reject(new Cancelled()));
    list.show();
  }).finally(() => list.dispose());
}
