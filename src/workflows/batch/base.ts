/** The branch that a batch lands on: the one checked out in the project's folder, kept in step with a remote if shared. */
import { DirectorError, explain } from '../../plan/error';
import { isInPlan, PLAN_FOLDER } from '../../plan/layout';
import { listed } from '../../plan/words';
import { updateBatch, type Batch } from '../../project/batch';
import { changePlan } from '../../project/change-plan';
import { newId } from '../../project/git/history';
import { Remote, replay } from '../../project/git/remote';
import type { Repository } from '../../project/git/repository';
import { differences } from '../../project/git/trees';
import { unsavedFiles } from '../../project/git/versions';
import { withLock } from '../../project/lock';
import type { AgentRun } from '../../project/runs/record';
import { prepareSave } from '../save';

/** Trouble that would stop every task alike, so it stops the batch and counts against none. */
export class Halt extends DirectorError {}

const ATTRIBUTES_FILE = `${PLAN_FOLDER}/.gitattributes`;
const KEEP_BOTH_SIDES = ['/STATE.md', '/GAMEPLAN.md', '/IDEAS.md', '/undo.log', '/goals/**/*.md'].map(
  (one) => `${one} merge=union`,
);

export class Base {
  readonly remote: Remote | undefined;

  constructor(
    private readonly root: string,
    readonly repository: Repository,
    private readonly batch: Pick<Batch, 'branch' | 'remote'>,
  ) {
    this.remote = batch.remote === undefined ? undefined : new Remote(repository, batch.remote, batch.branch);
  }

  /** The commit to land on, as it is here now. */
  tip(): Promise<string> {
    return halting(async () => {
      await this.repository.assertSettled();
      await this.assertIsCheckedOut();
      return this.repository.run(['rev-parse', 'HEAD']);
    });
  }

  async assertIsCheckedOut(): Promise<void> {
    const { branch } = this.batch;
    if ((await this.repository.branch()) === branch) return;
    throw new Halt(
      `The agents began on ${branch || 'no branch'}, and the project is no longer there. Switch back and resume, or start a new build here.`,
    );
  }

  /** Brings in what other machines have landed, and gives the commit to land on. */
  catchUp(): Promise<string> {
    return halting(async () => {
      const theirs = await this.remote?.fetch();
      if (!theirs) return this.tip();
      return withLock(this.root, async () => {
        const head = await this.tip();
        const isIncluded = (await this.repository.attempt(['merge-base', '--is-ancestor', theirs, head])).ok;
        return isIncluded ? head : this.moveTo(theirs, head);
      });
    });
  }

  /** Shares a landing. `offered`: the remote protects the branch, so it went to a branch of its own. */
  publish(commit: string, { task, branch }: AgentRun): Promise<'pushed' | 'overtaken' | 'offered'> {
    return halting(async () => {
      const { remote } = this;
      if (!remote) return 'pushed';
      const outcome = await remote.push(commit);
      if (outcome !== 'refused') return outcome;
      // An earlier try may have got as far as this, and nothing is ever forced.
      for (const name of [branch, `${branch}-${commit.slice(0, 6)}`]) {
        if ((await remote.push(commit, name)) !== 'pushed') continue;
        const message = `"${remote.name}" protects ${remote.branch}, so "${task.title}" was pushed to ${name}. Open a pull request for it.`;
        await updateBatch(this.root, ({ notes }) => ({ notes: [...notes, { message }] }));
        return 'offered';
      }
      throw new Halt(
        `"${remote.name}" accepts neither ${remote.branch} nor a new branch from you. Check your access, then resume.`,
        { details: remote.lastRefusal },
      );
    });
  }

  /** Has git keep both sides where two clones change the same lines of a book. The next write makes the book true. */
  async prepareBooks(): Promise<void> {
    await changePlan(this.root, (draft) => {
      const lines = (draft.project.text(ATTRIBUTES_FILE) ?? '').split('\n').filter(Boolean);
      const missing = KEEP_BOTH_SIDES.filter((line) => !lines.includes(line));
      if (missing.length > 0) draft.write(ATTRIBUTES_FILE, `${[...lines, ...missing].join('\n')}\n`);
    });
  }

  /** What `git pull --rebase` does, but never stopping halfway at a conflict, and with unsaved files left where they are. */
  private async moveTo(theirs: string, head: string): Promise<string> {
    const { repository } = this;
    const since = (await repository.attempt(['merge-base', head, theirs])).out || head;
    const arriving = new Set((await differences(repository, since, theirs)).map(({ file }) => file));
    const inTheWay = (await unsavedFiles(repository)).filter((file) => arriving.has(file));
    const work = inTheWay.filter((file) => !isInPlan(file));
    if (work.length > 0) throw new Halt(unsavedInTheWay(work, 'resume'));
    if (inTheWay.length > 0)
      await prepareSave(repository, { id: newId(), kind: 'planned' }, { subject: 'Save notes and ideas' }).run();
    const own = await this.tip();
    const tip = await replay(repository, own, theirs);
    // A commit that the user has made meanwhile would drop off the branch.
    if ((await this.tip()) !== own) return this.moveTo(theirs, await this.tip());
    await repository.run(['checkout', '--quiet', '--no-overwrite-ignore', '-B', this.batch.branch, tip]);
    return tip;
  }
}

export function unsavedInTheWay(files: readonly string[], then: string): string {
  return `Your unsaved changes in ${listed(files)} are in the way, and were left as they are. Commit or undo them, then ${then}.`;
}

export async function halting<Result>(action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const { message, details } = explain(error);
    throw new Halt(message, { details });
  }
}
