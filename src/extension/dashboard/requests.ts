import { dropEdit } from '../../plan/edit/drop';
import { findItem } from '../../plan/find';
import { isInPlan } from '../../plan/layout';
import { resolveInside } from '../../project/disk';
import type { Project } from '../../project/project';
import type { FromDashboard } from '../../protocol/from-dashboard';
import { retry } from '../../workflows/batch/orders';
import { approveProposal, discardProposal, sendBack, undoApproval } from '../../workflows/review/decide';
import { savesOf } from '../../workflows/task-changes';
import { letGoOn } from '../agents/commands';
import { assertTrusted, reportingErrors } from '../commands';
import { showSave } from '../documents';
import { applyEdits } from '../edit-commands';
import { saveEditors } from '../editors';
import { renewResults } from '../inspect/results';
import { mention, notify } from '../messages';
import { openFile } from '../open-file';
import { type Workspace } from '../workspace';

type Request = Exclude<FromDashboard, { type: 'loaded' | 'choose-project' | 'select' | 'untick' | 'act' }>;

/** Does what the dashboard asks of a project. */
export async function carryOut(
  workspace: Workspace,
  { root, plan }: Project,
  request: Request,
  cliScript: string,
): Promise<void> {
  switch (request.type) {
    case 'edit':
      await applyEdits(workspace, root, request.edits);
      break;
    case 'drop': {
      const edit = dropEdit(plan, findItem(plan, request.key), findItem(plan, request.onto));
      if (edit) await applyEdits(workspace, root, [edit]);
      break;
    }
    case 'open':
      await openPlanFile(root, request.file, request.line);
      break;
    case 'open-save': {
      assertTrusted();
      const save = (await savesOf(root, request.key, plan)).find(({ commit }) => commit === request.commit);
      if (save) await showSave(root, save);
      break;
    }
    case 'mark':
      assertTrusted();
      await saveEditors(root, 'plan');
      await (await import('../../workflows/inspect/checklist')).markChecklist(root, request.scope, [request]);
      await workspace.refresh(root);
      await renewResults(workspace, root);
      break;
    case 'reply':
      assertTrusted();
      await letGoOn(workspace, root, cliScript, () => retry(root, request.run, request.message));
      break;
    case 'approve':
      await approve(workspace, root, request.id, request.unticked);
      break;
    case 'send-back':
      mention((await sendBack(root, request.id, request.comment)).message);
      break;
    case 'discard':
      mention((await discardProposal(root, request.id)).message);
      break;
  }
}

async function openPlanFile(root: string, file: string, line = 1): Promise<void> {
  if (!isInPlan(file) || file.split(/[\\/]/).includes('..')) return;
  resolveInside(root, file);
  await openFile(root, file, { line, beside: true });
}

async function approve(workspace: Workspace, root: string, id: string, unticked: readonly string[]): Promise<void> {
  assertTrusted();
  await saveEditors(root, 'plan');
  const { message, notes, undo } = await approveProposal(root, id, unticked);
  await workspace.refresh(root);
  const takeBack = async (): Promise<void> => {
    for (const notice of await undoApproval(root, undo)) notify('info', notice);
  };
  notify('info', { message }, { Undo: undo !== undefined && (() => reportingErrors(takeBack)) });
  for (const note of notes) notify('warning', note);
}
