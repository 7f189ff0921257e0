/** Decides whether a builder's work has earned being called done. */
import { runChecks } from '../../inspect/checks';
import { packageScripts } from '../../inspect/suggest-checks';
import { unfitToSave } from '../../inspect/unfit-to-save';
import type { Notice } from '../../plan/error';
import { GOALS_FOLDER, isBook, taskKey } from '../../plan/layout';
import { listed } from '../../plan/words';
import { lastCommitBefore } from '../../project/git/commit';
import { openRepository, type Repository } from '../../project/git/repository';
import { differences, fileIn, isWork, snapshot, type Difference } from '../../project/git/trees';
import { strayRepositories } from '../../project/git/worktrees';
import { acceptBookEdits, hasStepDocuments, isStepDocument, putBackBooks } from '../../project/runs/book-guard';
import { folderOf, type Run } from '../../project/runs/record';
import { historyOf } from '../history';
import { hasMarkers } from './conflict-markers';
import { reviewWork } from './review-work';
import { scanWork } from './scan-work';

export type Verdict = { readonly notes: readonly Notice[] } & (
  { readonly failures: readonly [Notice, ...Notice[]] } | { readonly failures?: undefined; readonly tree: string }
);

export async function verify(root: string, run: Run, signal?: AbortSignal): Promise<Verdict> {
  const folder = folderOf(root, run);
  const repository = await historyOf(folder);
  const notes: Notice[] = [];
  const failures: Notice[] = [];
  const guardBooks = async (): Promise<void> => {
    // What an agent does to the books in its own copy never lands.
    const note = run.worktree ? undefined : await restoreBooks(root, repository, run);
    if (!note) return;
    notes.push(note);
    failures.push({ message: `${note.message} Only Director changes those.` });
  };

  await guardBooks();
  const base = await repository.treeOf(run.base);
  if ((await repository.branch()) !== run.branch) {
    failures.push({
      message: `The build began on ${run.branch || 'no branch'}, and the project is no longer there. Switch back.`,
    });
  } else if (!(await hasWork(root, run, repository, base))) {
    failures.push({ message: 'Nothing changed in the project, so there is no work to save.' });
  } else {
    failures.push(...(await failedChecks(run.rules.checks, folder, run, signal)));
    await guardBooks();
  }

  const tree = await snapshot(repository);
  // An outside agent's commits cannot be told from the user's, and must not get work past the scan.
  const parent =
    (run.worktree ?? run.outside) ? base : await repository.treeOf(await lastCommitBefore(repository, run.id));
  failures.push(...(await unfitToLand(repository, run, parent, tree)));
  const scanned = await scanWork(root, run, { repository, from: parent, to: tree }, signal);
  failures.push(...scanned.failures);
  // A review costs time and money, so it waits until everything else passes.
  const files = (await differences(repository, parent, tree)).filter(isWork).map(({ file }) => file);
  const reviewed = failures.length === 0 ? await reviewWork(root, run, files, signal) : { failures: [], notes: [] };
  const [first, ...rest] = [...failures, ...reviewed.failures];
  if (first) return { notes, failures: [first, ...rest] };
  notes.push(...scanned.notes, ...reviewed.notes, ...(await changedCheckScripts(repository, run, base, tree)));
  return { tree, notes };
}

/** Runs the checks, or the setup commands. */
export async function failedChecks(
  commands: readonly string[],
  cwd: string,
  { rules: { timeoutSeconds } }: Run,
  signal: AbortSignal | undefined,
  kind = 'check',
): Promise<Notice[]> {
  return (await runChecks(commands, { cwd, timeoutSeconds, signal })).flatMap(({ command, failure, output }) =>
    failure ? { message: `The ${kind} "${command}" ${failure}.`, details: output || undefined } : [],
  );
}

/** What stands in the way of a save, whatever the checks say. */
export async function unfitToLand(repository: Repository, run: Run, from: string, to: string): Promise<Notice[]> {
  const found = await unfitToSave(repository, from, to);
  for (const folder of run.worktree ? await strayRepositories(repository, from, to) : []) {
    found.push(
      `${folder} has a git repository of its own, so its files would not be saved. Delete ${folder}/.git, and run: git rm --cached --force --ignore-unmatch "${folder}"`,
    );
  }
  for (const file of run.worktree?.conflicts ?? []) {
    if (hasMarkers((await fileIn(repository, to, file)) ?? ''))
      found.push(`${file} still holds two versions of some lines. Combine them, and delete the markers.`);
  }
  return found.map((message) => ({ message }));
}

async function hasWork(root: string, run: Run, repository: Repository, base: string): Promise<boolean> {
  if (run.worktree)
    return (await differences(repository, base, await snapshot(repository, GOALS_FOLDER))).some(isTaskWork);
  return (await differences(repository, base, await snapshot(repository))).some(isWork) || hasStepDocuments(root, run);
}

/** What lands from an agent's copy. */
export function isTaskWork(difference: Difference): boolean {
  return isWork(difference) || isStepDocument(difference.file);
}

/** True if the work passed its checks and has not been touched since. */
export async function isStillAsPassed(root: string, run: Run): Promise<boolean> {
  const repository = run.passed && (await openRepository(root));
  if (!repository || (await repository.branch()) !== run.branch) return false;
  const changes = await differences(repository, run.passed.tree, await snapshot(repository)).catch(() => undefined);
  return changes?.some(isWork) === false;
}

/** Puts back what the builder did to the books, and says so. What came with someone else's commits stays. */
export async function restoreBooks(
  root: string,
  repository: Repository | undefined,
  run: Run,
  until?: number,
): Promise<Notice | undefined> {
  if (repository) {
    const theirs = await repository.treeOf(await lastCommitBefore(repository, run.id));
    const arrived = (await differences(repository, await repository.treeOf(run.base), theirs)).map(({ file }) => file);
    const elsewhere = (await repository.branch()) !== run.branch;
    await acceptBookEdits(
      root,
      arrived.filter((file) => isBook(file) && (elsewhere || taskKey(file) !== run.task.key)),
    );
  }
  const putBack = await putBackBooks(root, run, until);
  if (!putBack) return undefined;
  const names = listed(putBack.files.map((file) => file.slice(file.lastIndexOf('/') + 1)));
  return {
    message: `Director's own books were changed during the build, and have been put back: ${names}.`,
    details: `The changed versions are kept in ${putBack.keptIn}`,
  };
}

/** A task may rightly change what `npm test` does, but the user should hear of it. */
async function changedCheckScripts(repository: Repository, run: Run, base: string, tree: string): Promise<Notice[]> {
  const scriptsIn = async (version: string): Promise<Readonly<Record<string, string>>> =>
    packageScripts((await fileIn(repository, version, 'package.json')) ?? '');
  const [before, after] = [await scriptsIn(base), await scriptsIn(tree)];
  return run.rules.checks.flatMap((check) => {
    const name = /^(?:npm|pnpm|yarn|bun) (?:run )?([\w:-]+)/.exec(check)?.[1] ?? '';
    if (!before[name] || before[name] === after[name]) return [];
    const message = `Worth checking: this task changed what the check "${check}" does.`;
    return { message, details: `Before: ${before[name]}\nNow: ${after[name]}` };
  });
}
