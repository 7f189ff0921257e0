/** Backlog.md, the nearest tool of this kind, to measure beside Director. */
import fs from 'node:fs';
import path from 'node:path';
import { doneWhen } from '../../src/plan/item-file';
import { tasksOf, type Task } from '../../src/plan/model';
import { needsOf } from '../../src/plan/readiness';
import type { Project } from '../../src/project/project';
import { cacheFolder } from '../code-server';
import { runProgram } from '../programs';
import { outputOf, type Command } from './command';

const VERSION = '1.52.0';
/** Without git, which would cost it time that Director does not spend. */
const CONFIG = `project_name: "Bench"
default_status: "To Do"
statuses: ["To Do", "In Progress", "Done"]
remote_operations: false
check_active_branches: false
filesystem_only: true
task_prefix: "task"
`;

/** The command that lists its ready tasks, installed into the cache if need be. `undefined` where that fails. */
export function backlogReady(): Command | undefined {
  const cwd = path.join(cacheFolder(), `backlog.md-${VERSION}`);
  const backlog = [process.execPath, path.join(cwd, 'node_modules/backlog.md/cli.js')] as const;
  try {
    if (!fs.existsSync(backlog[1])) {
      fs.mkdirSync(cwd, { recursive: true });
      runProgram('npm', ['install', '--prefix', cwd, '--ignore-scripts', '--no-audit', `backlog.md@${VERSION}`], {
        cwd,
      });
    }
    outputOf({ command: [...backlog, '--version'], cwd });
    return [...backlog, 'task', 'list', '--ready', '--plain'];
  } catch (error) {
    console.log(`Skipping Backlog.md ${VERSION}, which could not be installed in ${cwd}: ${String(error)}`);
    return undefined;
  }
}

/** The same tasks in its format. It has no steps, so a need on one becomes a need on each of its tasks. */
export function writeBacklog(root: string, project: Project): void {
  const folder = path.join(root, 'backlog');
  const idOf = ({ order }: Task): string => `TASK-${order + 1}`;
  fs.mkdirSync(path.join(folder, 'tasks'), { recursive: true });
  fs.writeFileSync(path.join(folder, 'config.yml'), CONFIG);
  for (const task of project.plan.tasks) {
    const text = project.text(task.file) ?? '';
    const needs = needsOf(project.plan, task).flatMap(({ target }) => tasksOf(target));
    const lines = [
      ...['---', `id: ${idOf(task)}`, `title: ${task.title}`, `status: ${task.done ? 'Done' : 'To Do'}`],
      ...[`created_date: '2026-01-01 09:00'`, `dependencies: [${needs.map(idOf).join(', ')}]`, '---', ''],
      ...['## Description', '', text.slice(text.indexOf('## What'), text.indexOf('## Done')).replace(/^## /gm, '')],
      ...['## Acceptance Criteria', '<!-- AC:BEGIN -->'],
      ...doneWhen(text).map((entry, at) => `- [ ] #${at + 1} ${entry}`),
      '<!-- AC:END -->\n',
    ];
    const name = `${idOf(task).toLowerCase()} - ${task.title.replaceAll(' ', '-')}.md`;
    fs.writeFileSync(path.join(folder, 'tasks', name), lines.join('\n'));
  }
}
