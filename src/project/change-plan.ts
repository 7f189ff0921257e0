import { keepingBooks, type Entry } from '../plan/books';
import { DirectorError } from '../plan/error';
import { taskFile } from '../plan/layout';
import type { Task } from '../plan/model';
import type { Work } from '../plan/work';
import { ifReadable } from './disk';
import { Draft } from './draft';
import { applyChange, type Completion, type Content } from './journal';
import { withLock } from './lock';
import { acceptBookEdits } from './runs/book-guard';

/** What goes with the edits to the plan. */
export interface Extras {
  /** The user's own files, changed in the same go. */
  readonly work?: ReadonlyMap<string, Content>;
  readonly completion?: Completion | undefined;
}

/** The one way to write a plan: under the lock, from a fresh read, whole or not at all. */
export async function changePlan<Result>(
  root: string,
  edit: (draft: Draft) => Result | Promise<Result>,
  extras: Extras = {},
): Promise<Result> {
  return withLock(root, async () => {
    const draft = new Draft(root);
    const result = await edit(draft);
    const contents = await draft.readContents();
    await applyChange(root, extras.work ? new Map([...extras.work, ...contents]) : contents, extras.completion);
    await acceptBookEdits(root, [...contents.keys()]);
    return result;
  });
}

/** Brings STEP.md, GOAL.md, Current Focus and STATE.md in line with the draft, and logs what happened. */
export async function updateBooks(draft: Draft, entry?: Entry, now = new Date()): Promise<void> {
  await draft.readProject();
  await draft.slices.run(updatingBooks(draft, entry, now));
}

function* updatingBooks(draft: Draft, entry: Entry | undefined, now: Date): Work {
  const { project } = draft;
  const read = (file: string): string | undefined => ifReadable(() => project.text(file) ?? '');
  for (const [file, text] of yield* keepingBooks(project.plan, read, entry, now)) {
    draft.write(file, text);
    yield;
  }
}

export function setDone(draft: Draft, task: Task, done: boolean): void {
  const target = taskFile(task.key, done);
  const twin = target === task.file ? undefined : draft.read(target);
  if (twin && !draft.read(task.file)?.equals(twin)) {
    throw new DirectorError(`${target} and ${task.file} are two versions of one task. Delete one, then try again.`);
  }
  draft.move(task.file, target);
}
