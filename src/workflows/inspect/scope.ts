/** What an inspection is about: some tasks, and the files that their saves changed. */
import { setImmediate as breathe } from 'node:timers/promises';
import { shortDigest } from '../../inspect/digest';
import { Inventory } from '../../inspect/scan/inventory';
import { DirectorError } from '../../plan/error';
import { findBySlugPath, findItem } from '../../plan/find';
import { checklistFile } from '../../plan/inspection/checklist';
import type { Condition } from '../../plan/inspection/model';
import { doneWhen, splitStepFile } from '../../plan/item-file';
import { PLAN_FOLDER } from '../../plan/layout';
import { tasksOf, type Goal, type Item, type Step, type Task } from '../../plan/model';
import { capitalised, oneLine } from '../../plan/words';
import { existsOnDisk } from '../../project/draft';
import { isGitInstalled } from '../../project/git/repository';
import type { Project } from '../../project/project';
import { savesOf } from '../task-changes';
import { textOf } from '../text-of';

export interface Scope {
  readonly kind: 'step' | 'goal' | 'all' | 'topic';
  /** Finds this scope again, even after the plan is renumbered. */
  readonly name: string;
  readonly title: string;
  readonly item?: Goal | Step;
  /** Those that are done or, while none is, all of them. */
  readonly tasks: readonly Task[];
  readonly checklist: string;
}

export const EVERYTHING = 'all';
export const TOPIC = 'topic:';
const ITEM = 'item:';
const MAX_TOPIC = 200;
const CONVENTIONS_FILE = `${PLAN_FOLDER}/codebase/CONVENTIONS.md`;

/** The step being built or, if nothing in it is done yet, the last one in which something is. */
export function currentStep(project: Project): Step | undefined {
  const { steps } = project.plan;
  const [next] = [...project.builds.keys(), ...project.ready()];
  if (next && next.step.progress.done > 0) return next.step;
  return steps.findLast(({ progress }) => progress.done > 0) ?? next?.step ?? steps[0];
}

/** `given` is an id, slug path or key, "all", or else the words of a topic. A task stands for its step. */
export function scopeNamed(project: Project, given: string | undefined): Scope {
  const { plan } = project;
  const name = given?.trim();
  const item = name ? itemNamed(project, name) : currentStep(project);
  if (item) {
    const whole = item.kind === 'task' ? item.step : item;
    const title = `${capitalised(whole.kind)} ${whole.id}: ${whole.title}`;
    const isUnique = [...plan.goals, ...plan.steps].filter(({ slugPath }) => slugPath === whole.slugPath).length === 1;
    const found = { kind: whole.kind, name: isUnique ? ITEM + whole.slugPath : whole.key, title, item: whole };
    return { ...found, tasks: built(tasksOf(whole)), checklist: checklistFile(whole) };
  }
  if (!name || /^(?:all|everything)$/i.test(name))
    return { kind: 'all', name: EVERYTHING, title: 'Everything', tasks: built(plan.tasks), checklist: checklistFile() };

  const topic = oneLine(name.startsWith(TOPIC) ? name.slice(TOPIC.length) : name);
  if (!topic || topic.length > MAX_TOPIC)
    throw new DirectorError('Name the topic in a few words, up to 200 characters, such as "login".');
  const tasks = plan.tasks.filter((task) => mentions(textOf(project, task.file), topic));
  const slug = topic
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .slice(0, 40)
    .replace(/^-|-$/g, '');
  const checklist = `${PLAN_FOLDER}/checklists/${slug || shortDigest(topic)}.md`;
  return { kind: 'topic', name: TOPIC + topic, title: `Topic: ${topic}`, tasks: built(tasks), checklist };
}

function itemNamed(project: Project, name: string): Item | undefined {
  const { goals, steps, tasks } = project.plan;
  if (name.startsWith(ITEM)) {
    const slugPath = name.slice(ITEM.length);
    return findBySlugPath<Item>([...goals, ...steps], slugPath) ?? findItem(project.plan, slugPath);
  }
  const isItem =
    /^\d+(?:\.\d+)*$/.test(name) ||
    name.startsWith(`${PLAN_FOLDER}/`) ||
    [...goals, ...steps, ...tasks].some(({ slugPath }) => slugPath === name);
  return isItem ? findItem(project.plan, name) : undefined;
}

function built(tasks: readonly Task[]): readonly Task[] {
  return tasks.some(({ done }) => done) ? tasks.filter(({ done }) => done) : tasks;
}

/** Each word of the topic has to begin a word of the text: "tip" is in `addTip`, but not in "multiply". */
function mentions(text: string, topic: string): boolean {
  const [lower, spaced] = [text.toLowerCase(), text.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase()];
  return topic
    .toLowerCase()
    .split(' ')
    .map((word) => new RegExp((/^[a-z]/.test(word) ? '(?<![a-z])' : '') + word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')))
    .every((word) => word.test(lower) || word.test(spaced));
}

/** `undefined` stands for the whole project, which is the scope wherever the history does not say. */
export async function filesIn(project: Project, scope: Scope, signal?: AbortSignal): Promise<string[] | undefined> {
  if (scope.kind === 'all') return undefined;
  const files = new Set(scope.kind === 'topic' ? await filesAbout(project.root, scope.name.slice(TOPIC.length)) : []);
  if (scope.kind === 'topic' && files.size + scope.tasks.length === 0)
    throw new DirectorError(
      `No task or file mentions "${scope.name.slice(TOPIC.length)}". Try other words, or inspect everything.`,
    );
  for (const task of scope.tasks.filter(({ done }) => done)) {
    signal?.throwIfAborted();
    const saves = isGitInstalled() ? await savesOf(project.root, task.key, project.plan) : [];
    if (saves.length === 0 && scope.kind !== 'topic') return undefined;
    for (const { file } of saves.flatMap((save) => save.files)) files.add(file);
  }
  const present = [...files].filter((file) => existsOnDisk(project.root, file)).sort();
  return present.length > 0 ? present : undefined;
}

async function filesAbout(root: string, topic: string): Promise<string[]> {
  const inventory = new Inventory(root);
  const found: string[] = [];
  for (const file of inventory.files) {
    await breathe();
    const text = inventory.text(file) ?? '';
    if (mentions(`${file}\n${text.includes('\0') ? '' : text}`, topic)) found.push(file);
  }
  return found;
}

export function lockedDecisions(project: Project, step: Step): string[] {
  const { decisions } = splitStepFile(textOf(project, step.file));
  let isLocked = false;
  return decisions.split('\n').flatMap((line) => {
    const label = /^(?:#+ *|\*\*)(\w+)/.exec(line)?.[1];
    if (label) isLocked = /^locked$/i.test(label);
    return (isLocked && /^[-*+] +(.+)/.exec(line)?.[1]) || [];
  });
}

/** What the work on these tasks is held against. */
export function conditionsOf(project: Project, tasks: readonly Task[]): Condition[] {
  const conventions = ['CLAUDE.md', CONVENTIONS_FILE].filter((file) => textOf(project, file).trim());
  return [
    ...tasks.flatMap((task) =>
      doneWhen(textOf(project, task.file)).map((text): Condition => ({ kind: 'done-when', text, source: task.file })),
    ),
    ...[...new Set(tasks.map(({ step }) => step))].flatMap((step) =>
      lockedDecisions(project, step).map((text): Condition => ({ kind: 'decision', text, source: step.file })),
    ),
    ...conventions.map((source): Condition => ({
      kind: 'convention',
      text: `The code keeps to the conventions in ${source}`,
      source,
    })),
  ];
}
