/** What can be done with a goal, step or task. */
import type { TaskState } from '../src/plan/appearance';
import { isFinished, tasksOf, type Item } from '../src/plan/model';
import type { Action } from '../src/protocol/from-dashboard';
import type { Board } from './project-state';

export interface Offer {
  readonly action: Action;
  readonly label: string;
  readonly icon: string;
}

const offer = (action: Action, label: string, icon: string): Offer => ({ action, label, icon });

const MARK_DONE = offer('markDone', 'Mark Done', 'check');
const PREVIEW = offer('previewBrief', 'Preview Brief', 'preview');
const SHOW_AGENTS = offer('showAgents', 'Show Agent', 'organization');
const RUNNING = [offer('showTerminal', 'Show Terminal', 'terminal'), offer('stopBuild', 'Stop', 'debug-stop')];

const BY_STATE: Readonly<Record<TaskState, readonly Offer[]>> = {
  ready: [
    offer('buildTask', 'Build', 'play'),
    MARK_DONE,
    PREVIEW,
    offer('tryWays', 'Try It Several Ways', 'type-hierarchy-sub'),
  ],
  waiting: [offer('buildTask', 'Build Anyway', 'play'), MARK_DONE, PREVIEW],
  broken: [offer('checkHealth', 'Check Project Health', 'pulse'), MARK_DONE],
  building: RUNNING,
  'needs-you': RUNNING,
  stopped: [offer('continueBuild', 'Continue', 'debug-continue'), MARK_DONE, PREVIEW],
  done: [offer('reopen', 'Reopen', 'issue-reopened')],
};

/** Building and marking, the most likely first. An untrusted workspace has none. */
export function workOffers(board: Board, item: Item): readonly Offer[] {
  if (!board.isTrusted) return [];
  if (item.kind === 'task') return board.builds[item.key]?.byAgent ? [SHOW_AGENTS] : BY_STATE[board.lookOf(item).state];
  const hasReady = tasksOf(item).some((task) => board.lookOf(task).state === 'ready');
  const whole =
    item.kind === 'goal' ? offer('buildGoal', 'Build Goal', 'run-all') : offer('buildStep', 'Build Step', 'run-all');
  return hasReady ? [offer('buildNext', 'Build Next', 'play'), whole] : [];
}

/** Finished work and a task that is being built cannot be edited. */
export function isFrozen(board: Board, item: Item): boolean {
  return isFinished(item) || (item.kind === 'task' && ['building', 'needs-you'].includes(board.lookOf(item).state));
}

export function addOffer(item: Item): Offer {
  return item.kind === 'goal' ? offer('addStep', 'Add Step', 'add') : offer('addTask', 'Add Task', 'add');
}

export function editOffers(board: Board, item: Item): readonly Offer[] {
  if (isFrozen(board, item)) return [addOffer(item)];
  return [
    addOffer(item),
    offer('rename', 'Rename', 'edit'),
    ...(item.kind === 'task' ? [offer('resize', 'Resize', 'symbol-ruler')] : []),
    offer('moveUp', 'Move Up', 'arrow-up'),
    offer('moveDown', 'Move Down', 'arrow-down'),
    ...(item.kind === 'goal' ? [] : [offer('move', 'Move To', 'move')]),
    offer('remove', 'Remove', 'trash'),
  ];
}
