import path from 'node:path';
import * as vscode from 'vscode';
import { batchLook, isUnderWay, isUnfinished, type Board } from '../../plan/agents';
import type { Problem } from '../../plan/model';
import type { NextAction } from '../../plan/next-action';
import { count } from '../../plan/words';
import { describeProblem, type Build, type Project } from '../../project/project';
import { unsettledProposals } from '../../workflows/next-action';
import { buildWords, quickBuild } from '../../workflows/standing';
import { boardAt } from '../agents/boards';
import { iconOf } from '../appearance';
import { link, openLink } from '../commands';
import { tooltip } from '../literal';
import { fileUri } from '../workspace';
import { taskRow } from './task-row';
import { groupRows, type Row } from './tree';

const MOST_ROWS = 50;

/** A row that is yet to be given its group. */
type Entry = (group: Row) => Row;

function buildsIn(project: Project, ...states: string[]): Entry[] {
  const fits = (build: Build): boolean => !build.run.worktree && states.includes(buildWords(build).state);
  const quick = quickBuild(project);
  return [
    ...[...project.builds].flatMap(([task, build]) =>
      fits(build) ? (group: Row) => taskRow(project, task, group) : [],
    ),
    ...(quick && fits(quick) ? [(group: Row) => quickRow(quick, group)] : []),
  ];
}

function waitingForYou(project: Project): Entry[] {
  const proposals = unsettledProposals(project).map((one, at) => (group: Row) => proposalRow(one, at, group));
  return [...proposals, ...buildsIn(project, 'needs-you', 'stopped')];
}

export function needsYouCount(project: Project): number {
  return waitingForYou(project).length + project.problems.length;
}

export function upNextRows(project: Project, parent: Row | undefined): Row[] {
  const { root } = project;
  const place = { root, parent };
  const building = buildsIn(project, 'building');
  const board = boardAt(root);
  // Nothing else can be built while agents are.
  const ready = board && isUnderWay(board) ? [] : project.ready().filter((task) => !project.runOf(task));
  return [
    ...(board && isUnfinished(board) ? [batchRow(root, board, parent)] : []),
    ...groupRows(place, 'Building', building.length, (row) => building.map((entry) => entry(row))),
    ...groupRows(place, 'Needs you', needsYouCount(project), (row) => [
      ...waitingForYou(project).map((entry) => entry(row)),
      ...project.problems.slice(0, MOST_ROWS).map((problem) => problemRow(root, problem, row)),
    ]),
    ...groupRows(place, 'Ready', ready.length, (row) => [
      ...ready.slice(0, MOST_ROWS).map((task, at) => taskRow(project, task, row, at === 0)),
      ...(ready.length > MOST_ROWS ? [moreRow(ready.length - MOST_ROWS, row)] : []),
    ]),
  ];
}

function batchRow(root: string, board: Board, parent: Row | undefined): Row {
  return {
    id: `${root}#agents`,
    root,
    parent,
    tooltip: () => tooltip(batchLook(board).label, board.news.message),
    present: () => ({
      label: batchLook(board).label,
      description: `${board.progress.done}/${board.progress.total}`,
      iconPath: iconOf(batchLook(board).state),
      command: link('Show Agents', 'director.showAgents', { root }),
    }),
  };
}

function quickRow(build: Build, parent: Row): Row {
  const [{ root }, { key, title }, { state, label, reason }] = [parent, build.run.task, buildWords(build)];
  return {
    id: `${root}#${key}`,
    root,
    key,
    parent,
    tooltip: () => tooltip(title, `${label}. ${reason}`),
    present: () => ({
      label: title,
      description: `${label.toLowerCase()} · quick change`,
      iconPath: iconOf(state),
      contextValue: build.live ? 'quick.live' : 'quick.stopped',
      command: build.live ? link('Show Terminal', 'director.showTerminal', { root, key }) : undefined,
    }),
  };
}

function proposalRow({ action, label, reason }: NextAction, at: number, parent: Row): Row {
  const { root } = parent;
  return {
    id: `${parent.id}#proposal ${at}`,
    root,
    parent,
    tooltip: () => tooltip(label, reason),
    present: () => ({
      label,
      description: reason,
      iconPath: iconOf('needs-you'),
      command: link(label, `director.${action}`, { root }),
    }),
  };
}

function problemRow(root: string, problem: Problem, parent: Row): Row {
  const { file, line, message } = problem;
  const place = `${path.basename(file)}${line ? `:${line}` : ''}`;
  return {
    id: `${root}#${describeProblem(problem)}`,
    root,
    parent,
    tooltip: () => tooltip(place, message, file),
    present: () => ({
      label: place,
      description: message,
      iconPath: iconOf('broken'),
      command: openLink('Open', fileUri(root, file), line),
    }),
  };
}

function moreRow(more: number, parent: Row): Row {
  const { root } = parent;
  return {
    id: `${parent.id}#more`,
    root,
    parent,
    present: () => ({
      label: `${count(more, 'more task')}…`,
      iconPath: new vscode.ThemeIcon('ellipsis'),
      command: link('Go to Task', 'director.goToTask', { root }),
    }),
  };
}
