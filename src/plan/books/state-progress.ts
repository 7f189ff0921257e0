import { isFinished, type Goal, type Item, type Plan, type Step } from '../model';
import type { Work } from '../work';
import { checklistLine, isChecklistLine, taskOnLine, ticked } from './checklist';
import { standing } from './goal-and-step';
import type { Page } from './page';

const SECTION = 'Progress';
export const NAMES = /^[\s#*_|>+-]{0,40}(?:\d+[.)]\s*)?(?:\[.\]\s*)?[*_]{0,3}(goal|step)\s+(?:\d+\.)?(\d+)/i;
const STANDING = /(?<=(?:--|[–—(|]) ?)(?:not started|in progress|completed?)(?=[)|*_ ]*$)/i;

/**
 * Makes the Progress section of STATE.md true. People and the plugin shape it freely, so counts and boxes are
 * corrected where they stand, and work that has begun but is not listed is added.
 */
export function* updatingProgress(page: Page, plan: Plan): Work {
  const lastLine = new Map<Goal | Step, number>();
  let goal: Goal | undefined = plan.goals.length === 1 ? plan.goals[0] : undefined;
  let step: Step | undefined;
  const seen = new Map<Item, string>();
  const repeats = [];
  for (const at of page.linesIn(SECTION)) {
    const line = page.line(at);
    const [, level, number] = NAMES.exec(line) ?? [];
    const numbered = (item: Goal | Step): boolean => item.number === Number(number);
    if (level?.toLowerCase() === 'goal') [goal, step] = [plan.goals.find(numbered), undefined];
    else if (level) step = goal?.steps.find(numbered);

    const item = step ?? (level?.toLowerCase() === 'step' ? undefined : goal);
    const task = step && !level ? taskOnLine(line, step.tasks) : undefined;
    if (task) page.setLine(at, ticked(line, task.done));
    else if (item && level) page.setLine(at, corrected(line, item));
    // A merge that keeps both sides leaves lines twice.
    const subject = task ?? (level ? item : undefined);
    if (subject && seen.get(subject) === page.line(at)) repeats.push(at);
    else if (subject) seen.set(subject, page.line(at));
    if (goal && (level || isChecklistLine(line) || /^\s/.test(line))) lastLine.set(goal, at);
    if (step) lastLine.set(step, at);
    yield;
  }
  if (repeats.length > 0) {
    page.remove(repeats);
    yield* updatingProgress(page, plan);
    return;
  }

  const unlistedSteps = ({ steps }: Goal): string[] =>
    steps.filter((one) => one.progress.done > 0 && !lastLine.has(one)).flatMap(stepLines);
  const listedGoals = plan.goals.flatMap((one) => (lastLine.has(one) ? { one, at: lastLine.get(one) ?? 0 } : []));
  for (const { one, at } of listedGoals.sort((a, b) => b.at - a.at)) page.insert(at + 1, unlistedSteps(one));
  const unlistedGoals = plan.goals.filter((one) => one.progress.done > 0 && !lastLine.has(one));
  page.add(
    SECTION,
    unlistedGoals.flatMap((one) => ['', ...goalLines(one, []), ...unlistedSteps(one)]),
  );
}

export function goalLines(goal: Goal, steps: readonly Step[]): string[] {
  return [`### Goal ${goal.number}: ${goal.title}`, ...steps.flatMap(stepLines)];
}

export function stepLines(step: Step): string[] {
  const { done, total } = step.progress;
  const tasks = step.tasks.map((task) => `  ${checklistLine(task)}`);
  return [`- Step ${step.number}: ${step.title} (${done}/${total} tasks done)`, ...tasks];
}

function corrected(line: string, item: Goal | Step): string {
  const steps = item.kind === 'goal' ? item.steps : [item];
  const counts = { task: item.progress, step: { done: steps.filter(isFinished).length, total: steps.length } };
  // The title is the user's text, even where it looks like a count.
  const titleAt = line.indexOf(item.title);
  const end = titleAt < 0 ? 0 : titleAt + item.title.length;
  const rest = line
    .slice(end)
    .replace(/\b\d+( ?\/ ?| of )\d+(?= (task|step))/g, (_, between: string, noun: 'task' | 'step') => {
      return `${counts[noun].done}${between}${counts[noun].total}`;
    })
    .replace(STANDING, (word) => {
      const truth = standing(item.progress);
      return word.toLowerCase().startsWith(truth.toLowerCase()) ? word : truth;
    });
  return ticked(line.slice(0, end) + rest, isFinished(item));
}
