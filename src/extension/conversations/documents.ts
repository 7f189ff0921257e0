/** Design documents in the editor: starting one, and reading and approving its draft. */
import * as vscode from 'vscode';
import type { News } from '../../project/conversations';
import { waitingDocument } from '../../project/waiting-documents';
import type { Reading, Verdict } from '../../workflows/documents/decide';
import { assertTrusted, register, reportingErrors } from '../commands';
import { textUri } from '../documents';
import { saveEditors } from '../editors';
import { withoutIcons } from '../literal';
import { notify } from '../messages';
import { pickOne } from '../pick';
import { pickFolder } from '../pick-folder';
import type { Workspace } from '../workspace';
import type { Converse } from './converse';

export type Announce = (root: string, news: News) => void;

const COMMANDS = [
  ['director.design', 'design'],
  ['director.decision', 'decision'],
  ['director.architecture', 'architecture'],
] as const;

const shown = new Map<string, { root: string; name: string }>();

export function registerDocumentCommands(
  workspace: Workspace,
  converse: Converse,
  announce: Announce,
): vscode.Disposable[] {
  return COMMANDS.map(([command, name]) =>
    register(command, async (target) => {
      const root = await pickFolder(workspace, target);
      const waiting = waitingDocument(root, name);
      if (!waiting) return converse(root, name);
      const choice = await pickOne(`"${withoutIcons(waiting.title)}" is waiting for you.`, [
        { label: '$(eye) Read It', description: 'And approve it if you like it', value: 'read' },
        { label: '$(comment-discussion) Revise It', description: 'Tell Claude what to change', value: 'revise' },
        { label: '$(trash) Discard It', description: 'To start afresh', value: 'discard' },
      ]);
      if (choice === 'read') await showDraft(root, name, announce);
      else if (choice === 'revise') await converse(root, name, { options: { continues: waiting.id } });
      else await decide(root, name, 'discard', waiting, announce);
    }),
  );
}

export async function showDraft(root: string, name: string, announce: Announce): Promise<void> {
  if (!waitingDocument(root, name)) return;
  const [{ documentNamed }, { readDocument }] = await load();
  const reading = readDocument(root, documentNamed(name));
  const approve = (): Promise<void> => reportingErrors(() => decide(root, name, 'approve', reading, announce));
  notify('info', { message: `"${reading.title}" is ready for you to read.` }, { Approve: approve });
  const uri = textUri(`Draft ${name}.md`, reading.text, root);
  shown.set(uri.toString(), { root, name });
  await preview(uri);
}

/** A draft that has been decided on would otherwise go on saying that it is one. */
export async function closeDecidedDrafts(): Promise<void> {
  const decided = vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .filter(({ input }) => {
      const draft = shown.get(String((input as { uri?: vscode.Uri } | undefined)?.uri));
      return draft && !waitingDocument(draft.root, draft.name);
    });
  if (decided.length > 0) await vscode.window.tabGroups.close(decided, true);
}

/** The Markdown preview is an extension, which can be switched off. */
export async function preview(uri: vscode.Uri): Promise<void> {
  await vscode.commands
    .executeCommand('vscode.openWith', uri, 'vscode.markdown.preview.editor', { preserveFocus: true })
    .then(undefined, () => vscode.window.showTextDocument(uri, { preserveFocus: true }));
}

async function decide(
  root: string,
  name: string,
  verdict: Verdict,
  { id }: Pick<Reading, 'id'>,
  announce: Announce,
): Promise<void> {
  assertTrusted();
  await saveEditors(root, verdict === 'approve' ? 'all' : 'plan');
  const [{ documentNamed }, { decideDocument }] = await load();
  for (const news of await decideDocument(root, documentNamed(name), verdict, id)) announce(root, news);
}

function load(): Promise<
  [typeof import('../../workflows/conversations'), typeof import('../../workflows/documents/decide')]
> {
  return Promise.all([import('../../workflows/conversations'), import('../../workflows/documents/decide')]);
}
