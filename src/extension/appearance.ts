/** How a task's state looks and reads, the same in the trees, lists and CodeLens. */
import { ThemeColor, ThemeIcon } from 'vscode';
import type { Task } from '../plan/model';
import { heldBy } from '../plan/readiness';
import { capitalised, waitingWords } from '../plan/words';
import type { Project } from '../project/project';
import { buildWords } from '../workflows/standing';

const LOOKS = {
  done: ['pass-filled', 'testing.iconPassed'],
  ready: ['circle-large-outline', 'charts.blue'],
  waiting: ['clock', 'descriptionForeground'],
  broken: ['warning', 'list.warningForeground'],
  building: ['loading~spin', 'charts.blue'],
  'needs-you': ['bell-dot', 'list.warningForeground'],
  stopped: ['debug-pause', 'list.warningForeground'],
} as const;

export type TaskState = keyof typeof LOOKS;

export interface Appearance {
  readonly state: TaskState;
  readonly label: string;
  readonly reason?: string | undefined;
}

export function appearanceOf(project: Project, task: Task): Appearance {
  const build = project.runOf(task);
  if (build) return buildWords(build);
  const status = project.statusOf(task);
  if (status !== 'waiting') return { state: status, label: capitalised(status) };
  const problem = heldBy(project.plan, task);
  const label = capitalised(waitingWords(project.plan, task) ?? status);
  return { state: problem ? 'broken' : 'waiting', label, reason: problem?.message };
}

export function iconOf(state: TaskState): ThemeIcon {
  const [id, colour] = LOOKS[state];
  return new ThemeIcon(id, new ThemeColor(colour));
}

/** The icon as a label spells it. */
export function glyphOf(state: TaskState): string {
  return `$(${LOOKS[state][0]})`;
}
