import * as vscode from 'vscode';
import { canBeArchived } from '../plan/archive';
import { BRAINSTORMS_FOLDER } from '../plan/brainstorms';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import { isBuilding, ownBuilds } from '../workflows/next-action';
import { hasVision } from '../workflows/standing';
import { mayBringBack, mayGoBack, mayRestoreIdea, mayUndoEdit } from '../workflows/undoable';
import { allows, boardAt } from './agents/boards';
import type { Workspace } from './workspace';

/** What the manifest's `when` clauses can ask. Each holds if it does for any project. */
const CONTEXT_KEYS: Readonly<Record<string, (project: Project) => boolean>> = {
  'director.hasProject': () => true,
  'director.hasVision': hasVision,
  'director.hasIdeas': (project) => !!ifReadable(() => project.ideas.length),
  'director.hasBrainstorms': ({ files }) => !!ifReadable(() => files.list(BRAINSTORMS_FOLDER).length),
  'director.hasGoals': ({ plan }) => plan.goals.length > 0,
  'director.hasFinishedGoals': ({ plan }) => plan.goals.some(canBeArchived),
  'director.hasTasks': ({ plan }) => plan.tasks.length > 0,
  'director.hasOpenTasks': ({ plan }) => plan.tasks.some(({ done }) => !done),
  'director.hasDoneTasks': ({ plan }) => plan.tasks.some(({ done }) => done),
  'director.canGoBack': (project) => !isBuilding(project) && mayGoBack(project),
  'director.canBringBack': (project) => !isBuilding(project) && mayBringBack(project),
  'director.canUndoEdit': mayUndoEdit,
  'director.canRestoreIdea': mayRestoreIdea,
  'director.isBuilding': isBuilding,
  'director.hasStoppedBuild': (project) => ownBuilds(project).some(({ live }) => !live) || allows(project, 'resume'),
  'director.canBuild': (project) => !isBuilding(project) && project.ready().length > 0,
  'director.hasAgents': ({ root }) => boardAt(root) !== undefined,
  'director.canPauseAgents': (project) => allows(project, 'pause'),
  'director.canResumeAgents': (project) => allows(project, 'resume'),
  'director.canStopAgents': (project) => allows(project, 'stop'),
  'director.canClearAgents': (project) => allows(project, 'clear'),
};

export function publishContext(workspace: Workspace): vscode.Disposable[] {
  const published = new Map<string, boolean>();
  const publish = (key: string, value: boolean): void => {
    if (published.get(key) !== value) void vscode.commands.executeCommand('setContext', key, value);
    published.set(key, value);
  };
  return [
    workspace.follow(() => {
      for (const [key, holds] of Object.entries(CONTEXT_KEYS)) publish(key, workspace.projects.some(holds));
      publish(
        'director.hasProposal',
        workspace.folders.some(({ proposals }) => proposals.length > 0),
      );
      const isBare = workspace.folders.some(({ project, refusal }) => !project && !refusal);
      publish('director.hasFolderWithoutPlan', isBare);
    }),
  ];
}
