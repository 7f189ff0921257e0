/** Keeps open editors and the plan on disk in agreement. */
import * as vscode from 'vscode';
import { whereIsNow } from '../plan/edit/whereabouts';
import { DirectorError } from '../plan/error';
import { isInPlan } from '../plan/layout';
import { projectPath } from '../project/disk';
import { existsOnDisk } from '../project/draft';
import type { Project } from '../project/project';
import { acceptBookEdits } from '../project/runs/book-guard';
import { reportingErrors } from './commands';
import { fileUri, type Workspace } from './workspace';

export function followEditors(workspace: Workspace): vscode.Disposable[] {
  // What is done through the editor during a build is the user's doing, not the builder's.
  const accept = (uris: readonly vscode.Uri[]): void => {
    for (const { project, file } of uris.flatMap((uri) => workspace.locate(uri) ?? [])) {
      void reportingErrors(() => acceptBookEdits(project.root, [file]));
    }
  };
  let latest: readonly Project[] = [];
  let following = Promise.resolve();
  return [
    vscode.workspace.onDidSaveTextDocument(({ uri }) => accept([uri])),
    vscode.workspace.onDidCreateFiles(({ files }) => accept(files)),
    vscode.workspace.onDidDeleteFiles(({ files }) => accept(files)),
    vscode.workspace.onDidRenameFiles(({ files }) => accept(files.flatMap(({ oldUri, newUri }) => [oldUri, newUri]))),
    workspace.follow(() => {
      const [earlier, earlierWork] = [latest, following];
      latest = workspace.projects;
      // One at a time, or two passes would both reopen a tab.
      following = earlierWork.then(() => reportingErrors(() => followRenamedFiles(workspace, earlier)));
    }),
  ];
}

/** Finishing, renumbering and moving all rename files, which would leave their tabs showing deleted ones. */
async function followRenamedFiles(workspace: Workspace, earlier: readonly Project[]): Promise<void> {
  for (const tab of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs)) {
    const found =
      tab.input instanceof vscode.TabInputText && !tab.isDirty ? workspace.locate(tab.input.uri) : undefined;
    if (!found || existsOnDisk(found.project.root, found.file)) continue;
    const { root, plan } = found.project;
    const file = whereIsNow(plan, found.file, earlier.find((project) => project.root === root)?.plan);
    if (!file || !existsOnDisk(root, file)) continue;
    const options = {
      viewColumn: tab.group.viewColumn,
      preserveFocus: true,
      preview: tab.isPreview,
      background: !tab.isActive,
    };
    await vscode.commands.executeCommand('vscode.open', fileUri(root, file), options);
    if (tab.group.tabs.includes(tab)) await vscode.window.tabGroups.close(tab, true);
  }
}

/** Writes what is typed but not yet on disk, so that Director works from what the user sees. */
export async function saveEditors(root: string, which: 'plan' | 'all'): Promise<void> {
  for (const document of vscode.workspace.textDocuments) {
    const { isDirty } = document;
    const file = isDirty && document.uri.scheme === 'file' ? projectPath(root, document.uri.fsPath) : undefined;
    if (!file || (which === 'plan' && !isInPlan(file))) continue;
    // A save that crosses one of Auto Save's is reported as failed.
    if ((await document.save()) || (await document.save()) || !document.isDirty) continue;
    throw new DirectorError(`${file} has edits that could not be written. Save or close it, then try again.`);
  }
}
