import { ThemeColor, ThemeIcon } from 'vscode';
import { restingAppearance, STATE_ICONS, type Appearance, type TaskState } from '../plan/appearance';
import type { Task } from '../plan/model';
import type { Project } from '../project/project';
import { buildWords } from '../workflows/standing';

const COLOURS: Readonly<Record<TaskState, string>> = {
  done: 'testing.iconPassed',
  ready: 'charts.blue',
  waiting: 'descriptionForeground',
  broken: 'list.warningForeground',
  building: 'charts.blue',
  'needs-you': 'list.warningForeground',
  stopped: 'list.warningForeground',
};

export function appearanceOf(project: Project, task: Task): Appearance {
  const build = project.runOf(task);
  return build ? buildWords(build) : restingAppearance(project.plan, task);
}

export function iconOf(state: TaskState, icon: string = STATE_ICONS[state]): ThemeIcon {
  return new ThemeIcon(icon, new ThemeColor(COLOURS[state]));
}

/** The icon as a label spells it. */
export function glyphOf(state: TaskState): string {
  return `$(${STATE_ICONS[state]})`;
}
