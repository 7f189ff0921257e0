/** What happens when a build ends, however it ends. */
import { explain, type Notice } from '../../plan/error';
import { readBatch } from '../../project/batch';
import { openRepository } from '../../project/git/repository';
import { bringBack, filesAside } from '../../project/git/set-aside';
import { isSurelyRunning } from '../../project/liveness';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { isAbandoned, isAgentRun, isOpen, isOutOfTries, RUNS_FOLDER, type Run } from '../../project/runs/record';
import { deleteRun, loadRun, storeRun } from '../../project/runs/store';
import { shelve } from '../batch/worktree';
import { historyOf } from '../history';
import { saveTask } from './save-task';
import { unsavedChanges } from './unsaved';
import { isStillAsPassed, restoreBooks } from './verify';

/** How long after its last sign of life a crashed builder may still have been changing files. */
const AFTERLIFE_MS = 60_000;

export interface Ending {
  /** Why the build ended, if the record does not already say. */
  readonly news?: Notice | undefined;
  readonly notes?: readonly Notice[];
  /** Nobody saw it end, so later edits are the user's, and nothing is saved without their asking. */
  readonly abandoned?: boolean;
  /** Try the save of a stopped build once more. */
  readonly again?: boolean;
}

/** Saves work that passed, or else leaves it on disk to be continued. Then the user's own changes come back. */
export async function windUp(root: string, id: string, ending: Ending = {}): Promise<Run> {
  return withLock(root, async () => {
    let run = loadRun(root, id);
    // An agent's work waits in its own copy, for the next batch to take up.
    if (run.worktree) return isOpen(run) ? storeRun(root, { ...run, phase: 'stopped', processes: [] }) : run;
    const notes = [...(ending.again ? [] : run.notes), ...(ending.notes ?? [])];
    if (isOpen(run) || (ending.again && run.phase === 'stopped')) {
      const until = ending.abandoned ? run.updatedAt + AFTERLIFE_MS : undefined;
      const putBack = isOpen(run) && (await restoreBooks(root, await openRepository(root), run, until));
      if (putBack) notes.push(putBack);
      run = await saveOrStop(root, { ...run, notes }, ending);
    } else if (!run.aside || run.phase === 'stopped') {
      return run;
    }
    return storeRun(root, await returnChanges(root, run));
  });
}

async function saveOrStop(root: string, run: Run, ending: Ending): Promise<Run> {
  const hasReason = isOutOfTries(run) || run.passed !== undefined;
  let news = (hasReason ? run.news : undefined) ??
    ending.news ?? { message: 'The build stopped before it was finished.' };
  if (run.passed && (run.headless || ending.again) && !ending.abandoned) {
    try {
      if (await isStillAsPassed(root, run)) return await saveTask(root, run, run.passed);
      news = { message: 'Files changed after the checks had passed, so nothing was saved.' };
    } catch (error) {
      news = notSaved(error);
    }
  }
  const repository = await openRepository(root);
  const left = repository ? (await unsavedChanges(repository)).map(({ file }) => file) : [];
  return { ...run, phase: 'stopped', news, left };
}

export function notSaved(error: unknown): Notice {
  const { message, details } = explain(error);
  return { message: `The work passed, but is not saved yet. ${message}`, details };
}

/** While a task is unfinished, changes stay aside if they could not be told from the builder's afterwards. */
export async function returnChanges(root: string, run: Run): Promise<Run> {
  if (!run.aside) return run;
  let reason: string;
  try {
    const repository = await historyOf(root);
    const mixes =
      run.phase === 'stopped' && (await filesAside(repository, run.aside)).some((file) => run.left.includes(file));
    if (mixes) {
      const message = 'Your own changes stay set aside until this task is done, as it changes the same files.';
      return { ...run, notes: [...run.notes, { message, details: stashHelp(run.aside) }] };
    }
    await bringBack(root, repository, run.aside);
    return { ...run, aside: undefined };
  } catch (error) {
    reason = explain(error).message;
  }
  const message = `Your own changes are safe, but still set aside. ${reason} The details say how to get them back.`;
  return { ...run, aside: undefined, notes: [...run.notes, { message, details: stashHelp(run.aside) }] };
}

function stashHelp(stash: string): string {
  return `They are in git's stash. To get them back, choose Stash > Pop Stash in Source Control, or run:\ngit stash apply ${stash.slice(0, 12)}`;
}

/** Winds up the builds whose terminal, window or command went away without doing so; `witnessed` if just now. */
export async function windUpAbandoned(root: string, witnessed = false): Promise<void> {
  if (!witnessed) {
    // After a crash, their ids may have gone to other programs.
    const marks = new Project(root).runs.filter(isOpen).flatMap(({ processes }) => processes);
    await Promise.all([...marks, readBatch(root)?.dispatcher].flatMap((mark) => (mark ? isSurelyRunning(mark) : [])));
  }
  const abandoned = (): Run[] => new Project(root).runs.filter(isAbandoned);
  if (abandoned().length === 0) return;
  await withLock(root, async () => {
    for (const { id } of abandoned()) await windUp(root, id, { abandoned: !witnessed });
  });
}

/** For a stopped build that will not be continued. */
export async function forgetBuild(root: string, run: Run): Promise<readonly Notice[]> {
  if (isAgentRun(run)) return shelve(root, run);
  const { notes } = await returnChanges(root, { ...run, phase: 'done', notes: [] });
  deleteRun(root, run.id);
  return notes;
}

/** Call with the lock held. Clears away the records that nothing can be done with any more. */
export function tidyRuns(root: string): void {
  const project = new Project(root);
  const wanted = new Set([...project.builds.values()].map(({ run }) => run.id));
  for (const run of project.runs) if (run.aside || run.worktree || isOpen(run)) wanted.add(run.id);
  for (const { name } of project.files.list(RUNS_FOLDER)) if (!wanted.has(name)) deleteRun(root, name);
}
