import * as vscode from 'vscode';
import { DirectorError } from '../../plan/error';
import { routeOf, ROUTES, type Route } from '../../plan/idea-route';
import { ideaKey, type Idea } from '../../plan/ideas';
import { IDEAS_FILE } from '../../plan/layout';
import { oneLine, shorten } from '../../plan/words';
import { deleteIdea, editIdea, findIdea, undoDeleteIdea } from '../../workflows/ideas';
import { execute, register, type Target } from '../commands';
import { saveEditors } from '../editors';
import { withoutIcons } from '../literal';
import { mention, notify } from '../messages';
import { openFile } from '../open-file';
import { pickOne, pickProject } from '../pick';
import { ROUTE_ICONS } from '../trees/ideas';
import { type Workspace } from '../workspace';
import type { TakeUp } from './take-up';

interface ChosenIdea extends Required<Target> {
  readonly idea: Idea;
}

const EFFECTS: Readonly<Record<Route, string>> = {
  quick: 'Make the change now, with no plan.',
  blueprint: 'Plan it as steps and tasks.',
  brainstorm: 'Think it through first. It stays on the list.',
};

export function registerIdeaCommands(workspace: Workspace, takeUp: TakeUp): vscode.Disposable[] {
  const offer = async (target: Target | undefined): Promise<void> => {
    const { root, key, idea } = await pickIdea(workspace, target, 'Search your ideas');
    const choice = await pickOne(shorten(oneLine(idea.text), 100), choicesFor(idea));
    if (choice === 'editIdea' || choice === 'deleteIdea') await execute(`director.${choice}`, { root, key });
    else await takeUp(root, choice, idea.text, key);
  };
  return [
    register('director.ideas', (target) => offer(target && { root: target.root })),
    register('director.takeIdea', offer),
    register('director.editIdea', async (target) => edit(await pickIdea(workspace, target, 'Edit which idea?'))),
    register('director.deleteIdea', async (target) => {
      const { root, key } = await pickIdea(workspace, target, 'Delete which idea?');
      await saveEditors(root, 'plan');
      notify('info', await deleteIdea(root, key), { Undo: () => execute('director.restoreIdea', { root, key }) });
    }),
    register('director.restoreIdea', async (target) => {
      const { root } = await pickProject(workspace, target);
      await saveEditors(root, 'plan');
      mention((await undoDeleteIdea(root, target?.key)).message);
    }),
  ];
}

function choicesFor({ text }: Idea): (vscode.QuickPickItem & { value: Route | 'editIdea' | 'deleteIdea' })[] {
  const { route, reason } = routeOf(text);
  const routes = [route, ...(Object.keys(ROUTES) as Route[]).filter((other) => other !== route)];
  return [
    ...routes.map((value) => ({
      label: `$(${ROUTE_ICONS[value]}) ${ROUTES[value]}`,
      description: value === route ? `Suggested. ${reason}` : EFFECTS[value],
      value,
    })),
    { label: '', kind: vscode.QuickPickItemKind.Separator, value: route },
    { label: '$(edit) Edit', value: 'editIdea' },
    { label: '$(trash) Delete', value: 'deleteIdea' },
  ];
}

async function pickIdea(workspace: Workspace, target: Target | undefined, question: string): Promise<ChosenIdea> {
  const project = await pickProject(workspace, target);
  if (project.ideas.length === 0) throw new DirectorError('There are no ideas yet. Save one with Capture Idea.');
  const entries = project.ideas.map((value) => ({
    label: withoutIcons(oneLine(value.text)),
    description: `${ROUTES[routeOf(value.text).route]} · ${value.savedAt.slice(0, 10)}`,
    value,
  }));
  const idea = target?.key ? findIdea(project, target.key) : await pickOne(question, entries);
  return { root: project.root, key: ideaKey(idea), idea };
}

async function edit({ root, key, idea }: ChosenIdea): Promise<void> {
  // An input box holds one line.
  if (idea.text.includes('\n')) return openFile(root, IDEAS_FILE, { line: idea.line });
  const text = await vscode.window.showInputBox({ title: 'Edit Idea', value: idea.text, ignoreFocusOut: true });
  if (!text?.trim() || text === idea.text) return;
  await saveEditors(root, 'plan');
  await editIdea(root, key, text);
  mention('Idea saved');
}
