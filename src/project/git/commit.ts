import { PLAN_FOLDER } from '../../plan/layout';
import { HookRefused, isIgnored, SaveRefused, type Repository } from './repository';
import { blend, differences, isWork, stage, withScratchIndex } from './trees';

export interface CommitRequest {
  /** What to save, beside the plan as it is on disk. Without it, only the plan is saved. */
  readonly tree?: string;
  readonly message: string;
  /** Commits after this one are folded into the new one; `null` folds them all. */
  readonly foldAfter?: string | null;
  /** Save even if no file in the history changes. */
  readonly always?: boolean;
}

export const NO_IDENTITY = new SaveRefused('Git needs your name and e-mail address before anything can be saved.', {
  details:
    'Set them in a terminal:\ngit config --global user.name "Your Name"\ngit config --global user.email you@example.com',
});

/** Makes one commit that holds just what was asked for, whatever else is staged. The project's hooks run as usual. */
export async function commit(repository: Repository, request: CommitRequest): Promise<void> {
  await repository.assertSettled();
  if (!(await repository.hasIdentity())) throw NO_IDENTITY;
  const head = await repository.head();
  const { foldAfter = head ?? null } = request;
  const headTree = await repository.treeOf(head);
  const tree = await blend(repository, headTree, request.tree ?? headTree, isWork);
  await withScratchIndex(repository, tree, async (index) => {
    const plan = repository.prefix + PLAN_FOLDER;
    if (await isIgnored(repository, plan)) await repository.attempt(['add', '--update', '--', plan], { index });
    else await repository.run(['add', '--all', '--', plan], { index });
    if (!request.always && (await repository.run(['write-tree'], { index })) === headTree) return;

    const folding = head !== undefined && foldAfter !== head;
    if (folding) await repository.run(['update-ref', ...(foldAfter ? ['HEAD', foldAfter] : ['-d', 'HEAD']), head]);
    const args = ['commit', '--quiet', '--allow-empty', '--cleanup=whitespace', '--file=-'];
    const result = await repository.attempt(args, { index, input: request.message });
    if (result.ok) return;
    if (folding) await repository.run(['update-ref', 'HEAD', head]);
    throw new HookRefused(
      "The save was turned down, most likely by one of this project's own commit hooks. The details say what it wants.",
      { details: `${result.errors}\n${result.out}`.trim() },
    );
  });
  await syncIndex(repository, head, 'HEAD');
}

/** Moves the checked-out branch on to a commit whose files are already on disk, unless it has moved meanwhile. */
export async function fastForward(repository: Repository, from: string, to: string): Promise<void> {
  await repository.run(['update-ref', '-m', 'director: landed', 'HEAD', to, from]);
  await syncIndex(repository, from, to);
}

/** Tells the user's index about the files that a commit changed, leaving what they staged elsewhere. */
export async function syncIndex(repository: Repository, from: string | undefined, to: string): Promise<void> {
  const changed = await differences(repository, await repository.treeOf(from), to);
  // The save is made either way, so a busy index must not undo it.
  await stage(repository, changed).catch(() => undefined);
  await repository.attempt(['update-index', '-q', '--refresh']);
}

/** What a builder's environment tells git to write in its log of commits, by which we know them from the user's. */
export function reflogMark(runId: string): string {
  return `director-run-${runId}`;
}

/** The newest commit that this run's builder did not make, or has already published. `null` if there is none. */
export async function lastCommitBefore(repository: Repository, runId: string): Promise<string | null> {
  const head = await repository.head();
  if (!head) return null;
  const reflog = await repository.attempt([
    'log',
    '--walk-reflogs',
    '--max-count=1000',
    '--format=%H %gs',
    'HEAD',
    '--',
  ]);
  const makers = new Map<string, boolean>();
  // Newest first, so the entry that counts for a commit is its oldest: the one that made it.
  for (const line of reflog.out.split('\n')) {
    const [hash = '', action = ''] = line.split(/ (.*)/);
    makers.set(hash, action.startsWith(`${reflogMark(runId)}: `) && !/: (?:Fast-forward|updating HEAD)$/.test(action));
  }
  const unpublished = await repository.run([
    'rev-list',
    '--parents',
    '--max-count=1000',
    head,
    '--not',
    '--remotes',
    '--tags',
  ]);
  let current: string | null = head;
  for (const [hash, ...parents] of unpublished.split('\n').map((line) => line.split(' '))) {
    if (hash !== current || parents.length > 1 || !makers.get(hash)) break;
    current = parents[0] ?? null;
  }
  return current;
}
