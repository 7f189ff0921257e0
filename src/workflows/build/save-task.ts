import { DirectorError } from '../../plan/error';
import { recall } from '../../plan/find';
import { usageWords } from '../../plan/usage';
import { listed } from '../../plan/words';
import { changePlan, setDone, updateBooks } from '../../project/change-plan';
import type { Draft } from '../../project/draft';
import { lastCommitBefore } from '../../project/git/commit';
import { newId, type SaveLabel, type SaveWords } from '../../project/git/history';
import { runFile, type Run } from '../../project/runs/record';
import { serializeRun } from '../../project/runs/store';
import { historyOf } from '../history';
import { retireIdea } from '../ideas';
import { prepareSave } from '../save';
import { usageOf } from './usage';

export type Passed = NonNullable<Run['passed']>;

/** What a task's save says, and how the plan records it. */
export interface PendingSave {
  readonly label: SaveLabel;
  readonly words: SaveWords;
  readonly done: Run;
  readonly record: (draft: Draft) => Promise<void>;
}

/** Call with the lock held. Marks the task done, keeps the books and makes the one save: all of it, or none. */
export async function saveTask(root: string, run: Run, passed: Passed): Promise<Run> {
  const repository = await historyOf(root);
  const { label, words, done, record } = await describeSave(run, passed, newId());
  const foldAfter = await lastCommitBefore(repository, run.id);
  const completion = prepareSave(repository, label, words, { tree: passed.tree, foldAfter, always: true });
  await changePlan(root, record, { completion });
  return done;
}

export async function describeSave(run: Run, passed: Passed, saveId: string): Promise<PendingSave> {
  const { quick } = run;
  const { title, id } = run.task;
  const { checks, costRate } = run.rules;
  const usage = costRate === null ? undefined : await usageOf(run, costRate);
  const checked =
    checks.length > 0 ? `Checks passed: ${listed(checks, Infinity)}.` : 'Saved unchecked: no checks are set.';
  const decisions = passed.decisions.map((decision) => `- ${decision}`).join('\n');
  const cost = usage && usageWords(usage);

  const label = { id: saveId, kind: 'built', task: quick ? undefined : run.task } as const;
  const asked = quick && !quick.fix && quick.text !== title ? `Asked for: ${quick.text}` : '';
  const body = [passed.summary, asked, decisions && `Decisions:\n${decisions}`, checked];
  const words = { subject: quick ? `[quick] ${title}` : title, body, cost };
  const news = {
    message:
      checks.length > 0
        ? `"${title}" is done. Checks passed, progress saved.`
        : `"${title}" is done, and was saved unchecked: this project has no checks yet.`,
    details: [passed.summary, decisions, checks.length > 0 && checked, cost && `Used ${cost}.`]
      .filter(Boolean)
      .join('\n'),
  };
  const done: Run = { ...run, phase: 'done', save: label.id, news };
  const now = new Date();
  const record = async (draft: Draft): Promise<void> => {
    await draft.readProject();
    if (quick) retireIdea(draft, quick.idea);
    else markDone(draft, run.task);
    draft.set(runFile(run.id), serializeRun(done));
    await updateBooks(
      draft,
      {
        activity: `${quick ? 'Quick change' : 'Built'} "${title}"${checks.length > 0 ? '' : ' (unchecked)'} -- ${passed.summary}`,
        decisions: passed.decisions.map((decision) => `${decision} (${quick ? 'quick change' : `task ${id}`})`),
        cost: usage && { label: `${quick ? 'Quick change' : `Task ${id}`}, ${title}`, usage, rate: costRate ?? 0 },
      },
      now,
    );
  };
  return { label, words, done, record };
}

function markDone(draft: Draft, mark: Run['task']): void {
  const task = recall(draft.project.plan, mark);
  if (!task) throw new DirectorError(`"${mark.title}" is no longer in the gameplan. Its work is still in your files.`);
  setDone(draft, task, true);
}
