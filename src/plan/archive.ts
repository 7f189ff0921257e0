/** An archived goal stays where it is, and is still part of the plan. It is only left out of what is shown. */
import { isFinished, parentOf, type Goal, type Item, type Need, type Plan, type Step, type Task } from './model';

const views = new WeakMap<Plan, Plan>();

/** A step without tasks is work that is still to be planned. */
export function canBeArchived(goal: Goal): boolean {
  return isFinished(goal) && goal.steps.every(isFinished);
}

/** The mark counts only while the goal is finished, so work that is reopened or added is never hidden. */
export function isArchived(item: Item): boolean {
  const parent = parentOf(item);
  if (parent) return isArchived(parent);
  return item.kind === 'goal' && item.source.settings.archived === true && canBeArchived(item);
}

export function archivedGoals(plan: Plan): Goal[] {
  return plan.goals.filter(isArchived);
}

/** The plan without its archived goals and the needs on them, which are all met. For showing, never for editing. */
export function inView(plan: Plan): Plan {
  const view = views.get(plan) ?? without(plan, archivedGoals(plan));
  views.set(plan, view);
  return view;
}

function without(plan: Plan, archived: readonly Goal[]): Plan {
  if (archived.length === 0) return plan;
  const hidden = new Set<Item>(
    archived.flatMap((goal) => [goal, ...goal.steps.flatMap((step) => [step, ...step.tasks])]),
  );
  const isShown = (item: Item): boolean => !hidden.has(item);
  const needs = (item: Step | Task): Need[] => plan.needs.get(item).filter(({ target }) => isShown(target));
  return {
    goals: plan.goals.filter(isShown),
    steps: plan.steps.filter(isShown),
    tasks: plan.tasks.filter(isShown),
    needs: {
      get: needs,
      *[Symbol.iterator]() {
        for (const [item] of plan.needs) if (isShown(item)) yield [item, needs(item)];
      },
    },
    needsElsewhere: plan.needsElsewhere,
    lookElsewhere: plan.lookElsewhere,
    held: plan.held,
    get problems() {
      return plan.problems;
    },
  };
}
