import path from 'node:path';
import * as vscode from 'vscode';
import { TOOLS, type Batch } from '../../exchange/batch';
import { REMOVED_HERE } from '../../exchange/convert/select';
import { repositoryIn } from '../../exchange/github-api';
import { findLists, type Document } from '../../exchange/read';
import { accountText } from '../../workflows/exchange/account';
import { progressOffer } from '../../workflows/exchange/export';
import {
  conversationFor,
  importBatch,
  readImport,
  TooLarge,
  type ImportChoices,
} from '../../workflows/exchange/import';
import { Cancelled } from '../../workflows/user';
import { execute, reportingErrors, type Target } from '../commands';
import { conversing } from '../conversations/converse';
import { saveEditors } from '../editors';
import { withoutIcons } from '../literal';
import { notify } from '../messages';
import { pickOne } from '../pick';
import { pickFolder } from '../pick-folder';
import { whileBusy, whileCancellable } from '../progress';
import type { Workspace } from '../workspace';
import { sendToBeads } from './export';

export async function importInto(workspace: Workspace, cliScript: string, target: Target | undefined): Promise<void> {
  const root = await pickFolder(workspace, target);
  const batch = await read(await pickSource(root));
  if (batch.format !== 'document') return propose(workspace, root, batch, {});
  const { workflow, subject, message } = conversationFor(root, batch);
  await conversing(cliScript)(root, workflow, { subject });
  notify('info', { message });
}

async function pickSource(root: string): Promise<string> {
  const browse = async (folder: boolean): Promise<string | undefined> => {
    const options = { canSelectFiles: !folder, canSelectFolders: folder, defaultUri: vscode.Uri.file(root) };
    return (await vscode.window.showOpenDialog({ ...options, title: 'Import', openLabel: 'Import' }))?.[0]?.fsPath;
  };
  const ask = await pickOne<() => Promise<string | undefined> | string>(
    'What do you want to import? You review it before anything changes.',
    [
      ...findLists(root).map((found) => ({
        label: `$(checklist) ${TOOLS[found.format]}`,
        description: withoutIcons(found.path),
        value: () => path.join(root, found.path),
      })),
      {
        label: '$(file) A file...',
        description: 'A list of tasks, or any document to plan from',
        value: () => browse(false),
      },
      { label: '$(folder) A folder...', description: 'Of Beads or Backlog.md', value: () => browse(true) },
      { label: '$(github) Issues on GitHub...', value: askRepository },
    ],
  );
  const from = await ask();
  if (from === undefined) throw new Cancelled();
  return from;
}

async function askRepository(): Promise<string | undefined> {
  const named = (text: string): string | undefined => [text, `github:${text.trim()}`].find(repositoryIn);
  const text = await vscode.window.showInputBox({
    title: 'Import Issues from GitHub',
    placeHolder: 'owner/name, or the address of the repository',
    ignoreFocusOut: true,
    validateInput: (typed) => (named(typed) ? undefined : 'Give it as owner/name.'),
  });
  return text && named(text);
}

async function read(from: string): Promise<Batch | Document> {
  const title = 'Reading the import';
  if (!repositoryIn(from)) return whileBusy(title, () => readImport(from));
  return whileCancellable(title, (signal, progress) =>
    readImport(from, { signIn, signal, progress }).catch((error: unknown) => {
      throw signal.aborted ? new Cancelled() : error;
    }),
  );
}

/** Declining is fine: a public repository can be read without it. */
async function signIn(): Promise<string | undefined> {
  try {
    return (await vscode.authentication.getSession('github', ['repo'], { createIfNone: true })).accessToken;
  } catch {
    return undefined;
  }
}

async function propose(workspace: Workspace, root: string, batch: Batch, choices: ImportChoices): Promise<void> {
  const again = (more: ImportChoices) => () =>
    reportingErrors(() => propose(workspace, root, batch, { ...choices, ...more }));
  await saveEditors(root, 'plan');
  try {
    const { message, fates, review } = await whileBusy('Preparing the import', () => importBatch(root, batch, choices));
    await workspace.refresh(root);
    if (review) await execute('director.review', { root });
    const offer = progressOffer(root, batch);
    notify(
      'info',
      {
        message: [message, !review && 'There is nothing to change.', offer].filter(Boolean).join(' '),
        details: accountText(fates),
      },
      {
        'Send Progress': !!offer && (() => reportingErrors(() => sendToBeads(root))),
        'Restore Removed': fates.some(({ reason }) => reason === REMOVED_HERE) && again({ restore: true }),
      },
    );
  } catch (error) {
    if (!(error instanceof TooLarge) || choices.openOnly) throw error;
    notify('warning', { message: error.message }, { 'Leave Out Finished Work': again({ openOnly: true }) });
  }
}
