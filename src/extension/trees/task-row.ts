import type * as vscode from 'vscode';
import { doneWhen } from '../../plan/item-file';
import type { Task } from '../../plan/model';
import { capitalised } from '../../plan/words';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import { appearanceOf, iconOf } from '../appearance';
import { link } from '../commands';
import { tooltip } from '../literal';
import type { Row } from './tree';

export function taskRow(project: Project, task: Task, parent: Row | undefined, isNext = false): Row {
  const { root } = project;
  return {
    id: `${root}/${task.key}`,
    root,
    key: task.key,
    parent,
    tooltip: () => taskTooltip(project, task),
    present: () => {
      const { state, label } = appearanceOf(project, task);
      const build = project.runOf(task);
      const standing =
        state === 'done' || state === 'ready' ? isNext && 'next' : label.charAt(0).toLowerCase() + label.slice(1);
      return {
        label: task.title,
        description: [standing, task.source.size].filter(Boolean).join(' · '),
        iconPath: iconOf(state),
        contextValue: build?.run.worktree ? `task.agent${build.live ? '.live' : ''}` : `task.${state}`,
        command: link('Open', 'director.openItem', { root, key: task.key }),
        accessibilityInformation: { label: [task.title, label, task.source.size].filter(Boolean).join(', ') },
      };
    },
  };
}

function taskTooltip(project: Project, task: Task): vscode.MarkdownString {
  const { label, reason } = appearanceOf(project, task);
  const size = task.source.size && capitalised(task.source.size);
  const conditions = doneWhen(ifReadable(() => project.text(task.file)) ?? '').slice(0, 10);
  return tooltip(
    task.title,
    [`Task ${task.id}`, size, task.step.title].filter(Boolean).join(' · '),
    [`${label}.`, reason].filter(Boolean).join(' '),
    conditions.length > 0 && `Done when:\n${conditions.map((condition) => `• ${condition}`).join('\n')}`,
  );
}
