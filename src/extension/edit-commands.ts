/** Commands that edit the gameplan. Each takes a target, and asks for whatever that leaves open. */
import * as vscode from 'vscode';
import { inView as shown } from '../plan/archive';
import { MAX_TITLE, type Kind, type PlanEdit } from '../plan/edit/schema';
import { DirectorError } from '../plan/error';
import { childrenOf, isFinished, parentOf, tasksOf, type Item, type Size } from '../plan/model';
import { capitalised, count, nameOf } from '../plan/words';
import type { Project } from '../project/project';
import { editPlan, undoEdit } from '../workflows/edit-plan';
import { Cancelled } from '../workflows/user';
import { execute, register, reportingErrors, type Target } from './commands';
import { saveEditors } from './editors';
import { withoutIcons } from './literal';
import { mention, notify } from './messages';
import { pickItem, pickOne, pickProject, targetItem, type Chosen } from './pick';
import type { Workspace } from './workspace';

const HINTS: Readonly<Record<Kind, string>> = {
  goal: 'What will someone be able to do? For example: People can pay online',
  step: 'What will you be able to see working? For example: A checkout page',
  task: 'What is there to do, in one sitting? For example: Show the order total',
};
const SIZES: Readonly<Record<Size, string>> = {
  small: 'one clear change',
  medium: 'a few parts, with some choices to make',
  large: 'many parts: consider splitting it',
};

export function registerEditCommands(workspace: Workspace): vscode.Disposable[] {
  return [
    register('director.addGoal', (target) => add(workspace, target, 'goal')),
    register('director.addStep', (target) => add(workspace, target, 'step')),
    register('director.addTask', (target) => add(workspace, target, 'task')),
    register('director.rename', (target) => rename(workspace, target)),
    register('director.resize', (target) => resize(workspace, target)),
    register('director.move', (target) => move(workspace, target)),
    register('director.moveUp', (target) => shift(workspace, target, 'up')),
    register('director.moveDown', (target) => shift(workspace, target, 'down')),
    register('director.remove', (target) => remove(workspace, target)),
    register('director.undoEdit', async (target) => undo(workspace, (await pickProject(workspace, target)).root)),
  ];
}

/** Makes edits from what the user sees, and says so: with a button where there may be more to do. */
export async function applyEdits(workspace: Workspace, root: string, edits: readonly PlanEdit[]): Promise<void> {
  await saveEditors(root, 'plan');
  const { message, keys, undo: id } = await editPlan(root, edits);
  await workspace.refresh(root);
  const [key] = keys;
  const shown = key === undefined ? undefined : targetItem(workspace, { root, key });
  if (shown) workspace.select(shown.project, shown.item);
  if (id && edits.some(({ op }) => op === 'remove')) {
    notify('info', { message }, { Undo: () => reportingErrors(() => undo(workspace, root, id)) });
  } else if (key && edits.some((edit) => edit.op === 'add' && edit.kind === 'task' && !edit.description)) {
    const open = (): Promise<void> => execute('director.goToTask', { root, key });
    notify('info', { message: `${message} Claude builds it from what its file says.` }, { 'Describe It': open });
  } else {
    mention(message);
  }
}

async function undo(workspace: Workspace, root: string, id?: string): Promise<void> {
  await saveEditors(root, 'plan');
  const { message } = await undoEdit(root, id);
  await workspace.refresh(root);
  mention(message);
}

/** On a goal or step, adds at the end of it. On one of its own kind, adds after that. */
async function add(workspace: Workspace, target: Target | undefined, kind: Kind): Promise<void> {
  const project = await pickProject(workspace, target);
  const clicked = targetItem(workspace, target)?.item;
  const place = await placeFor(workspace, project, kind, clicked);
  const title = await askTitle(`Add ${capitalised(kind)}`, kind);
  await applyEdits(workspace, project.root, [{ op: 'add', kind, title, ...place }]);
}

async function placeFor(
  workspace: Workspace,
  project: Project,
  kind: Kind,
  clicked: Item | undefined,
): Promise<{ parent?: string; after?: string }> {
  for (let near = clicked; near; near = parentOf(near)) if (near.kind === kind) return { after: near.key };
  if (kind === 'goal') return {};
  const parentKind = kind === 'step' ? 'goal' : 'step';
  if (clicked?.kind === parentKind) return { parent: clicked.key };
  const all: readonly Item[] = clicked ? childrenOf(clicked) : project.plan[`${parentKind}s`];
  const [only] = all;
  if (!only) {
    const first = project.plan.goals.length === 0 ? 'goal' : 'step';
    const button = (): Promise<void> =>
      execute(first === 'goal' ? 'director.addGoal' : 'director.addStep', { root: project.root, key: clicked?.key });
    notify(
      'info',
      { message: `A ${kind} goes into a ${parentKind}. Add a ${first} first.` },
      { [`Add ${capitalised(first)}`]: button },
    );
    throw new Cancelled();
  }
  const candidates = all
    .toSorted((a, b) => Number(isFinished(a)) - Number(isFinished(b)))
    .map((item) => ({ project, item }));
  const { item } =
    all.length === 1 ? { item: only } : await pickItem(workspace, `Add a ${kind} to which ${parentKind}?`, candidates);
  return { parent: item.key };
}

async function rename(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { project, item } = await pickOpen(workspace, target, 'Rename what?');
  const title = await askTitle(`Rename ${capitalised(item.kind)}`, item.kind, item.title);
  await applyEdits(workspace, project.root, [{ op: 'change', item: item.key, title }]);
}

async function resize(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { project, item } = await pickOpen(workspace, target, 'Change the size of which task?', ['task']);
  const entries = (Object.keys(SIZES) as Size[]).map((value) => ({
    label: capitalised(value),
    description: [SIZES[value], value === item.source.size && 'its size now'].filter(Boolean).join(' · '),
    value,
  }));
  const size = await pickOne(`How big is ${nameOf(item)}?`, entries);
  await applyEdits(workspace, project.root, [{ op: 'change', item: item.key, size }]);
}

async function move(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { project, item } = await pickOpen(workspace, target, 'Move what?');
  const plan = shown(project.plan);
  const parents: readonly Item[] = item.kind === 'goal' ? [] : item.kind === 'step' ? plan.goals : plan.steps;
  const candidates = parents.map((one) => ({ project, item: one }));
  const question = `Move ${nameOf(item)} to which ${parentOf(item)?.kind ?? ''}?`;
  const parent = parents.length > 1 ? (await pickItem(workspace, question, candidates)).item : parentOf(item);
  const others = siblingsUnder(project, parent).filter((one) => one !== item);
  const places = [
    ...others.map(({ title, id, key }) => ({ label: `Before "${withoutIcons(title)}"`, description: id, value: key })),
    { label: 'At the end', value: undefined },
  ];
  const before = others.length > 0 ? await pickOne<string | undefined>('Where exactly?', places) : undefined;
  await applyEdits(workspace, project.root, [{ op: 'move', item: item.key, parent: parent?.key, before }]);
}

async function shift(workspace: Workspace, target: Target | undefined, way: 'up' | 'down'): Promise<void> {
  const { project, item } = await pickOpen(workspace, target, `Move what ${way}?`);
  const siblings = siblingsUnder(project, parentOf(item));
  const neighbour = siblings[siblings.indexOf(item) + (way === 'up' ? -1 : 1)];
  if (!neighbour) mention(`${capitalised(nameOf(item))} is already ${way === 'up' ? 'first' : 'last'}`);
  else
    await applyEdits(workspace, project.root, [
      { op: 'move', item: item.key, [way === 'up' ? 'before' : 'after']: neighbour.key },
    ]);
}

async function remove(workspace: Workspace, target: Target | undefined): Promise<void> {
  const { project, item } = await pickOpen(workspace, target, 'Remove what?');
  const tasks = item.kind === 'task' ? [] : tasksOf(item);
  if (tasks.length > 0 && !tasks.some(({ done }) => done)) {
    const question = `Remove ${nameOf(item)} and its ${count(tasks.length, 'task')}?`;
    const options = { modal: true, detail: 'You can undo this.' };
    if (!(await vscode.window.showInformationMessage(question, options, 'Remove'))) return;
  }
  await applyEdits(workspace, project.root, [{ op: 'remove', item: item.key }]);
}

/** What was clicked, or unfinished work that the user picks, with what is in the open editor listed first. */
async function pickOpen(
  workspace: Workspace,
  target: Target | undefined,
  placeHolder: string,
  kinds: readonly Kind[] = ['goal', 'step', 'task'],
): Promise<Chosen<Item>> {
  const clicked = targetItem(workspace, target);
  if (clicked) return clicked;
  const project = await pickProject(workspace, target);
  const inView = workspace.locate(vscode.window.activeTextEditor?.document.uri)?.item;
  const candidates = project.plan.goals
    .flatMap((goal) => [goal, ...goal.steps.flatMap((step) => [step, ...step.tasks])])
    .filter((item) => kinds.includes(item.kind) && !isFinished(item))
    .sort((a, b) => Number(b === inView) - Number(a === inView))
    .map((item) => ({ project, item }));
  if (candidates.length === 0) throw new DirectorError('There is no unfinished work to change. Add some first.');
  return pickItem(workspace, placeHolder, candidates);
}

function siblingsUnder({ plan }: Project, parent: Item | undefined): readonly Item[] {
  return parent ? childrenOf(parent) : shown(plan).goals;
}

async function askTitle(title: string, kind: Kind, value = ''): Promise<string> {
  const typed = await vscode.window.showInputBox({
    title,
    value,
    placeHolder: HINTS[kind],
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim().length > MAX_TITLE ? `Keep it to ${MAX_TITLE} characters.` : undefined),
  });
  if (!typed?.trim()) throw new Cancelled();
  return typed;
}
