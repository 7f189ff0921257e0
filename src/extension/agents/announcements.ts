import * as vscode from 'vscode';
import { isUnderWay, needsOf, type AgentRow, type Board } from '../../plan/agents';
import { priceWords } from '../../plan/usage';
import { oneLine, shorten } from '../../plan/words';
import { buildName } from '../../workflows/standing';
import { execute } from '../commands';
import { withoutIcons } from '../literal';
import { notify } from '../messages';
import type { Workspace } from '../workspace';
import { boardAt, needsLogin } from './boards';

/** Says when a batch begins to need the user, and when it ends. The badge counts whatever comes in between. */
export function announceAgents(workspace: Workspace): vscode.Disposable[] {
  const heard = new Map(workspace.projects.map(({ root }) => [root, boardAt(root)]));
  return [
    workspace.follow(() => {
      for (const project of workspace.projects) {
        const { root } = project;
        const [before, board] = [heard.get(root), boardAt(root)];
        heard.set(root, board);
        if (!before || !board) continue;
        const [need] = newsIn(board);
        // Someone who is talking with Claude needs no notification at every turn.
        const run = project.runs.find(({ id }) => id === need?.run);
        const isInTalk =
          run && need?.isInTerminal && vscode.window.activeTerminal?.name === withoutIcons(buildName(run));
        if (need && newsIn(before).length === 0 && !isInTalk) announceNeed(root, board, need);
        if (isUnderWay(before) && !isUnderWay(board)) announceEnd(root, board);
      }
    }),
  ];
}

/** The user knows what they stopped themselves. */
function newsIn(board: Board): AgentRow[] {
  return needsOf(board).filter(({ state }) => state !== 'stopped');
}

function announceNeed(root: string, board: Board, { run, title, state, news, isInTerminal }: AgentRow): void {
  const words: Partial<Record<AgentRow['state'], string>> = {
    plan: `The plan for "${title}" is ready for you to look at.`,
    diff: `The changes for "${title}" are ready for you to look at.`,
    choice: `The ways of building "${title}" are ready to compare.`,
  };
  const one = words[state] ?? `"${title}" needs you. ${shorten(oneLine(news.message), 200)}`;
  const { length } = newsIn(board);
  notify(
    state === 'failed' ? 'warning' : 'info',
    { message: length > 1 ? `${length} tasks need you.` : one },
    {
      'Show Terminal': isInTerminal && (() => execute('director.showTerminal', { root, key: run })),
      'Show Agents': () => execute('director.showAgents', { root }),
    },
  );
}

function announceEnd(root: string, board: Board): void {
  const { state, news, usage, actions } = board;
  const show = { 'Show Agents': () => execute('director.showAgents', { root }) };
  if (state === 'done')
    notify('info', { message: `${news.message}${usage ? ` It cost ${priceWords(usage)}.` : ''}` }, show);
  if (state === 'stopped')
    notify('warning', news, {
      'Log In': needsLogin(board) && (() => execute('director.logIn', { root })),
      Resume: actions.includes('resume') && (() => execute('director.resumeAgents', { root })),
      ...show,
    });
}
