import * as vscode from 'vscode';
import type { Project } from '../../project/project';
import type { Target } from '../commands';
import type { Workspace } from '../workspace';

/** A row. It is also the target of the commands in its menu, and works out its look and children only when shown. */
export interface Row extends Target {
  /** Unique in its tree and stable, so that VS Code keeps what is expanded and selected. */
  readonly id: string;
  readonly parent: Row | undefined;
  readonly present: () => vscode.TreeItem;
  readonly children?: () => readonly Row[];
  /** Worked out on hover, as it may read a file. */
  readonly tooltip?: () => vscode.MarkdownString;
}

export type RowsOf = (project: Project, parent: Row | undefined) => readonly Row[];

/** A heading over rows, with their number. With none it is left out. */
export function groupRows(
  { root, parent }: Pick<Row, 'root' | 'parent'>,
  label: string,
  size: number,
  rows: (group: Row) => Row[],
  collapsibleState = vscode.TreeItemCollapsibleState.Expanded,
): Row[] {
  const row: Row = {
    id: `${root}#${label}`,
    root,
    parent,
    children: () => rows(row),
    present: () => ({ label, description: String(size), collapsibleState }),
  };
  return size > 0 ? [row] : [];
}

/** A view of every project in the workspace. With more than one, each gets a row of its own. */
export class ProjectsTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  protected readonly changed = new vscode.EventEmitter<Row | undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<Row>;
  private readonly following: vscode.Disposable;

  constructor(
    id: string,
    private readonly workspace: Workspace,
    private readonly rowsOf: RowsOf,
    options: Omit<vscode.TreeViewOptions<Row>, 'treeDataProvider'> = {},
  ) {
    this.view = vscode.window.createTreeView(id, { ...options, treeDataProvider: this });
    this.following = workspace.follow(() => this.changed.fire(undefined));
  }

  getChildren(row?: Row): Row[] {
    if (row) return [...(row.children?.() ?? [])];
    return this.workspace.projects.flatMap((project) => this.projectRow(project) ?? this.rowsOf(project, undefined));
  }

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  getTreeItem(row: Row): vscode.TreeItem {
    return Object.assign(row.present(), { id: row.id });
  }

  resolveTreeItem(item: vscode.TreeItem, row: Row): vscode.TreeItem {
    item.tooltip ??= row.tooltip?.();
    return item;
  }

  projectRow(project: Project): Row | undefined {
    if (this.workspace.projects.length === 1) return undefined;
    const { root } = project;
    const row: Row = {
      id: root,
      root,
      parent: undefined,
      children: () => this.rowsOf(project, row),
      present: () => ({
        label: this.workspace.nameOf(root),
        iconPath: new vscode.ThemeIcon('root-folder'),
        contextValue: 'project',
        collapsibleState: vscode.TreeItemCollapsibleState[row.children?.().length ? 'Expanded' : 'None'],
      }),
    };
    return row;
  }

  dispose(): void {
    for (const disposable of [this.following, this.view, this.changed]) disposable.dispose();
  }
}
