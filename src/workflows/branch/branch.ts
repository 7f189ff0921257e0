/** The branch that is being finished, and its checks. */
import path from 'node:path';
import { runChecks } from '../../inspect/checks';
import type { Config } from '../../plan/config';
import { DirectorError, type Notice } from '../../plan/error';
import { listed } from '../../plan/words';
import { checkoutsOf, isLinked } from '../../project/branch/checkouts';
import { projectPath } from '../../project/disk';
import { openRepository, Repository } from '../../project/git/repository';
import { findRoot, hasPlan, Project } from '../../project/project';
import { isAgentRun } from '../../project/runs/record';
import { assertNothingIsBuilding } from '../build/one-builder';
import { Cancelled, type User } from '../user';

export interface FinishRequest {
  /** Any folder of the checkout. */
  readonly folder: string;
  readonly base?: string | undefined;
  /** Shows what discarding would lose, and gives the word that the user typed. */
  readonly confirmLoss: (loss: Notice) => Promise<string | undefined>;
  /** Shows what is going on for as long as it takes, and lets the user stop it. */
  readonly during: <Result>(doing: string, work: (signal?: AbortSignal) => Promise<Result>) => Promise<Result>;
}

export interface Branch {
  readonly request: FinishRequest;
  readonly user: User;
  /** The whole checkout, even where the project is one folder of it. */
  readonly repository: Repository;
  readonly name: string;
  /** The project's folder, from the top of a checkout. */
  readonly within: string;
  /** The project whose settings apply. */
  readonly planRoot: string | undefined;
}

export interface BasedBranch extends Branch {
  readonly base: string;
  readonly baseRef: string;
}

export interface Outcome {
  readonly notices: readonly [Notice, ...Notice[]];
  /** The pull request, or the page on which to open it. */
  readonly url?: string | undefined;
  /** The main checkout, once the branch's own folder is gone. */
  readonly continueIn?: string | undefined;
}

export async function openBranch(request: FinishRequest, user: User): Promise<Branch> {
  const opened = await openRepository(request.folder);
  if (!opened || !(await opened.head())) {
    throw new DirectorError('This folder has no history, so there is no branch to finish.');
  }
  await opened.assertSettled();
  const repository = new Repository(opened.top, opened.gitFolder, '');
  const name = (await repository.attempt(['symbolic-ref', '--quiet', 'HEAD'])).out.replace(/^refs\/heads\//, '');
  if (!name) {
    throw new DirectorError('This folder is on no branch. Switch to the one that you want to finish, then try again.', {
      details: 'To return to the one that it was last on: git switch -',
    });
  }
  // A plan that is kept out of git exists only in the main checkout.
  const tops = [repository.top, ...(isLinked(repository) ? [(await checkoutsOf(repository))[0].folder] : [])];
  for (const top of tops) {
    const planRoot = findRoot(path.join(top, opened.prefix));
    const within = planRoot && projectPath(top, planRoot);
    if (within === undefined) continue;
    assertIsAtRest(path.join(repository.top, within));
    return { request, user, repository, name, within, planRoot };
  }
  return { request, user, repository, name, within: '', planRoot: undefined };
}

export function assertIsAtRest(root: string): void {
  if (!hasPlan(root)) return;
  const project = new Project(root);
  assertNothingIsBuilding(project);
  const waiting = project.runs.find(isAgentRun);
  if (waiting)
    throw new DirectorError(
      `An agent's work on "${waiting.task.title}" is not on this branch yet. Finish or discard it first.`,
    );
}

export function configOf({ planRoot }: Branch): Config | undefined {
  return planRoot === undefined ? undefined : new Project(planRoot).config;
}

/** Runs the checks of these settings on the files as they are. `refusal` words the failure. */
export async function assertPasses(
  { repository, within, request }: Branch,
  subject: string,
  configs: readonly (Config | undefined)[],
  refusal: (failed: string) => string,
): Promise<void> {
  const checks = [...new Set(configs.flatMap((config) => config?.checks ?? []))];
  const timeoutSeconds = Math.max(...configs.map((config) => config?.checkTimeoutSeconds ?? 0));
  const results = await request.during(`Checking ${subject}`, (signal) =>
    runChecks(checks, { cwd: path.join(repository.top, within), timeoutSeconds, signal }).catch((error: unknown) => {
      throw signal?.aborted ? new Cancelled() : error;
    }),
  );
  const failures = results.filter(({ failure }) => failure);
  if (failures.length === 0) return;
  const failed = `${failures.length > 1 ? 'the checks' : 'the check'} ${listed(failures.map(({ command }) => `"${command}"`))}`;
  const details = failures.map(({ command, failure = '', output }) => `${command} ${failure}\n${output}`.trim());
  throw new DirectorError(refusal(failed), { details: details.join('\n\n') });
}
