import path from 'node:path';
import * as vscode from 'vscode';
import { Project } from '../../project/project';
import { canSendProgress, exportPlan, sendProgress, type ExportFormat } from '../../workflows/exchange/export';
import { assertTrusted, type Target } from '../commands';
import { saveEditors } from '../editors';
import { editorUser, notify } from '../messages';
import { pickOne, pickProject } from '../pick';
import { fileUri, type Workspace } from '../workspace';

const FILES: Readonly<Record<ExportFormat, string>> = { html: 'progress.html', beads: 'gameplan.jsonl' };

export async function exportFrom(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { root } = await pickProject(workspace, target);
  const send = {
    label: '$(cloud-upload) Send progress to Beads',
    description: 'Close there what is done here',
    value: 'send',
  } as const;
  const format = await pickOne<ExportFormat | 'send'>('Export the gameplan as', [
    { label: '$(graph) A progress report', description: 'One web page to send to someone', value: 'html' },
    { label: '$(checklist) A file for Beads', description: 'JSONL, with states and needs', value: 'beads' },
    ...(canSendProgress(root) ? [send] : []),
  ]);
  if (format === 'send') return sendToBeads(root);
  const uri = await vscode.window.showSaveDialog({ title: 'Export', defaultUri: fileUri(root, FILES[format]) });
  if (!uri) return;
  await saveEditors(root, 'plan');
  await vscode.workspace.fs.writeFile(uri, Buffer.from(exportPlan(new Project(root), format)));
  // A browser cannot open a file that is on another machine.
  const inBrowser = format === 'html' && !vscode.env.remoteName;
  const open = (): unknown => (inBrowser ? vscode.env.openExternal(uri) : vscode.window.showTextDocument(uri));
  notify('info', { message: `Saved ${path.basename(uri.fsPath)}.` }, { Open: open });
}

export async function sendToBeads(root: string): Promise<void> {
  assertTrusted();
  const sent = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Sending progress to Beads' },
    () => sendProgress(root, editorUser),
  );
  notify(sent.failed.length > 0 ? 'warning' : 'info', sent);
}
