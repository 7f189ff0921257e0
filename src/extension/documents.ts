/** Read-only documents that exist only in the editor: briefs, details, and files as they were saved. */
import * as vscode from 'vscode';
import { DirectorError } from '../plan/error';
import type { TaskSave } from '../plan/overview/model';
import { fileUri } from './workspace';

const TEXT = 'director-text';
const SAVED = 'director-saved';

const texts = new Map<string, string>();
const changed = new vscode.EventEmitter<vscode.Uri>();

export function registerDocuments(): vscode.Disposable[] {
  return [
    vscode.workspace.registerTextDocumentContentProvider(TEXT, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) => texts.get(uri.toString()) ?? '',
    }),
    vscode.workspace.registerTextDocumentContentProvider(SAVED, {
      provideTextDocumentContent: async ({ path, query }) => {
        const where = new URLSearchParams(query);
        if (!vscode.workspace.isTrusted) return '';
        const { savedText } = await import('../workflows/task-changes');
        return savedText(where.get('root') ?? '', where.get('version') ?? '', path.slice(1));
      },
    }),
  ];
}

/** `version` tells two texts of one name apart. */
export function textUri(name: string, text: string, version = ''): vscode.Uri {
  const uri = vscode.Uri.from({ scheme: TEXT, path: `/${name}`, query: version });
  texts.set(uri.toString(), text);
  changed.fire(uri);
  return uri;
}

export async function showText(name: string, text: string): Promise<void> {
  await vscode.window.showTextDocument(textUri(name, text), { preview: true });
}

export async function showSave(
  root: string,
  { subject, parent, commit, files }: Omit<TaskSave, 'date'>,
): Promise<void> {
  if (files.length === 0) throw new DirectorError(`"${subject}" changed nothing outside the plan.`);
  const sides = files.map(({ file, status }) => [
    fileUri(root, file),
    status === 'added' ? undefined : savedUri(root, parent, file),
    status === 'removed' ? undefined : savedUri(root, commit, file),
  ]);
  await vscode.commands.executeCommand('vscode.changes', subject, sides);
}

function savedUri(root: string, version: string, file: string): vscode.Uri {
  return vscode.Uri.from({ scheme: SAVED, path: `/${file}`, query: new URLSearchParams({ root, version }).toString() });
}
