import { batchLook, isUnfinished } from '../plan/agents';
import type { NextAction } from '../plan/next-action';
import { isDispatching, readBatch } from '../project/batch';
import { isGoingOn } from '../project/conversations';
import type { Build, Project } from '../project/project';
import { boardOf } from './batch/board';
import { cutShort } from './conversation/unheard';
import { waitingProposals } from './review/waiting';
import { buildsOf, buildWords, hasVision, whyNothingIsReady } from './standing';

const ONBOARD: NextAction = {
  action: 'onboard',
  label: 'Describe Your Project',
  reason: 'Tell Claude what you want to build, and for whom.',
};

/** `project` is missing in a folder that has no plan yet. */
export function nextAction(project: Project | undefined): NextAction {
  if (!project) return ONBOARD;
  const [unsettled] = unsettledProposals(project);
  if (unsettled) return unsettled;

  const [build] = ownBuilds(project).sort((a, b) => Number(b.live) - Number(a.live));
  const board = build?.live ? undefined : boardOf(project);
  if (board && isUnfinished(board)) {
    const reason = batchLook(board).state === 'needs-you' ? `${batchLook(board).label}.` : board.news.message;
    return { action: 'showAgents', label: 'Show Agents', reason };
  }
  if (build) {
    const [reason, key] = [`"${build.title}": ${buildWords(build).reason}`, build.key];
    return build.live
      ? { action: 'showTerminal', label: 'Show Terminal', reason, key }
      : { action: 'continueBuild', label: 'Continue', reason, key };
  }
  const [next] = project.ready();
  if (next) return { action: 'buildTask', label: 'Build', reason: next.title, key: next.key };
  if (project.plan.tasks.some(({ done }) => !done)) {
    return { action: 'checkHealth', label: 'Check Project Health', reason: whyNothingIsReady(project) };
  }
  return hasVision(project) ? { action: 'blueprint', ...blueprintWords(project) } : ONBOARD;
}

/** The builds in the project's own folder. Those of agents are shown together, as their batch. */
export function ownBuilds(project: Project): (Build & { key: string; title: string })[] {
  return buildsOf(project).filter(({ run }) => !run.worktree);
}

/** True while no other build can start. */
export function isBuilding(project: Project): boolean {
  return buildsOf(project).some(({ live }) => live) || isDispatching(readBatch(project.root));
}

/** Proposals that wait for the user, and comments that no Claude was there to hear. */
export function unsettledProposals(project: Project): NextAction[] {
  const waiting = waitingProposals(project.root).map(({ title }): NextAction => ({
    action: 'review',
    label: 'Review',
    reason: `"${title}" is waiting for your yes.`,
  }));
  const unheard = (['onboard', 'blueprint', 'pivot'] as const).flatMap((name): NextAction[] => {
    const { conversation, proposal } = cutShort(project, { name }) ?? {};
    if (!conversation || !proposal?.outcome || isGoingOn(conversation)) return [];
    const reason = `Claude has not yet seen your comment on "${proposal.proposal.title}".`;
    return [{ action: name, label: 'Continue Planning', reason }];
  });
  return [...waiting, ...unheard];
}

function blueprintWords({ plan: { goals, steps } }: Project): Pick<NextAction, 'label' | 'reason'> {
  const emptyGoal = goals.find((goal) => goal.steps.length === 0);
  const emptyStep = steps.find(({ tasks }) => tasks.length === 0);
  if (emptyStep) return { label: 'Plan the Tasks', reason: `"${emptyStep.title}" has no tasks yet.` };
  if (emptyGoal) return { label: 'Plan the Steps', reason: `"${emptyGoal.title}" has no steps yet.` };
  return goals.length > 0
    ? { label: 'Plan What Is Next', reason: 'Every task is done. What comes next?' }
    : { label: 'Make the Gameplan', reason: 'The vision is written. Turn it into goals, steps and tasks.' };
}

/** What else can be done now, each with when it is the thing to do. */
export function otherActions(project: Project | undefined): NextAction[] {
  const canPlan = project !== undefined && hasVision(project);
  const isFree = project === undefined || !isBuilding(project);
  const all: readonly (readonly [boolean, NextAction])[] = [
    [isFree, { action: 'quick', label: 'Quick Change', reason: 'For something small that needs no plan.' }],
    [canPlan, { action: 'brainstorm', label: 'Brainstorm', reason: 'To think something through before you decide.' }],
    [canPlan, { action: 'blueprint', label: 'Blueprint', reason: 'To add new work to the gameplan.' }],
    [
      canPlan && project.plan.goals.length > 0,
      { action: 'pivot', label: 'Pivot', reason: 'When the gameplan no longer fits what you want.' },
    ],
    [project !== undefined, { action: 'captureIdea', label: 'Capture Idea', reason: 'To keep a thought for later.' }],
  ];
  const first = nextAction(project).action;
  return all.flatMap(([isPossible, one]) => (isPossible && one.action !== first ? one : []));
}
