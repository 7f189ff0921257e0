import * as vscode from 'vscode';
import {
  AGENT_LOOKS,
  checksWords,
  durationWords,
  needsOf,
  queueWords,
  timeOf,
  type AgentRow,
  type Board,
} from '../../plan/agents';
import { priceWords } from '../../plan/usage';
import { capitalised, count, oneLine, shorten } from '../../plan/words';
import type { Project } from '../../project/project';
import { boardAt, onDidPulse } from '../agents/boards';
import { iconOf } from '../appearance';
import { link } from '../commands';
import { tooltip } from '../literal';
import type { Workspace } from '../workspace';
import { groupRows, ProjectsTree, type Row } from './tree';

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const MOST_LANDED = 50;

export function registerAgentsTree(workspace: Workspace): vscode.Disposable[] {
  const tree = new PulsingTree('director.agents', workspace, agentRows);
  const summarise = (): void => {
    const boards = workspace.projects.flatMap(({ root }) => boardAt(root) ?? []);
    const waiting = boards.reduce((sum, board) => sum + needsOf(board).length, 0);
    const only = boards.length === 1 ? boards[0] : undefined;
    tree.view.badge = { value: waiting, tooltip: `${count(waiting, 'task')} waiting for you` };
    tree.view.description = only ? `${only.progress.done} of ${only.progress.total} done` : '';
    tree.view.message = only && only.state !== 'running' && only.state !== 'needs-you' ? only.news.message : '';
  };
  return [tree, workspace.follow(summarise), onDidPulse(() => tree.touchUp())];
}

/** Redraws just the rows that look different, so that the tooltips of the others stay open. */
class PulsingTree extends ProjectsTree {
  private readonly drawn = new Map<Row, string>();

  override getChildren(row?: Row): Row[] {
    if (!row) this.drawn.clear();
    return super.getChildren(row);
  }

  override getTreeItem(row: Row): vscode.TreeItem {
    this.drawn.set(row, JSON.stringify(row.present()));
    return super.getTreeItem(row);
  }

  touchUp(): void {
    if (!this.view.visible) return;
    for (const [row, look] of this.drawn) if (JSON.stringify(row.present()) !== look) this.changed.fire(row);
  }
}

function agentRows({ root }: Project, parent: Row | undefined): Row[] {
  const board = boardAt(root);
  if (!board) return [];
  const { inbox, agents, queue, queued, landed } = board;
  const place = { root, parent };
  return [
    ...groupRows(place, 'Needs you', inbox.length, (row) => inbox.map((one) => agentRow(one, row))),
    ...groupRows(place, 'Under way', agents.length, (row) => agents.map((one) => agentRow(one, row))),
    ...groupRows(place, 'Waiting', queued, (row) => queue.map((one) => queueRow(board, one, row))),
    ...groupRows(
      place,
      'Saved',
      landed.length,
      (row) => landed.slice(0, MOST_LANDED).map((one, at) => landedRow(one, landed.length - at, row)),
      queued > 0 ? Collapsed : Expanded,
    ),
  ];
}

function agentRow(first: AgentRow, parent: Row): Row {
  const { root } = parent;
  const latest = (): AgentRow => boardAt(root)?.agents.find(({ run }) => run === first.run) ?? first;
  return {
    ...{ id: `${parent.id}#${first.run}`, root, key: first.run, parent },
    tooltip: () => agentTooltip(latest()),
    present: () => {
      const row = latest();
      const { title, approach, state, label, news, usage, actions, isInTerminal } = row;
      const time = timeOf(row, Date.now());
      const standing =
        state === 'working' && label === 'Building' ? shorten(oneLine(news.message), 40) : label.toLowerCase();
      return {
        label: approach ? `${title}: ${oneLine(approach)}` : title,
        // Seconds would redraw the row all the time.
        description: [standing.replace(/\.$/, ''), time >= 60_000 && durationWords(time), usage && priceWords(usage)]
          .filter(Boolean)
          .join(' · '),
        iconPath: iconOf(AGENT_LOOKS[state].tone, AGENT_LOOKS[state].icon),
        contextValue: ['agent', ...actions, ...(isInTerminal ? ['terminal'] : [])].join(':'),
        command: isInTerminal
          ? link('Show Terminal', 'director.showTerminal', { root, key: row.run })
          : link('Show Agents', 'director.showAgents', { root }),
        accessibilityInformation: { label: [title, approach, label].filter(Boolean).join(', ') },
      };
    },
  };
}

function agentTooltip(row: AgentRow): vscode.MarkdownString {
  const { name, title, approach, label, news, usage, size } = row;
  const checks = checksWords(row);
  return tooltip(
    title,
    [`Task ${name}`, label, durationWords(timeOf(row, Date.now())), usage && priceWords(usage)]
      .filter(Boolean)
      .join(' · '),
    approach && `Way: ${approach}`,
    news.message,
    row.state === 'plan' && news.details,
    !!size?.files && `Changes: ${count(size.files, 'file')}, +${size.added} −${size.removed}`,
    checks && `Checks: ${checks.toLowerCase()}`,
  );
}

function queueRow(board: Board, { id, key, title, why }: Board['queue'][number], parent: Row): Row {
  const { root } = parent;
  const description = queueWords(board, why);
  return {
    ...{ id: `${parent.id}#${key}`, root, key, parent },
    tooltip: () => tooltip(title, `Task ${id}`, capitalised(description)),
    present: () => ({
      ...{ label: title, description, iconPath: iconOf(why === 'ready' ? 'ready' : 'waiting') },
      command: link('Open', 'director.openItem', { root, key }),
    }),
  };
}

/** A task that was reopened can land twice, so its row goes by its `turn`. */
function landedRow({ key, title, workedMs, usage }: Board['landed'][number], turn: number, parent: Row): Row {
  const { root } = parent;
  return {
    ...{ id: `${parent.id}#${turn}`, root, key, parent },
    present: () => ({
      label: title,
      description: [durationWords(workedMs), usage && priceWords(usage)].filter(Boolean).join(' · '),
      iconPath: iconOf('done'),
      command: link('See Changes', 'director.seeChanges', { root, key }),
    }),
  };
}
