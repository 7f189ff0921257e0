import * as vscode from 'vscode';
import { isInPlan } from '../plan/layout';
import type { Item } from '../plan/model';
import { projectPath } from '../project/disk';
import { confineNeeds } from '../project/neighbours';
import type { Project } from '../project/project';
import { LiveProject } from './live-project';

/** The folders that are open, and the plans in them. */
export class Workspace implements vscode.Disposable {
  folders: readonly LiveProject[] = [];

  private readonly changed = new vscode.EventEmitter<void>();
  private readonly selection = new vscode.EventEmitter<{ project: Project; item: Item }>();
  /** Fires when something is selected in the dashboard, or has just been edited. */
  readonly onDidSelect = this.selection.event;
  private readonly listeners = [
    vscode.workspace.onDidChangeWorkspaceFolders(() => this.syncFolders()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.changed.fire()),
    vscode.window.onDidChangeWindowState(this.whenFocusReturns()),
    this.changed.event(() => this.folders.forEach((live) => live.lookAround())),
  ];

  constructor() {
    confineNeeds(() => (vscode.workspace.isTrusted ? undefined : openFolders().map(({ uri }) => uri.fsPath)));
    this.syncFolders();
  }

  get projects(): Project[] {
    return this.folders.flatMap(({ project }) => project ?? []);
  }

  /** Settles once every folder's plan has been read. */
  async opened(): Promise<void> {
    await Promise.all(this.folders.map(({ opened }) => opened));
  }

  /** Calls `show` now, and again whenever any plan or build changes. */
  follow(show: () => void): vscode.Disposable {
    show();
    return this.changed.event(show);
  }

  /** For when something that is shown with the plan has changed. */
  redraw(): void {
    this.changed.fire();
  }

  select(project: Project, item: Item): void {
    this.selection.fire({ project, item });
  }

  projectAt(root: string): Project | undefined {
    return this.projects.find((project) => project.root === root);
  }

  nameOf(root: string): string {
    return this.folders.find((live) => live.root === root)?.folder.name ?? root;
  }

  /** The project whose plan a file is part of, and the goal, step or task that it describes. */
  locate(uri: vscode.Uri | undefined): { project: Project; file: string; item: Item | undefined } | undefined {
    for (const project of uri?.scheme === 'file' ? this.projects : []) {
      const file = projectPath(project.root, uri?.fsPath ?? '');
      if (file && isInPlan(file)) return { project, file, item: project.itemAt(file) };
    }
    return undefined;
  }

  async refresh(root?: string): Promise<void> {
    await Promise.all(this.folders.filter((live) => !root || live.root === root).map((live) => live.sweep()));
  }

  dispose(): void {
    for (const disposable of [...this.listeners, ...this.folders, this.changed, this.selection]) disposable.dispose();
  }

  private whenFocusReturns(): (state: vscode.WindowState) => void {
    let wasFocused = vscode.window.state.focused;
    return ({ focused }) => {
      if (focused && !wasFocused) void this.refresh();
      wasFocused = focused;
    };
  }

  private syncFolders(): void {
    const before = this.folders;
    this.folders = openFolders().map(
      (folder) =>
        before.find((live) => live.root === folder.uri.fsPath) ?? new LiveProject(folder, () => this.changed.fire()),
    );
    for (const live of before) if (!this.folders.includes(live)) live.dispose();
    this.changed.fire();
  }
}

function openFolders(): vscode.WorkspaceFolder[] {
  return (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
}

export function fileUri(root: string, file: string): vscode.Uri {
  return vscode.Uri.joinPath(vscode.Uri.file(root), file);
}
