import type { NextAction } from '../plan/next-action';
import type { Project } from '../project/project';

export function commandFor(project: Project | undefined, { action, key = '' }: NextAction): string {
  const task = project?.itemWithKey(key);
  switch (action) {
    case 'buildTask':
    case 'continueBuild':
      return task ? `director build ${task.id}` : 'director quick';
    case 'showTerminal':
      return 'director status';
    case 'showAgents':
      return 'director agents';
    case 'checkHealth':
      return 'director doctor';
    case 'captureIdea':
      return 'director idea "your idea"';
    case 'quick':
      return 'director quick "what to change"';
    case 'review':
    case 'onboard':
    case 'blueprint':
    case 'pivot':
    case 'brainstorm':
      return `director ${action}`;
  }
}

export function actionLine(project: Project | undefined, next: NextAction): string {
  return `${next.reason}\n  ${commandFor(project, next)}`;
}
