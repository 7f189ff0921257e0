import path from 'node:path';
import * as vscode from 'vscode';
import type { Problem, Task } from '../../plan/model';
import { count } from '../../plan/words';
import { describeProblem, type Project } from '../../project/project';
import { buildWords } from '../../workflows/standing';
import { iconOf } from '../appearance';
import { link, openLink } from '../commands';
import { tooltip } from '../literal';
import { fileUri } from '../workspace';
import { taskRow } from './task-row';
import type { Row } from './tree';

const MOST_ROWS = 50;

function buildsIn(project: Project, ...states: string[]): Task[] {
  return [...project.builds].flatMap(([task, build]) => (states.includes(buildWords(build).state) ? task : []));
}

export function needsYouCount(project: Project): number {
  return buildsIn(project, 'needs-you', 'stopped').length + project.problems.length;
}

export function upNextRows(project: Project, parent: Row | undefined): Row[] {
  const { root } = project;
  const group = (label: string, size: number, rows: (group: Row) => Row[]): Row[] => {
    const row: Row = {
      id: `${root}#${label}`,
      root,
      parent,
      children: () => rows(row),
      present: () => ({ label, description: String(size), collapsibleState: vscode.TreeItemCollapsibleState.Expanded }),
    };
    return size > 0 ? [row] : [];
  };
  const building = buildsIn(project, 'building');
  const ready = project.ready().filter((task) => !project.runOf(task));
  return [
    ...group('Building', building.length, (row) => building.map((task) => taskRow(project, task, row))),
    ...group('Needs you', needsYouCount(project), (row) => [
      ...buildsIn(project, 'needs-you', 'stopped').map((task) => taskRow(project, task, row)),
      ...project.problems.slice(0, MOST_ROWS).map((problem) => problemRow(root, problem, row)),
    ]),
    ...group('Ready', ready.length, (row) => [
      ...ready.slice(0, MOST_ROWS).map((task, at) => taskRow(project, task, row, at === 0)),
      ...(ready.length > MOST_ROWS ? [moreRow(ready.length - MOST_ROWS, row)] : []),
    ]),
  ];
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
