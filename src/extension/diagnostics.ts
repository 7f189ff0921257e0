import * as vscode from 'vscode';
import { fileUri, type Workspace } from './workspace';

/** Shows the plan's problems at their file and line, in the editor and the Problems panel. */
export function publishDiagnostics(workspace: Workspace): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('director');
  const show = (): void => {
    collection.clear();
    collection.set(
      workspace.projects.flatMap(({ root, problems }) =>
        problems.map(({ file, line = 1, message }): [vscode.Uri, vscode.Diagnostic[]] => {
          const range = new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER);
          const diagnostic = new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity.Warning);
          diagnostic.source = 'Director';
          return [fileUri(root, file), [diagnostic]];
        }),
      ),
    );
  };
  return [collection, workspace.follow(show)];
}
