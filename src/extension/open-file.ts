import * as vscode from 'vscode';
import { fileUri } from './workspace';

interface Place {
  /** Counted from 1. */
  readonly line?: number | undefined;
  /** Leaves the dashboard in view. */
  readonly beside?: boolean;
  readonly preserveFocus?: boolean;
}

export async function openFile(root: string, file: string, { line, beside, preserveFocus }: Place = {}): Promise<void> {
  await vscode.commands.executeCommand('vscode.open', fileUri(root, file), {
    selection: line ? new vscode.Range(line - 1, 0, line - 1, 0) : undefined,
    viewColumn: beside ? vscode.ViewColumn.Beside : undefined,
    preserveFocus,
  });
}
