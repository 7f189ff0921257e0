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

const user: User = {
  ...editorUser,
  choose: (question) =>
    question.topic === 'base' || question.topic === 'action' ? pickFreely(question) : editorUser.choose(question),
};

export function registerFinishBranch(workspace: Workspace): vscode.Disposable {
  return register('director.finishBranch', async (target) => {
    const folder = await pickFolder(workspace, target);
    await saveEditors(folder, 'all');
    const { notices, url, continueIn } = await finishBranch({ folder, confirmLoss, during }, user);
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

async function during<Result>(doing: string, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(doing), cancellable: true };
  return vscode.window.withProgress(options, (_, token) => {
    const stop = new AbortController();
    token.onCancellationRequested(() => stop.abort());
    return work(stop.signal);
  });
}
