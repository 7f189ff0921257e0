import { DirectorError, type Notice } from '../plan/error';
import { recall } from '../plan/find';
import { UNDO_LOG } from '../plan/layout';
import { tasksOf, type Plan, type Task } from '../plan/model';
import { unlockedBy } from '../plan/readiness';
import { count, listed, timestamp } from '../plan/words';
import { changePlan, setDone, updateBooks } from '../project/change-plan';
import type { Draft } from '../project/draft';
import { withWorkChanges } from '../project/git/checkout';
import { newId, standingSaves, type Save } from '../project/git/history';
import { openRepository, type Repository } from '../project/git/repository';
import { blend, carryOver, differences, isWork, snapshot } from '../project/git/trees';
import { withLock } from '../project/lock';
import { readProject } from '../project/read-project';
import { assertNothingIsBuilding } from './build/one-builder';
import { windUpAbandoned } from './build/wind-up';
import { prepareSave } from './save';
import { assertIsUser, type User } from './user';

/** Going back undoes a task's save. Bringing back undoes that, in just the same way. */
export type Direction = 'back' | 'forward';

interface Undoing {
  readonly repository: Repository;
  readonly plan: Plan;
  readonly save: Save;
  readonly task: Task | undefined;
  readonly title: string;
  readonly files: readonly string[];
  /** The tree to save, and the trees on disk before and after, which also hold the user's unsaved edits. */
  readonly saved: string;
  readonly onDisk: { readonly from: string; readonly to: string };
}

const WORDS = {
  back: {
    kind: 'went-back',
    verb: 'Go Back',
    none: 'There is no saved task to go back from.',
    subject: 'Go back',
    question: (title: string) => `Go back to before "${title}"?`,
    effect: { task: 'The task opens again', other: 'The change is undone' },
    result: (title: string) => `Went back to before "${title}"`,
  },
  forward: {
    kind: 'brought-back',
    verb: 'Bring Back',
    none: 'There is no undone task to bring back.',
    subject: 'Bring back',
    question: (title: string) => `Bring back "${title}"?`,
    effect: { task: 'The task is done again', other: 'The change is made again' },
    result: (title: string) => `Brought back "${title}"`,
  },
} as const;

/** Undoes one save with a new one, so that nothing leaves the history. All of it happens, or none. */
export async function goBack(root: string, user: User, direction: Direction): Promise<Notice> {
  assertIsUser('go back');
  const words = WORDS[direction];
  await windUpAbandoned(root);
  const shown = await workOut(root, direction);
  await user.choose({
    topic: 'go-back',
    message: words.question(shown.title),
    detail: describe(shown, direction),
    choices: { yes: words.verb },
  });

  return withLock(root, async () => {
    const undoing = await workOut(root, direction);
    const { repository, save, title } = undoing;
    if (save.id !== shown.save.id)
      throw new DirectorError('The project changed meanwhile. Nothing was undone: try again.');
    const label = { id: newId(), kind: words.kind, task: save.task, undoes: save.id };
    const subject = `${words.subject}: ${title}`;
    const completion = prepareSave(repository, label, { subject }, { tree: undoing.saved, always: true });
    await withWorkChanges(repository, undoing.onDisk, (work) =>
      changePlan(root, (draft) => record(draft, undoing, direction), { work, completion }),
    );
    return { message: `${words.result(title)}.` };
  });
}

async function record(draft: Draft, { save, task, title }: Undoing, direction: Direction): Promise<void> {
  if (task) setDone(draft, task, direction === 'forward');
  await updateBooks(draft, { activity: WORDS[direction].result(title) });
  const log = (draft.project.text(UNDO_LOG) ?? '').replace(/[^\n]$/, '$&\n');
  draft.write(UNDO_LOG, `${log}[${timestamp(new Date())}] Undid: ${save.subject} (${save.commit.slice(0, 7)})\n`);
}

async function workOut(root: string, direction: Direction): Promise<Undoing> {
  const project = await readProject(root);
  assertNothingIsBuilding(project);
  const taskOf = (save: Save): Task | undefined => save.task && recall(project.plan, save.task);
  const fits = (save: Save): boolean =>
    direction === 'forward'
      ? save.kind === 'went-back' && !taskOf(save)?.done
      : save.kind === 'built' || (save.kind === 'marked-done' && taskOf(save)?.done === true);
  const repository = await openRepository(root);
  const save = repository && (await standingSaves(repository)).find(fits);
  if (!save) throw new DirectorError(WORDS[direction].none);
  await repository.assertSettled();

  const task = taskOf(save);
  const title = task?.title ?? save.subject.replace(/^(?:(?:Go back|Bring back): )?(?:\[quick\] )?/, '');
  const carry = async (
    trees: { from: string; to: string; onto: string },
    obstacle: string,
    fix: string,
  ): Promise<string> => {
    const { tree, conflicts } = await carryOver(repository, trees);
    if (conflicts.length === 0) return tree;
    throw new DirectorError(
      `${obstacle} the same lines as "${title}", in ${listed(conflicts)}. Nothing was changed. ${fix}`,
    );
  };
  // The plan is left out here and put right by its own rules, which keeps later ideas and edits to it.
  const [from, head] = [await repository.treeOf(save.commit), await repository.treeOf('HEAD')];
  const to = await blend(repository, from, await repository.treeOf(save.parent), isWork);
  const saved = await carry({ from, to, onto: head }, 'Later saves changed', 'Undo those first, or change it by hand.');
  const now = await snapshot(repository);
  const then = await carry(
    { from: head, to: saved, onto: now },
    'Your unsaved edits change',
    'Undo them, then try again.',
  );
  const files = (await differences(repository, head, saved)).map(({ file }) => file);
  return { repository, plan: project.plan, save, task, title, files, saved, onDisk: { from: now, to: then } };
}

function describe({ plan, task, files }: Undoing, direction: Direction): string {
  const current = task && direction === 'back' ? recall(plan, task) : undefined;
  const builtOnIt = (current ? unlockedBy(plan, current) : []).flatMap(tasksOf).filter(({ done }) => done);
  const changes = files.length > 0 ? `, and ${count(files.length, 'file')} will change: ${listed(files, 5)}` : '';
  return [
    `${WORDS[direction].effect[task ? 'task' : 'other']}${changes}. Later saves, unsaved edits and ideas are kept, and you can undo this.`,
    ...(builtOnIt.length > 0 ? [`Finished work needs it: ${listed(builtOnIt.map(({ title }) => `"${title}"`))}.`] : []),
  ].join('\n\n');
}
