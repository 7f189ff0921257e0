/** Takes one task's work from its copy to the base: rebase, check again, and fast-forward with the books. */
import fs from 'node:fs';
import path from 'node:path';
import { listsPackages } from '../../inspect/suggest-checks';
import { DirectorError, type Notice } from '../../plan/error';
import { recall } from '../../plan/find';
import { CONFIG_FILE, isInPlan, isWithin, LOCAL_FOLDER, taskKey } from '../../plan/layout';
import { listed } from '../../plan/words';
import { updateBatch } from '../../project/batch';
import { changePlan } from '../../project/change-plan';
import { resolveInside } from '../../project/disk';
import { Draft } from '../../project/draft';
import { withWorkChanges } from '../../project/git/checkout';
import { fastForward } from '../../project/git/commit';
import { findSave } from '../../project/git/history';
import { HookRefused, type Repository } from '../../project/git/repository';
import { blend, differences, isWork, type Difference } from '../../project/git/trees';
import { unsavedState } from '../../project/git/versions';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { isStepDocument } from '../../project/runs/book-guard';
import type { AgentRun } from '../../project/runs/record';
import { updateAgentRun } from '../../project/runs/store';
import { HOW_TO_COMBINE } from '../build/conflict-markers';
import { checksFor } from '../build/rules';
import { describeSave, type PendingSave } from '../build/save-task';
import { failedChecks, isTaskWork, unfitToLand } from '../build/verify';
import { prepareSave } from '../save';
import { unsavedInTheWay, type Base } from './base';
import { moveOnto, openCopy, prepareCopy, workIn, type Copy } from './worktree';

/** How it landed, or what its agent has to put right. */
export type Landing = 'pushed' | 'offered' | readonly Notice[];

/** Can be killed at any point and called again. The save has the run's id, so it is never made twice. */
export async function land(root: string, base: Base, id: string, signal: AbortSignal): Promise<Landing> {
  let checked: string | undefined;
  for (;;) {
    signal.throwIfAborted();
    const tip = await base.catchUp();
    if (await findSave(base.repository, id)) {
      await updateAgentRun(root, id, { phase: 'done' });
      return 'pushed';
    }
    await updateAgentRun(root, id, (run) => ({ rules: { ...run.rules, checks: checksNow(root, run) } }));
    const before = await openCopy(root, id);
    const { tree, conflicts, ...copy } = await moveOnto(root, before, tip);
    if (conflicts.length > 0) return [conflictWords(conflicts)];

    // If only the plan has moved on since the checks, they still stand.
    const isChecked = checked && !(await differences(copy.repository, checked, tree)).some(isWork);
    const failures = isChecked ? [] : await check(root, copy, before.run.base ?? tip, signal);
    checked = await workIn(copy);
    failures.push(...(await unfitToLand(copy.repository, copy.run, tip, checked)));
    if (failures.length > 0) return failures;

    const work = checked;
    const landing = await withLock(root, () => (signal.aborted ? undefined : save(root, base, copy, work))).finally(
      // Takes the books out again while nobody can have edited the copy, unless they have landed with it.
      async () => (await findSave(base.repository, id)) ?? openCopy(root, id),
    );
    if (landing) return landing;
  }
}

function checksNow(root: string, run: AgentRun): string[] {
  const project = new Project(root);
  const task = recall(project.plan, run.task);
  if (task && !task.done) return checksFor(project, task);
  throw new DirectorError(
    `This task ${task ? 'has been finished some other way' : 'is no longer in the gameplan'}, so its work was not saved. Discard it if you do not need it.`,
  );
}

function conflictWords(files: readonly string[]): Notice {
  return {
    message: `Its changes collide with work that was saved meanwhile, in ${listed(files, 8)}.`,
    details: `Conflicts in:\n${files.join('\n')}\n${HOW_TO_COMBINE}`,
  };
}

async function check(root: string, copy: Copy, formerBase: string, signal: AbortSignal): Promise<Notice[]> {
  const { run, repository } = copy;
  const arrived = await differences(repository, formerBase, run.base ?? formerBase);
  const unprepared = await prepareCopy(
    root,
    copy,
    signal,
    run.worktree.state === 'set-up' && arrived.some(({ file }) => listsPackages(file)),
  );
  const failures =
    unprepared.length > 0 ? unprepared : await failedChecks(run.rules.checks, run.worktree.folder, run, signal);
  const files = arrived.filter(isWork).map(({ file }) => file);
  if (failures.length === 0 || files.length === 0) return failures;
  const message = 'It passed alone, but not together with the work that was saved meanwhile.';
  return [{ message, details: `That work is now in this copy too. It changed ${listed(files, 20)}.` }, ...failures];
}

/** Call with the lock held. `undefined` if the base has moved on, here or on the remote. */
async function save(root: string, base: Base, copy: Copy, work: string): Promise<Landing | undefined> {
  const { run } = copy;
  const main = base.repository;
  const tip = await base.tip();
  if (tip !== run.base || !run.passed) return undefined;
  const changed = (await differences(main, tip, work)).filter(isTaskWork).map(({ file }) => file);
  const unsaved = await unsavedApartFrom(main, changed);
  const taskSave = await describeSave(run, run.passed, run.id);

  await updateAgentRun(root, run.id, { worktree: { owed: work } });
  await copyBooks(root, run, taskSave, unsaved);
  const commit = await commitIn(copy, taskSave, work);
  if (typeof commit !== 'string') return [commit];
  const published = await base.publish(commit, run);
  if (published === 'overtaken' || (await base.tip()) !== tip) return undefined;

  // Hooks and the network take time, in which the user may have gone on typing.
  await unsavedApartFrom(
    main,
    (await differences(main, tip, commit)).filter(isTaskWork).map(({ file }) => file),
  );
  const to = await blend(main, commit, work, ({ file }) => isStepDocument(file) && changed.includes(file));
  const completion = { id: run.id, run: () => fastForward(main, tip, commit) };
  const choose = (one: Difference): boolean => isWork(one) || changed.includes(one.file);
  await withWorkChanges(main, { from: tip, to, choose }, (files) =>
    changePlan(root, taskSave.record, { work: files, completion }),
  );
  if (changed.some(listsPackages)) await mentionPackages(root);
  return published;
}

/** The user's unsaved files. Refuses if the landing would change one of them. */
async function unsavedApartFrom(main: Repository, changed: readonly string[]): ReturnType<typeof unsavedState> {
  const unsaved = await unsavedState(main);
  const inTheWay = unsaved.filter(({ file }) => changed.some((one) => isWithin(one, file) || isWithin(file, one)));
  if (inTheWay.length === 0) return unsaved;
  throw new DirectorError(
    unsavedInTheWay(
      inTheWay.map(({ file }) => file),
      'try again',
    ),
  );
}

/**
 * Puts the plan into the copy as the save is to hold it: with its books kept, with what this task's agent wrote, and
 * with files that came or went, which the books speak of. The user's other edits to the plan stay unsaved.
 */
async function copyBooks(
  root: string,
  run: AgentRun,
  { record }: PendingSave,
  unsaved: readonly { file: string; isEdit: boolean }[],
): Promise<void> {
  const { folder, wrote } = run.worktree;
  const draft = new Draft(root);
  await record(draft);
  const alongside = unsaved.filter(
    ({ file, isEdit }) => isInPlan(file) && (!isEdit || file === CONFIG_FILE || wrote.includes(taskKey(file))),
  );
  const contents = new Map([
    ...alongside.map(({ file }) => [file, { copyOf: path.join(root, file) }] as const),
    ...(await draft.readContents()),
  ]);
  for (const [file, content] of contents) {
    if (isWithin(LOCAL_FOLDER, file)) continue;
    const target = path.join(resolveInside(folder, path.dirname(file)), path.basename(file));
    fs.rmSync(target, { force: true });
    fs.mkdirSync(path.dirname(target), { recursive: true });
    if (Buffer.isBuffer(content)) fs.writeFileSync(target, content);
    else if (content && fs.lstatSync(content.copyOf, { throwIfNoEntry: false }))
      fs.cpSync(content.copyOf, target, { verbatimSymlinks: true, recursive: true });
  }
}

/** The project's commit hooks run here, where the files are just what is being saved. */
async function commitIn(
  { run, repository }: Copy,
  { label, words }: PendingSave,
  tree: string,
): Promise<string | Notice> {
  await repository.run(['update-ref', 'HEAD', run.base ?? '']);
  try {
    await prepareSave(repository, label, words, { tree, always: true }).run();
  } catch (error) {
    if (!(error instanceof HookRefused)) throw error;
    return { message: "One of the project's commit hooks turned the work down.", details: error.details };
  }
  return repository.run(['rev-parse', 'HEAD']);
}

/** The agents installed what they added in their own copies only. */
async function mentionPackages(root: string): Promise<void> {
  const { setup = [] } = new Project(root).config;
  const how = setup.length > 0 ? `run ${listed(setup.map((command) => `"${command}"`))}` : 'install them';
  const message = `The packages that the project needs have changed. Before you try it here, ${how}.`;
  await updateBatch(root, ({ notes }) => ({
    notes: [...notes.filter((note) => note.message !== message), { message }],
  }));
}
