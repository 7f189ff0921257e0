import * as vscode from 'vscode';
import { batchLook, isUnfinished } from '../plan/agents';
import { progressWords, shorten } from '../plan/words';
import { ownBuilds } from '../workflows/next-action';
import { buildWords } from '../workflows/standing';
import { boardAt } from './agents/boards';
import { glyphOf } from './appearance';
import { link } from './commands';
import { tooltip, withoutIcons } from './literal';
import type { Workspace } from './workspace';

const URGENCY = ['needs-you', 'building', 'stopped'];
const SHOW_UP_NEXT = 'director.upNext.focus';

export function showStatus(workspace: Workspace): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('director.status', vscode.StatusBarAlignment.Left);
  item.name = 'Director';
  return [item, workspace.follow(() => update(item, workspace))];
}

function update(item: vscode.StatusBarItem, { projects }: Workspace): void {
  const tasks = projects.flatMap(({ plan }) => plan.tasks);
  const progress = { done: tasks.filter(({ done }) => done).length, total: tasks.length };
  const [build] = projects
    .flatMap((project) =>
      ownBuilds(project).map((one) => ({ root: project.root, title: one.title, ...buildWords(one) })),
    )
    .sort((a, b) => URGENCY.indexOf(a.state) - URGENCY.indexOf(b.state));
  const [next] = projects.flatMap((project) => project.ready().slice(0, 1));
  const short = (title: string): string => withoutIcons(shorten(title, 32));

  const [batch] = (build && build.state !== 'stopped' ? [] : projects)
    .flatMap(({ root }) => {
      const board = boardAt(root);
      return board && isUnfinished(board) ? { root, board, state: batchLook(board).state } : [];
    })
    .sort((a, b) => URGENCY.indexOf(a.state) - URGENCY.indexOf(b.state));

  item.backgroundColor =
    (batch ?? build)?.state === 'needs-you' ? new vscode.ThemeColor('statusBarItem.warningBackground') : undefined;
  if (batch) {
    const { root, board, state } = batch;
    item.text = `${glyphOf(state)} ${batchLook(board).label} · ${board.progress.done}/${board.progress.total}`;
    item.tooltip = tooltip(`Director: ${progressWords(board.progress)}`, board.news.message);
    item.command = link('Show Agents', 'director.showAgents', { root });
  } else if (build) {
    item.text = `${glyphOf(build.state)} ${build.label}: ${short(build.title)}`;
    item.tooltip = tooltip(build.title, build.reason);
    item.command =
      build.state === 'stopped' ? SHOW_UP_NEXT : link('Show Terminal', 'director.showTerminal', { root: build.root });
  } else {
    item.text = `$(checklist) ${progress.done}/${progress.total}${next ? ` · Next: ${short(next.title)}` : ''}`;
    item.tooltip = tooltip(`Director: ${progressWords(progress)}`, next && `Next: ${next.title}`);
    item.command = SHOW_UP_NEXT;
  }
  if (build || tasks.length > 0) item.show();
  else item.hide();
}
