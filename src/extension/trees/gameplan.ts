import * as vscode from 'vscode';
import { inView } from '../../plan/archive';
import {
  childrenOf,
  contains,
  isFinished,
  parentOf,
  tasksOf,
  type Goal,
  type Item,
  type Plan,
  type Step,
} from '../../plan/model';
import { isReady } from '../../plan/readiness';
import { capitalised, progressWords, waitingWords } from '../../plan/words';
import type { Project } from '../../project/project';
import { iconOf } from '../appearance';
import { link } from '../commands';
import { checklistStanding } from '../inspect/results';
import { tooltip } from '../literal';
import { archiveRows } from './archive';
import { taskRow } from './task-row';
import type { Row } from './tree';

const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;

export function gameplanRows(project: Project, parent: Row | undefined): Row[] {
  const [next] = [...project.builds.keys(), ...project.ready()];
  const goals = inView(project.plan).goals.map((goal) => itemRow(project, goal, parent, next));
  return [...goals, ...archiveRows(project, parent)];
}

/** The row for an item, with the rows above it, as `reveal` needs. */
export function rowFor(project: Project, item: Item, top: Row | undefined): Row {
  const parent = parentOf(item);
  return itemRow(project, item, parent ? rowFor(project, parent, top) : top, undefined);
}

/** The goal and step that hold `focus` start expanded. */
function itemRow(project: Project, item: Item, parent: Row | undefined, focus: Item | undefined): Row {
  const { root } = project;
  const id = `${root}/${isAmbiguous(project.plan, item) ? item.key : item.slugPath}`;
  if (item.kind === 'task') return { ...taskRow(project, item, parent), id };
  const waiting = (): string | undefined =>
    item.kind === 'step' && !isFinished(item) ? waitingWords(project.plan, item) : undefined;
  const standing = checklistStanding(root, item.key);
  const tried = standing && `checklist: ${standing.words}`;
  const row: Row = {
    // VS Code would keep a row shut that it first saw with nothing in it.
    id: childrenOf(item).length > 0 ? id : `${id}#empty`,
    root,
    key: item.key,
    parent,
    children: () => childrenOf(item).map((child) => itemRow(project, child, row, focus)),
    tooltip: () =>
      tooltip(
        item.title,
        `${capitalised(item.kind)} ${item.id} · ${progressWords(item.progress)}`,
        capitalised(waiting() ?? ''),
        capitalised(tried ?? ''),
      ),
    present: () => {
      const { done, total } = item.progress;
      const hasReady = tasksOf(item).some((task) => isReady(project.plan, task));
      return {
        label: item.title,
        description: [total > 0 ? `${done}/${total}` : 'no tasks yet', waiting(), standing?.badge]
          .filter(Boolean)
          .join(' · '),
        iconPath: containerIcon(item),
        contextValue: item.kind + (hasReady ? '.ready' : isFinished(item) ? '.done' : ''),
        command: link('Open', 'director.openItem', { root, key: item.key }),
        collapsibleState: childrenOf(item).length === 0 ? None : focus && contains(item, focus) ? Expanded : Collapsed,
        accessibilityInformation: {
          label: `${capitalised(item.kind)}: ${item.title}, ${progressWords(item.progress)}${tried ? `, ${tried}` : ''}`,
        },
      };
    },
  };
  return row;
}

/** A row goes by its slug path where it can, so that it stays expanded and selected when it is renumbered. */
function isAmbiguous(plan: Plan, item: Item): boolean {
  const parent = parentOf(item);
  const siblings: readonly Item[] = parent ? childrenOf(parent) : plan.goals;
  const hasNamesake = siblings.some((other) => other !== item && other.slugPath === item.slugPath);
  return hasNamesake || (parent !== undefined && isAmbiguous(plan, parent));
}

function containerIcon(item: Goal | Step): vscode.ThemeIcon {
  return isFinished(item) ? iconOf('done') : new vscode.ThemeIcon(item.kind === 'goal' ? 'milestone' : 'layers');
}
