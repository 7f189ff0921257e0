import * as vscode from 'vscode';
import { archivedGoals } from '../../plan/archive';
import { count } from '../../plan/words';
import type { Project } from '../../project/project';
import { link } from '../commands';
import { tooltip } from '../literal';
import type { Row } from './tree';

/** The one row that stands for all archived goals. */
export function archiveRows({ root, plan }: Project, parent: Row | undefined): Row[] {
  const goals = archivedGoals(plan);
  const row: Row = {
    id: `${root}//archive`,
    root,
    parent,
    tooltip: () =>
      tooltip(
        'Archived',
        goals.map(({ id, title }) => `Goal ${id}: ${title}`).join('\n'),
        'Click to bring goals back.',
      ),
    present: () => ({
      label: 'Archived',
      description: count(goals.length, 'goal'),
      iconPath: new vscode.ThemeIcon('archive'),
      contextValue: 'archive',
      command: link('Archive Goals', 'director.archive', { root }),
    }),
  };
  return goals.length > 0 ? [row] : [];
}
