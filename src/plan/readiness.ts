import {
  contains,
  isMet,
  type Item,
  type Need,
  type NeedElsewhere,
  type Plan,
  type Problem,
  type Step,
  type Task,
} from './model';
import { distinct } from './needs/resolve';

const DEFAULT_PRIORITY = 2;

/** A task's own needs and its step's. */
export function needsOf(plan: Plan, item: Step | Task): readonly Need[] {
  const own = plan.needs.get(item);
  return item.kind === 'task' ? distinct(own.concat(plan.needs.get(item.step))) : own;
}

export function unmetNeeds(plan: Plan, item: Step | Task): Need[] {
  return needsOf(plan, item).filter(({ target }) => !isMet(target));
}

/** A task's own needs on other folders, and its step's. */
export function needsElsewhereOf(plan: Plan, item: Step | Task): readonly NeedElsewhere[] {
  const own = plan.needsElsewhere.get(item);
  const inherited = item.kind === 'task' ? plan.needsElsewhere.get(item.step) : [];
  return inherited.length > 0 ? [...new Set([...own, ...inherited])] : own;
}

/** The problem that has to be mended before a task can be ready, if there is one. */
export function heldBy(plan: Plan, task: Task): Problem | undefined {
  return plan.held.get(task) ?? plan.held.get(task.step);
}

export function isReady(plan: Plan, task: Task): boolean {
  return !task.done && isFree(plan, task.step) && isFree(plan, task);
}

/** True if nothing that a step or task states itself holds it back. */
function isFree(plan: Plan, owner: Step | Task): boolean {
  return (
    plan.needs.get(owner).every(({ target }) => isMet(target)) &&
    !plan.held.get(owner) &&
    plan.needsElsewhere.get(owner).every((need) => need.isMet)
  );
}

export function priorityOf(task: Task): number {
  return task.source.settings.priority ?? DEFAULT_PRIORITY;
}

/** The tasks that can be built now, the next one first. */
export function readyTasks(plan: Plan, among: readonly Task[] = plan.tasks): Task[] {
  return among.filter((task) => isReady(plan, task)).sort((a, b) => priorityOf(a) - priorityOf(b) || a.order - b.order);
}

/** The steps and tasks that state a need on this item, or on the step or goal it is in. */
export function unlockedBy(plan: Plan, item: Item): (Step | Task)[] {
  const owners = new Set<Step | Task>();
  for (const [owner, needs] of plan.needs) {
    const coveredByStep = owner.kind === 'task' && owners.has(owner.step);
    if (!coveredByStep && needs.some(({ target }) => contains(target, item))) owners.add(owner);
  }
  return [...owners];
}
