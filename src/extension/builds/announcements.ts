import * as vscode from 'vscode';
import { recall } from '../../plan/find';
import { isDispatching, readBatch } from '../../project/batch';
import type { Project } from '../../project/project';
import { isAbandoned, isLive, isOutOfTries, type Run } from '../../project/runs/record';
import { execute, reportingErrors } from '../commands';
import { mention, notify } from '../messages';
import type { Workspace } from '../workspace';

/** Tells the user when a build ends or needs them. It only watches the records, so it works after a reload too. */
export function announceBuilds(workspace: Workspace): vscode.Disposable[] {
  const keyOf = (project: Project, run: Run): string => `${project.root}#${run.id}`;
  const heard = new Map(workspace.projects.flatMap((project) => project.runs.map((run) => [keyOf(project, run), run])));
  const seenLive = new Set<string>();

  const listen = (project: Project, run: Run): void => {
    const key = keyOf(project, run);
    // A dispatcher winds up its own agents.
    if (run.worktree && isDispatching(readBatch(project.root))) return;
    if (isLive(run)) seenLive.add(key);
    if (isAbandoned(run)) {
      const witnessed = seenLive.delete(key);
      if (vscode.workspace.isTrusted) void reportingErrors(() => windUp(project.root, witnessed));
      return;
    }
    const before = heard.get(key);
    heard.set(key, run);
    if (before?.phase !== run.phase || before.aside !== run.aside) void announce(project, run);
  };
  return [
    workspace.follow(() => {
      for (const project of workspace.projects) for (const run of project.runs) listen(project, run);
    }),
  ];
}

async function windUp(root: string, witnessed: boolean): Promise<void> {
  await (await import('../../workflows/build/wind-up')).windUpAbandoned(root, witnessed);
}

async function announce(project: Project, run: Run): Promise<void> {
  // The Inspect view says how a fix went, and agents are announced together.
  if ((run.quick?.fix && run.headless) || run.worktree) return;
  const { takeStopRequest, terminalOf } = await import('./terminals');
  const { root } = project;
  const target = { root, key: (recall(project.plan, run.task) ?? run.task).key };
  const { message = '', details } = run.news ?? {};
  if (run.phase === 'done') {
    notify(
      'info',
      { message },
      {
        'Build Next': project.ready().length > 0 && (() => execute('director.buildNext', { root })),
        'See Changes': () => execute('director.seeChanges', target),
        'Go Back': () => execute('director.goBack', { root }),
        'Set Checks': run.rules.checks.length === 0 && (() => execute('director.setChecks', { root })),
      },
    );
  } else if (run.phase === 'stopped' && takeStopRequest(run)) {
    mention('Stopped, and its work is kept');
  } else if (run.phase === 'stopped') {
    const stopped = { message: `"${run.task.title}" is not done yet, and its work is kept. ${message}`, details };
    notify('warning', stopped, { Continue: () => execute('director.continueBuild', target) });
  } else if (run.phase === 'waiting') {
    const isStuck = isOutOfTries(run) || run.passed !== undefined;
    const terminal = await terminalOf(run);
    // Someone who is talking with Claude needs no notification at every turn.
    if (!isStuck && (!terminal || terminal === vscode.window.activeTerminal)) return;
    const waiting = { message: `"${run.task.title}" needs you. ${message}`, details };
    notify(isStuck ? 'warning' : 'info', waiting, { 'Show Terminal': () => execute('director.showTerminal', target) });
  }
  if (run.phase === 'done' || run.phase === 'stopped') for (const note of run.notes) notify('warning', note);
}
