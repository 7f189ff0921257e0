/** Works out which batch the user means, and starts it. */
import * as vscode from 'vscode';
import { DirectorError } from '../../plan/error';
import { tasksOf } from '../../plan/model';
import { startBatch, type BatchRequest } from '../../workflows/batch/start';
import { summonDispatcher } from '../../workflows/batch/summon';
import { Cancelled, type Question, type User } from '../../workflows/user';
import { AGENT_SETTINGS, agentSettings, claudeSettings } from '../builds/settings';
import { terminalOf } from '../builds/terminals';
import { execute, type Target } from '../commands';
import { saveEditors } from '../editors';
import { editorUser } from '../messages';
import { pickItem, pickProject, pickTask, targetItem } from '../pick';
import { whileBusy } from '../progress';
import type { Workspace } from '../workspace';

type Wish = Pick<BatchRequest, 'root' | 'scope' | 'ways'>;

/** The preview is where a user finds that they want it otherwise, so it also leads to the settings. */
const previewingUser: User = {
  ...editorUser,
  async choose<Choice extends string>(question: Question<Choice>) {
    if (question.topic !== 'batch') return editorUser.choose(question);
    const choices = { ...question.choices, settings: 'Change Settings' };
    const choice = await editorUser.choose<Choice | 'settings'>({ ...question, choices });
    if (choice !== 'settings') return choice;
    await vscode.commands.executeCommand('workbench.action.openSettings', AGENT_SETTINGS);
    throw new Cancelled();
  },
};

export async function startAgents(workspace: Workspace, cliScript: string, wish: Wish): Promise<void> {
  const { root } = wish;
  await saveEditors(root, 'all');
  const finished = workspace.projectAt(root)?.runs.filter(({ phase }) => phase === 'done') ?? [];
  const request = { ...wish, ...agentSettings(root), settings: claudeSettings(root, cliScript) };
  const batch = await whileBusy('Getting ready to build', () => startBatch(request, previewingUser));
  if (!batch) throw new DirectorError('Every task is done already.');
  await summonDispatcher(root, cliScript);
  // The last task's Claude could still change files, and they would be in the agents' way.
  for (const run of finished) (await terminalOf(run))?.dispose();
  await workspace.refresh(root);
  await execute('director.showAgents', { root });
}

export async function pickScope(
  workspace: Workspace,
  target: Target | undefined,
  kind: 'goal' | 'step',
): Promise<Wish> {
  const clicked = targetItem(workspace, target);
  if (clicked) return { root: clicked.project.root, scope: clicked.item.key };
  const project = await pickProject(workspace, target);
  const candidates = [...project.plan[`${kind}s`]]
    .filter((item) => tasksOf(item).some(({ done }) => !done))
    .map((item) => ({ project, item }));
  if (candidates.length === 0) throw new DirectorError(`No ${kind} has an unfinished task.`);
  return { root: project.root, scope: (await pickItem(workspace, `Build which ${kind}?`, candidates)).item.key };
}

const WAY_PROMPTS = [
  'Describe the first way, in a few words.',
  'Describe the second way.',
  'Describe a third way, or leave this empty to try two.',
];

export async function askForWays(workspace: Workspace, target: Target | undefined): Promise<Wish> {
  const { project, item } = await pickTask(workspace, target, {
    placeHolder: 'Try which task several ways?',
    among: (one) => one.ready().filter((task) => !one.runOf(task)),
    whenNone: 'No task is ready to be tried.',
  });
  const ways = [];
  for (const [at, prompt] of WAY_PROMPTS.entries()) {
    const isOptional = at === WAY_PROMPTS.length - 1;
    const way = await vscode.window.showInputBox({
      ...{ title: `Try "${item.title}" Several Ways`, prompt, ignoreFocusOut: true },
      placeHolder: ['Such as: as simply as possible', 'Such as: with a well-known library'][at],
      validateInput: (text) => (isOptional || text.trim() ? undefined : prompt),
    });
    if (way === undefined) throw new Cancelled();
    if (way.trim()) ways.push(way);
  }
  return { root: project.root, scope: item.key, ways };
}
