import * as vscode from 'vscode';
import type { BatchAction } from '../../plan/agents';
import { DirectorError } from '../../plan/error';
import { oneLine, shorten } from '../../plan/words';
import {
  agentChanges,
  approve,
  clearBatch,
  discard,
  pauseBatch,
  resumeBatch,
  retry,
  stopAgent,
  takeOver,
} from '../../workflows/batch/orders';
import { summonDispatcher } from '../../workflows/batch/summon';
import { startInTerminal } from '../builds/terminals';
import { register, type CommandId } from '../commands';
import { showSave } from '../documents';
import { withoutIcons, withoutLinks } from '../literal';
import { editorUser, notify } from '../messages';
import { pickProject } from '../pick';
import { whileBusy } from '../progress';
import type { Workspace } from '../workspace';
import { allows, boardAt } from './boards';
import { askForWays, pickScope, startAgents } from './start';

export function registerAgentCommands(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  const goOn = (root: string, order: () => Promise<unknown>): Promise<void> =>
    letGoOn(workspace, root, cliScript, order);
  const forBatch = (action: BatchAction, order: (root: string) => Promise<void>): vscode.Disposable =>
    register(`director.${action}Agents`, async (target) => {
      const [only, ...others] = workspace.projects.filter((project) => allows(project, action));
      const { root } = await pickProject(workspace, target ?? (others.length === 0 ? only : undefined));
      await order(root);
    });
  // The key of such a command's target is the id of a run.
  const forAgent = (id: CommandId, order: (root: string, run: string) => Promise<void>): vscode.Disposable =>
    register(id, (target) => {
      if (!target?.key) throw new DirectorError('Choose an agent in the Agents view first.');
      return order(target.root, target.key);
    });

  return [
    register('director.buildStep', async (target) =>
      startAgents(workspace, cliScript, await pickScope(workspace, target, 'step')),
    ),
    register('director.buildGoal', async (target) =>
      startAgents(workspace, cliScript, await pickScope(workspace, target, 'goal')),
    ),
    register('director.buildAll', async (target) =>
      startAgents(workspace, cliScript, { root: (await pickProject(workspace, target)).root }),
    ),
    register('director.tryWays', async (target) =>
      startAgents(workspace, cliScript, await askForWays(workspace, target)),
    ),

    forBatch('pause', (root) => pauseBatch(root, false)),
    forBatch('resume', (root) => goOn(root, () => resumeBatch(root))),
    forBatch('stop', (root) => whileBusy('Stopping the agents', () => pauseBatch(root, true))),
    forBatch('clear', clearBatch),

    forAgent('director.approveAgent', (root, run) => goOn(root, () => approve(root, run))),
    forAgent('director.retryAgent', (root, run) => goOn(root, () => retry(root, run))),
    forAgent('director.replyToAgent', async (root, run) => {
      const message = await askForReply(root, run);
      if (message !== undefined) await goOn(root, () => retry(root, run, message));
    }),
    forAgent('director.seeAgentChanges', async (root, run) => showSave(root, await agentChanges(root, run))),
    forAgent('director.takeOverAgent', (root, id) =>
      goOn(root, async () => {
        const { run, launch } = await whileBusy('Handing the task to you', () => takeOver(root, id, cliScript));
        await startInTerminal(root, run, launch);
      }),
    ),
    forAgent('director.stopAgent', (root, run) => whileBusy('Stopping the agent', () => stopAgent(root, run))),
    forAgent('director.discardAgent', async (root, run) => {
      for (const notice of await discard(root, run, editorUser)) notify('info', notice);
    }),
  ];
}

/** A dispatcher ends when everything waits for the user, so an order that lets work go on needs one again. */
export async function letGoOn(
  workspace: Workspace,
  root: string,
  cliScript: string,
  order: () => Promise<unknown>,
): Promise<void> {
  await order();
  await summonDispatcher(root, cliScript);
  await workspace.refresh(root);
}

async function askForReply(root: string, run: string): Promise<string | undefined> {
  const row = boardAt(root)?.inbox.find((one) => one.run === run);
  return vscode.window.showInputBox({
    title: row && withoutIcons(row.title),
    prompt:
      row?.state === 'question'
        ? withoutLinks(shorten(oneLine(row.news.message), 500))
        : 'What should the agent do differently?',
    ignoreFocusOut: true,
  });
}
