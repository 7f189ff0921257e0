import * as vscode from 'vscode';
import { canBeArchived, isArchived } from '../plan/archive';
import { DirectorError } from '../plan/error';
import { count } from '../plan/words';
import type { Project } from '../project/project';
import { archiveGoals, type ArchiveRequest } from '../workflows/archive';
import { Cancelled } from '../workflows/user';
import { register, reportingErrors } from './commands';
import { saveEditors } from './editors';
import { withoutIcons } from './literal';
import { notify } from './messages';
import { pickProject } from './pick';
import type { Workspace } from './workspace';

export function registerArchive(workspace: Workspace): vscode.Disposable {
  const change = async (root: string, request: ArchiveRequest, canUndo: boolean): Promise<void> => {
    await saveEditors(root, 'plan');
    const notice = await archiveGoals(root, request);
    await workspace.refresh(root);
    const reverse = { archive: request.restore ?? [], restore: request.archive ?? [] };
    notify('info', notice, { Undo: canUndo && (() => reportingErrors(() => change(root, reverse, false))) });
  };
  return register('director.archive', async (target) => {
    const project = await pickProject(workspace, target);
    await change(project.root, target?.key ? { archive: [target.key] } : await pickGoals(project), true);
  });
}

async function pickGoals({ plan }: Project): Promise<ArchiveRequest> {
  const entries = plan.goals.filter(canBeArchived).map((goal) => ({
    label: withoutIcons(goal.title),
    description: `Goal ${goal.id} · ${count(goal.progress.total, 'task')}`,
    picked: isArchived(goal),
    key: goal.key,
  }));
  if (entries.length === 0) throw new DirectorError('No goal is finished yet, so there is nothing to archive.');
  const placeHolder = 'Tick a finished goal to archive it, or untick it to bring it back';
  const ticked = await vscode.window.showQuickPick(entries, { title: 'Archive Goals', placeHolder, canPickMany: true });
  const changed = ticked ? entries.filter((entry) => entry.picked !== ticked.includes(entry)) : [];
  if (changed.length === 0) throw new Cancelled();
  return {
    archive: changed.flatMap(({ picked, key }) => (picked ? [] : key)),
    restore: changed.flatMap(({ picked, key }) => (picked ? key : [])),
  };
}
