import { VISION_FILE } from '../plan/layout';
import { isUnwritten } from '../plan/markdown';
import type { NextAction } from '../plan/next-action';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import { waitingProposals } from './review/decide';
import { buildWords, whyNothingIsReady } from './standing';

export function nextAction(project: Project): NextAction {
  const [proposal] = waitingProposals(project.root);
  if (proposal) return { action: 'review', label: 'Review', reason: `"${proposal.title}" is waiting for your yes.` };

  const [task, build] = [...project.builds].sort(([, a], [, b]) => Number(b.live) - Number(a.live))[0] ?? [];
  if (task && build) {
    const reason = `"${task.title}": ${buildWords(build).reason}`;
    return build.live
      ? { action: 'showTerminal', label: 'Show Terminal', reason, key: task.key }
      : { action: 'continueBuild', label: 'Continue', reason, key: task.key };
  }
  const [next] = project.ready();
  if (next) return { action: 'buildTask', label: 'Build', reason: next.title, key: next.key };
  if (project.plan.tasks.some(({ done }) => !done)) {
    return { action: 'checkHealth', label: 'Check Project Health', reason: whyNothingIsReady(project) };
  }
  return planningAction(project);
}

function planningAction(project: Project): NextAction {
  const { goals, steps } = project.plan;
  const emptyStep = steps.find(({ tasks }) => tasks.length === 0);
  const emptyGoal = goals.find((goal) => goal.steps.length === 0);
  if (emptyStep) {
    return {
      action: 'addTask',
      label: 'Add Task',
      reason: `"${emptyStep.title}" has no tasks yet.`,
      key: emptyStep.key,
    };
  }
  if (emptyGoal) {
    return {
      action: 'addStep',
      label: 'Add Step',
      reason: `"${emptyGoal.title}" has no steps yet.`,
      key: emptyGoal.key,
    };
  }
  if (goals.length > 0) return { action: 'addGoal', label: 'Add Goal', reason: 'Every task is done. What comes next?' };
  return isUnwritten(ifReadable(() => project.text(VISION_FILE)) ?? '')
    ? { action: 'openVision', label: 'Write the Vision', reason: 'Say what you want to build, and for whom.' }
    : {
        action: 'addGoal',
        label: 'Add Goal',
        reason: 'The vision is written. Name the first thing it should achieve.',
      };
}
