import type { TaskSettings } from './front-matter';

export type Size = 'small' | 'medium' | 'large';

/** Something wrong in a file. Lines count from 1. */
export interface Flaw {
  readonly line?: number;
  readonly message: string;
}

export type ProblemKind = 'missing-file' | 'twin' | 'duplicate-number' | 'no-number' | 'unknown-need' | 'circular-need';

export interface Problem extends Flaw {
  readonly file: string;
  /** Without one, the file is simply broken. */
  readonly kind?: ProblemKind;
  /** The entry of `needs` that is at fault. */
  readonly pin?: string;
}

/** What a GOAL.md, STEP.md or task file says. */
export interface ItemFile {
  readonly title: string | undefined;
  readonly titleLine: number;
  /** True if the title begins with Task, Step or Goal, as the format has it. */
  readonly labelled: boolean;
  readonly size: Size | null;
  readonly settings: TaskSettings;
  readonly needsProse: string;
  readonly needsLine: number;
  /** A flaw makes the file untrustworthy: nothing it governs is ready until it is mended. */
  readonly flaw: Flaw | undefined;
}

export interface Need {
  readonly target: Item;
  readonly how: 'pinned' | 'named' | 'matched' | 'assumed';
}

/** A goal, step or task in the plan of another folder. */
export interface NeedElsewhere extends Pick<Item, 'kind' | 'id' | 'slugPath' | 'title' | 'file'> {
  /** The way there from this project's folder. */
  readonly folder: string;
  readonly isMet: boolean;
}

/** What a pin on another folder leads to, or why it leads nowhere, worded to follow "but". */
export type Sighting = NeedElsewhere | { readonly fault: string };

export type LookElsewhere = (pin: string) => Sighting | undefined;

interface Numbered {
  /** `3`, `3.2` or `3.2.1`. After a merge, two items can share one. */
  readonly id: string;
  readonly number: number;
  /** Unique within the project, and the same whether or not a task is done. */
  readonly key: string;
  /** Slugs without numbers, as `needs` pins them. */
  readonly slugPath: string;
  readonly title: string;
  readonly file: string;
  readonly source: ItemFile;
}

export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface Goal extends Numbered {
  readonly kind: 'goal';
  readonly steps: readonly Step[];
  readonly progress: Progress;
}

export interface Step extends Numbered {
  readonly kind: 'step';
  readonly goal: Goal;
  readonly tasks: readonly Task[];
  readonly progress: Progress;
}

export interface Task extends Numbered {
  readonly kind: 'task';
  readonly step: Step;
  readonly done: boolean;
  /** Position in the whole plan. */
  readonly order: number;
}

export type Item = Goal | Step | Task;

export interface PlanTree {
  readonly goals: readonly Goal[];
  readonly steps: readonly Step[];
  readonly tasks: readonly Task[];
}

export interface Plan extends PlanTree {
  /** The needs that each step and task states itself. */
  readonly needs: { get(item: Step | Task): readonly Need[] } & Iterable<[Step | Task, readonly Need[]]>;
  /** The needs that each states on other folders. They are no part of this plan's graph. */
  readonly needsElsewhere: { get(item: Step | Task): readonly NeedElsewhere[] };
  readonly lookElsewhere: LookElsewhere;
  /** Steps and tasks held back by a problem, because what they need cannot be known. */
  readonly held: { get(item: Step | Task): Problem | undefined };
  readonly problems: readonly Problem[];
}

/** The goals, then the steps, then the tasks. */
export function itemsOf({ goals, steps, tasks }: PlanTree): Item[] {
  return [...goals, ...steps, ...tasks];
}

/** What is directly in a goal or step or, without one, in the plan. */
export function itemsUnder(plan: PlanTree, parent: Item | undefined): readonly Item[] {
  return parent ? childrenOf(parent) : plan.goals;
}

export function tasksOf(item: Item): readonly Task[] {
  if (item.kind === 'task') return [item];
  return item.kind === 'step' ? item.tasks : item.steps.flatMap((step) => step.tasks);
}

export function parentOf(item: Item): Goal | Step | undefined {
  if (item.kind === 'goal') return undefined;
  return item.kind === 'step' ? item.goal : item.step;
}

export function childrenOf(item: Item): readonly (Step | Task)[] {
  if (item.kind === 'task') return [];
  return item.kind === 'step' ? item.tasks : item.steps;
}

export function contains(outer: Item, inner: Item): boolean {
  const parent = parentOf(inner);
  return outer === inner || (parent !== undefined && contains(outer, parent));
}

/** A need on a step or goal is a need on all its tasks, so one without tasks holds nothing back. */
export function isMet(item: Item): boolean {
  return item.kind === 'task' ? item.done : item.progress.done === item.progress.total;
}

export function isFinished(item: Item): boolean {
  return isMet(item) && (item.kind === 'task' || item.progress.total > 0);
}
