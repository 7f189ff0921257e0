import path from 'node:path';
import * as vscode from 'vscode';
import { exportGraph, type GraphFormat } from '../../plan/graph';
import { Project } from '../../project/project';
import { canSendProgress, exportPlan, sendProgress, type ExportFormat } from '../../workflows/exchange/export';
import { assertTrusted, type Target } from '../commands';
import { saveEditors } from '../editors';
import { editorUser, notify } from '../messages';
import { pickOne, pickProject } from '../pick';
import { whileBusy } from '../progress';
import { fileUri, type Workspace } from '../workspace';

const FILES: Readonly<Record<ExportFormat, string>> = { html: 'progress.html', beads: 'gameplan.jsonl' };
const GRAPH_FORMATS: Readonly<Record<GraphFormat, [label: string, detail: string, language: string]>> = {
  mermaid: ['Mermaid', 'To paste into a README or an issue', 'mermaid'],
  dot: ['DOT', 'For Graphviz', 'dot'],
  json: ['JSON', 'For other programs', 'json'],
};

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
  const sent = await whileBusy('Sending progress to Beads', () => sendProgress(root, editorUser));
  notify(sent.failed.length > 0 ? 'warning' : 'info', sent);
}

export async function exportGraphFrom(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { plan } = await pickProject(workspace, target);
  const entries = Object.entries(GRAPH_FORMATS).map(([value, [label, description]]) => ({
    label,
    description,
    value: value as GraphFormat,
  }));
  const format = await pickOne('Export the graph as', entries);
  const content = exportGraph(plan, format);
  const wanted = GRAPH_FORMATS[format][2];
  const language = (await vscode.languages.getLanguages()).includes(wanted) ? wanted : 'plaintext';
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language }));
}
