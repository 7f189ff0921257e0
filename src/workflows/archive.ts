import { archivedGoals, canBeArchived, isArchived } from '../plan/archive';
import { Page } from '../plan/books/page';
import { setSetting } from '../plan/edit/settings';
import { DirectorError, type Notice } from '../plan/error';
import { findItem } from '../plan/find';
import type { Goal, Plan } from '../plan/model';
import { listed, progressWords } from '../plan/words';
import { changePlan, updateBooks } from '../project/change-plan';
import { describeProblem } from '../project/project';
import { assertIsUser } from './user';

/** Goals by id, slug path or key. `all` is every one that it can apply to. */
export type ArchiveRequest = Partial<Record<'archive' | 'restore', readonly string[] | 'all'>>;

/** Like an edit, this runs no program and leaves the change for the next save. */
export async function archiveGoals(root: string, { archive = [], restore = [] }: ArchiveRequest): Promise<Notice> {
  assertIsUser('archive goals');
  return changePlan(root, async (draft) => {
    const { plan } = await draft.readProject();
    const going = (archive === 'all' ? plan.goals.filter(canBeArchived) : named(plan, archive)).filter(
      (goal) => !isArchived(goal),
    );
    const coming = (restore === 'all' ? archivedGoals(plan) : named(plan, restore)).filter(
      ({ source }) => source.settings.archived,
    );
    going.forEach(assertIsComplete);
    for (const goal of [...going, ...coming]) {
      const { file, title, number, source } = goal;
      if (source.flaw)
        throw new DirectorError(`"${title}" needs a fix first. ${describeProblem({ file, ...source.flaw })}`);
      const page = new Page(draft.project.text(file) ?? `# Goal ${number}: ${title}\n`);
      setSetting(page, 'archived', going.includes(goal) || undefined);
      draft.write(file, page.text);
    }
    const deed = (verb: string, goals: readonly Goal[]): string[] =>
      goals.length > 0 ? [`${verb} ${listed(goals.map(({ title }) => `"${title}"`))}`] : [];
    const activity = [...deed('Archived', going), ...deed('Brought back', coming)].join('. ');
    if (!activity)
      return {
        message: archive === 'all' ? 'There is no finished goal left to archive.' : 'The archive is already like that.',
      };
    await updateBooks(draft, { activity });
    return { message: `${activity}.` };
  });
}

function named(plan: Plan, names: readonly string[]): Goal[] {
  return [...new Set(names.map((name) => findItem(plan, name)))].map((item) => {
    if (item.kind === 'goal') return item;
    throw new DirectorError(`${item.id} is a ${item.kind}, and only whole goals are archived. Name its goal.`);
  });
}

function assertIsComplete(goal: Goal): void {
  if (canBeArchived(goal)) return;
  const empty = goal.steps.find(({ tasks }) => tasks.length === 0);
  const reason = empty ? `its step "${empty.title}" has no tasks yet` : progressWords(goal.progress);
  throw new DirectorError(`"${goal.title}" is not finished: ${reason}. Finish or remove the rest, then archive it.`);
}
