/** What a batch will do, in words, before it starts. */
import type { BoardTask } from '../../plan/agents';
import type { Task } from '../../plan/model';
import { priceWords } from '../../plan/usage';
import { count, listed, nameOf, oneLine, shorten } from '../../plan/words';
import type { Batch } from '../../project/batch';
import type { Project } from '../../project/project';
import { inStartOrder, reachable, tasksIn } from './task-order';

const MOST_LISTED = 12;

const MODES: Readonly<Record<string, string>> = {
  acceptEdits: 'edit files in their own copy',
  bypassPermissions: 'do anything on this computer without asking',
  auto: 'do whatever Claude Code judges to be safe',
};

export interface Preview {
  readonly message: string;
  readonly detail: string;
  readonly order: readonly BoardTask[];
  readonly leftOut: readonly (BoardTask & { readonly why: string })[];
}

export function scopeName({ scope }: Pick<Batch, 'scope'>): string {
  return scope ? nameOf(scope) : 'everything';
}

export function boardTask({ id, key, title }: Pick<Task, 'id' | 'key' | 'title'>): BoardTask {
  return { id, key, title };
}

export function dollarWords(dollars: number): string {
  return priceWords({ dollars, tokens: 0, estimated: false });
}

export function previewOf(project: Project, batch: Batch): Preview {
  const reached = reachable(project, tasksIn(project.plan, batch.scope));
  const order = inStartOrder(project, reached.order, batch.maxAgents).map(boardTask);
  const leftOut = [...reached.leftOut].map(([task, why]) => ({ ...boardTask(task), why }));
  const agents = Math.min(batch.maxAgents, order.length);
  const line = ({ id, title }: BoardTask): string => `${id}  ${shorten(oneLine(title), 60)}`;
  const message =
    batch.ways.length > 0
      ? `Try ${scopeName(batch)} ${batch.ways.length} ways?`
      : `Build ${scopeName(batch)}: ${count(order.length, 'task')}, ${agents > 1 ? `up to ${agents} at once` : 'one at a time'}?`;
  const parts = [
    batch.ways.length > 0
      ? batch.ways.map((way, at) => `${'abc'.charAt(at)}. ${shorten(oneLine(way), 200)}`).join('\n')
      : list('In this order, as their needs are met:', order.map(line)),
    list(
      'Left out:',
      leftOut.map((one) => `${line(one)} (${one.why})`),
      4,
    ),
    permissions(project, batch),
    limits(project, batch),
  ];
  return { message, detail: parts.filter(Boolean).join('\n\n'), order, leftOut };
}

function list(heading: string, lines: readonly string[], most = MOST_LISTED): string {
  const shown = lines.length > most ? [...lines.slice(0, most - 1), `and ${lines.length - most + 1} more`] : lines;
  return lines.length > 0 ? [heading, ...shown].join('\n') : '';
}

function permissions({ config, plan }: Project, { claude, inTerminals, scope }: Batch): string {
  const own = tasksIn(plan, scope).flatMap((task) => (task.done ? [] : (task.source.settings.checks ?? [])));
  const checks = [...new Set([...(config.checks ?? []), ...own])];
  const quoted = (commands: readonly string[]): string =>
    listed(
      commands.map((one) => `"${one}"`),
      6,
    );
  const may = [
    MODES[claude.permissionMode] ?? 'read the project',
    ...(checks.length > 0 ? ['run the checks'] : []),
    ...(claude.allowedTools.length > 0 ? [`use ${listed(claude.allowedTools, 6)}`] : []),
  ];
  const prepared = [
    ...(config.copyFiles.length > 0 ? [`a copy of ${listed(config.copyFiles, 6)}`] : []),
    ...(config.setup?.length ? [quoted(config.setup)] : []),
  ];
  return [
    inTerminals ? 'Each agent has a terminal that you can watch.' : 'The work goes on in the background.',
    `Agents may ${listed(may, Infinity)}.`,
    claude.permissionMode !== 'bypassPermissions' &&
      (inTerminals ? 'They ask you for anything else.' : 'Anything else is denied.'),
    prepared.length > 0 && `Each copy is prepared with ${prepared.join(' and ')}.`,
    checks.length > 0
      ? `Work is saved when it passes ${quoted(checks)}.`
      : 'No checks are set, so work is saved unchecked.',
  ]
    .filter(Boolean)
    .join(' ');
}

function limits({ config }: Project, { taskBudget, budget, gates, remote }: Batch): string {
  const spending = [
    taskBudget && `${dollarWords(taskBudget)} a task`,
    budget && `${dollarWords(budget)} in all`,
  ].filter(Boolean);
  return [
    spending.length > 0 ? `Spending stops at ${spending.join(' and ')}.` : 'There is no spending limit.',
    `A task needs you after ${config.maxRetryCycles + 1} ${config.maxRetryCycles === 0 ? 'try' : 'tries'}, or ${count(config.silentMinutes, 'minute')} of silence.`,
    gates.includes('plan') && 'You see each plan before any code.',
    gates.includes('diff') && "You see each task's changes before they are saved.",
    remote && `Tasks are claimed on "${remote}", and each save is pushed there with any earlier saves of yours.`,
  ]
    .filter(Boolean)
    .join(' ');
}
