/** Read-only documents that exist only in the editor: briefs, details, and files as they were saved. */
import * as vscode from 'vscode';
import { savedText } from '../workflows/task-changes';

const TEXT = 'director-text';
const SAVED = 'director-saved';

const texts = new Map<string, string>();
const changed = new vscode.EventEmitter<vscode.Uri>();

export function registerDocuments(): vscode.Disposable[] {
  return [
    vscode.workspace.registerTextDocumentContentProvider(TEXT, {
      onDidChange: changed.event,
      provideTextDocumentContent: ({ path }) => texts.get(path) ?? '',
    }),
    vscode.workspace.registerTextDocumentContentProvider(SAVED, {
      provideTextDocumentContent: ({ path, query }) => {
        const where = new URLSearchParams(query);
        if (!vscode.workspace.isTrusted) return '';
        return savedText(where.get('root') ?? '', where.get('version') ?? '', path.slice(1));
      },
    }),
  ];
}

export async function showText(name: string, text: string): Promise<void> {
  const uri = vscode.Uri.from({ scheme: TEXT, path: `/${name}` });
  texts.set(uri.path, text);
  changed.fire(uri);
  await vscode.window.showTextDocument(uri, { preview: true });
}

export function savedUri(root: string, version: string, file: string): vscode.Uri {
  return vscode.Uri.from({ scheme: SAVED, path: `/${file}`, query: new URLSearchParams({ root, version }).toString() });
}
