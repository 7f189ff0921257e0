import * as vscode from 'vscode';
import { dropEdit } from '../../plan/edit/drop';
import { DirectorError } from '../../plan/error';
import { reportingErrors, type Target } from '../commands';
import { targetItem } from '../pick';
import type { Workspace } from '../workspace';
import type { Row } from './tree';

/** VS Code's own name for what is dragged from this tree. */
const MIME_TYPE = 'application/vnd.code.tree.director.gameplan';

export function gameplanDragAndDrop(workspace: Workspace): vscode.TreeDragAndDropController<Row> {
  const drop = async (dragged: Target | undefined, onto: Row | undefined): Promise<void> => {
    const { project, item } = targetItem(workspace, dragged) ?? {};
    if (!project || !item) return;
    if (onto && onto.root !== project.root) {
      throw new DirectorError('Work cannot move to another project. Add it there, and remove it here.');
    }
    const edit = dropEdit(project.plan, item, targetItem(workspace, onto)?.item);
    if (edit) await (await import('../edit-commands')).applyEdits(workspace, project.root, [edit]);
  };
  return {
    dragMimeTypes: [],
    dropMimeTypes: [MIME_TYPE],
    handleDrag([row], transfer) {
      if (row?.key) transfer.set(MIME_TYPE, new vscode.DataTransferItem({ root: row.root, key: row.key }));
    },
    handleDrop: (onto, transfer) =>
      reportingErrors(() => drop(transfer.get(MIME_TYPE)?.value as Target | undefined, onto)),
  };
}
