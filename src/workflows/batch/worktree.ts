/** An agent's copy of the project, from being made to being removed. Its files and the run's `base` are the work. */
import fs from 'node:fs';
import path from 'node:path';
import { hasNothingToInstall } from '../../inspect/suggest-checks';
import { DirectorError, type Notice } from '../../plan/error';
import { GOALS_FOLDER, isInPlan } from '../../plan/layout';
import { updateBatch } from '../../project/batch';
import { findSave } from '../../project/git/history';
import type { Repository } from '../../project/git/repository';
import { blend, carryOver, snapshot } from '../../project/git/trees';
import { unsavedFiles } from '../../project/git/versions';
import { addWorktree, copyIgnored, keepOnBranch, openWorktree, removeWorktree } from '../../project/git/worktrees';
import { Project } from '../../project/project';
import type { AgentRun } from '../../project/runs/record';
import { deleteRun, loadAgentRun, updateAgentRun } from '../../project/runs/store';
import { labelMarkers } from '../build/conflict-markers';
import { failedChecks, isTaskWork } from '../build/verify';
import { historyOf } from '../history';

export interface Copy {
  readonly run: AgentRun;
  readonly repository: Repository;
}

/** Opens the copy while no agent is in it. It is made if need be, and a change to it that was cut short is completed. */
export async function openCopy(root: string, id: string): Promise<Copy> {
  let run = loadAgentRun(root, id);
  const main = await historyOf(root);
  const { top, state } = run.worktree;
  let repository = state === 'none' ? undefined : await reopen(main, top);
  if (!repository) {
    const kept =
      state !== 'none' && (await main.attempt(['rev-parse', '--verify', '--quiet', `refs/heads/${run.branch}`])).out;
    const base = kept ? run.base : await main.run(['rev-parse', 'HEAD']);
    repository = await addWorktree(main, { top, branch: run.branch, from: kept || (base ?? '') });
    run = await updateAgentRun(root, id, { base, worktree: { state: 'made', ...(!kept && { owed: undefined }) } });
  }
  // Left by a git that was killed: nothing else is at work here.
  for (const lock of ['index.lock', 'HEAD.lock']) fs.rmSync(path.join(repository.gitFolder, lock), { force: true });
  return settle(root, { run, repository });
}

async function reopen(main: Repository, top: string): Promise<Repository | undefined> {
  const found = await openWorktree(main, top);
  if (found || !fs.existsSync(top)) return found;
  // The project's folder may have been moved.
  await main.attempt(['worktree', 'repair', top]);
  const repaired = await openWorktree(main, top);
  if (repaired) return repaired;
  throw new DirectorError(
    "This task's copy of the project is damaged. Take what you need from it, delete it, then try again.",
    {
      details: top,
    },
  );
}

async function settle(root: string, copy: Copy): Promise<Copy> {
  const { run, repository } = copy;
  const { owed } = run.worktree;
  if (!owed) return copy;
  await repository.run(['add', '--all']);
  await repository.run(['read-tree', '--reset', '-u', owed]);
  await keep(copy, owed);
  return { repository, run: await updateAgentRun(root, run.id, { worktree: { owed: undefined } }) };
}

function keep({ run, repository }: Copy, tree: string): Promise<void> {
  const message = `Unfinished: ${run.task.title}`;
  return keepOnBranch(repository, { branch: run.branch, base: run.base ?? '', tree, message });
}

/** Copies the listed ignored files in and runs the setup commands, once unless `again`. Gives what failed. */
export async function prepareCopy(
  root: string,
  { run, repository }: Copy,
  signal: AbortSignal,
  again = false,
): Promise<Notice[]> {
  if (run.worktree.state === 'set-up' && !again) return [];
  const { copyFiles, setup = [] } = new Project(root).config;
  if (!again) await copyIgnored(await historyOf(root), repository, copyFiles);
  for (const command of setup.filter((one) => !hasNothingToInstall(one, run.worktree.folder))) {
    const failures = await failedChecks([command], run.worktree.folder, run, signal, 'setup command');
    if (failures.length > 0) return failures;
  }
  await updateAgentRun(root, run.id, { worktree: { state: 'set-up' } });
  return [];
}

/** The base with the agent's changes, leaving out what it did to the books. */
export async function workIn({ run, repository }: Copy): Promise<string> {
  return blend(repository, await repository.treeOf(run.base), await snapshot(repository, GOALS_FOLDER), isTaskWork);
}

/** Puts the work on the copy's branch, where it outlives the copy, and records its size. */
export async function keepWork(root: string, copy: Copy): Promise<string> {
  const tree = await workIn(copy);
  await keep(copy, tree);
  const counts = (await copy.repository.run(['diff-tree', '-r', '--numstat', copy.run.base ?? '', tree]))
    .split('\n')
    .filter(Boolean);
  const sum = (column: number): number =>
    counts.reduce((all, line) => all + (Number(line.split('\t')[column]) || 0), 0);
  await updateAgentRun(root, copy.run.id, {
    worktree: { size: { files: counts.length, added: sum(0), removed: sum(1) } },
  });
  return tree;
}

/** Rebases the work on `tip`. Where the two collide, the files hold both versions, and the work has no longer passed. */
export async function moveOnto(
  root: string,
  copy: Copy,
  tip: string,
): Promise<Copy & { tree: string; conflicts: string[] }> {
  const { run, repository } = copy;
  const [from, onto] = [await repository.treeOf(run.base), await repository.treeOf(tip)];
  const { tree, conflicts: paths } = await carryOver(repository, { from, to: await keepWork(root, copy), onto });
  const conflicts = paths.map((at) => (at.startsWith(repository.prefix) ? at.slice(repository.prefix.length) : at));
  const moved = await updateAgentRun(root, run.id, {
    base: tip,
    passed: conflicts.length > 0 ? undefined : run.passed,
    worktree: { owed: tree, conflicts: [...new Set([...run.worktree.conflicts, ...conflicts])] },
  });
  const settled = await settle(root, { run: moved, repository });
  for (const at of paths) labelMarkers(path.join(repository.top, at));
  return { ...settled, tree, conflicts };
}

/** Removes the copy of a task that has landed, if its save is in the history and the copy holds nothing more. */
export async function clearLanded(root: string, run: AgentRun, more: readonly Notice[]): Promise<void> {
  const main = await historyOf(root);
  const { top, state, workedMs, spent } = run.worktree;
  const copy = state === 'none' ? undefined : await openWorktree(main, top);
  const isProven =
    (await findSave(main, run.id)) !== undefined &&
    (!copy || ((await findSave(copy, run.id)) !== undefined && (await unsavedFiles(copy)).every(isInPlan)));
  const left: Notice[] = [];
  const leave = (why: string): void =>
    void left.push({ message: `The copy that "${run.task.title}" was built in ${why}.`, details: top });
  if (isProven) {
    await updateAgentRun(root, run.id, { worktree: { state: 'none' } });
    await removeWorktree(main, top).catch(() => leave('is in use, so it could not be removed. You can delete it'));
    await main.attempt(['branch', '--delete', '--force', '--', run.branch]);
  } else {
    leave('holds more than was saved, so it is kept');
  }
  const notes = [
    ...run.notes.map((note) => ({ ...note, message: `"${run.task.title}": ${note.message}` })),
    ...left,
    ...more,
  ];
  await updateBatch(root, (batch) =>
    batch.landed.some((one) => one.run === run.id)
      ? {}
      : {
          landed: [...batch.landed, { ...run.task, run: run.id, workedMs, usage: spent }],
          notes: [...batch.notes, ...notes],
        },
  );
  deleteRun(root, run.id);
}

/** For work that the user does not want landed. Its copy goes, and its branch stays if there is anything on it. */
export async function shelve(root: string, run: AgentRun): Promise<Notice[]> {
  const main = await historyOf(root);
  const copy = run.worktree.state === 'none' ? undefined : await openCopy(root, run.id);
  const hasWork = copy !== undefined && (await keepWork(root, copy)) !== (await main.treeOf(copy.run.base));
  deleteRun(root, run.id);
  await removeWorktree(main, run.worktree.top);
  if (!hasWork) await main.attempt(['branch', '--delete', '--force', '--', run.branch]);
  const message = `What an agent had done for "${run.task.title}" is put aside.`;
  return hasWork ? [{ message, details: `It is on the branch ${run.branch}.` }] : [];
}
