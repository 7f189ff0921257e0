/** Decides, from the records alone, which tasks get a turn now. */
import path from 'node:path';
import { markOf, recall } from '../../plan/find';
import { tasksOf, type Plan, type Task } from '../../plan/model';
import { unmetNeeds } from '../../plan/readiness';
import type { Batch } from '../../project/batch';
import { newId } from '../../project/git/history';
import { worktreePath } from '../../project/git/worktrees';
import { markProcess } from '../../project/liveness';
import { localStamp } from '../../project/local';
import type { Project } from '../../project/project';
import { isAgentRun, type AgentRun } from '../../project/runs/record';
import { deleteRun, storeRun, updateAgentRun } from '../../project/runs/store';
import { checksFor, rulesFor } from '../build/rules';
import { othersIn } from './agent';
import { isOverBudget } from './budget';
import { collision, footprintOf, footprints, inBuildOrder, tasksIn, whyNotNow } from './task-order';

export interface Turn {
  /** The runs that have a job already. */
  readonly busy: ReadonlySet<string>;
  /** Slug paths of the tasks that other machines are building. */
  readonly building: readonly string[];
  /** The project's folder within its repository. */
  readonly prefix: string;
}

/** Call with the lock held. Opens the runs that are to have a job, and gives their ids. */
export async function takeTurn(project: Project, batch: Batch, { busy, building, prefix }: Turn): Promise<string[]> {
  const { root, plan } = project;
  const runs = project.runs.filter(isAgentRun).filter(({ phase }) => phase !== 'done');
  const idle = runs.filter(({ id }) => !busy.has(id));
  const adopted = idle.filter((run) => othersIn(run).length > 0);
  const active = [...runs.filter(({ id }) => busy.has(id)), ...adopted];
  const started = adopted.map(({ id }) => id);
  if (batch.halt) return started;

  const due = idle.filter((run) => !adopted.includes(run) && !run.worktree.hold && run.worktree.batch === batch.id);
  for (const run of due.filter(({ passed }) => passed)) started.push(await reopen(root, run, 'queued'));
  if ((batch.waitUntil ?? 0) > Date.now() || isOverBudget(project, batch)) return started;

  let free = batch.maxAgents - active.filter(({ worktree }) => !['queued', 'landing'].includes(worktree.stage)).length;
  if (free <= 0) return started;
  const underWay = [
    ...footprints(project, [...active, ...due.filter(({ passed }) => passed)]),
    ...plan.tasks.filter(({ slugPath }) => building.includes(slugPath)).map((task) => footprintOf(task)),
  ];
  for (const run of due.filter(({ passed }) => !passed)) {
    const [mine] = footprints(project, [run]);
    if (free <= 0 || (mine && collision(mine, underWay))) continue;
    started.push(await reopen(root, run, 'preparing'));
    if (mine) underWay.push(mine);
    free--;
  }
  const passed = [...active, ...due].filter((run) => run.passed && !run.worktree.hold);
  const landing = new Set(passed.map((run) => recall(plan, run.task)));
  const begun = new Set(runs.map((run) => recall(plan, run.task)));
  for (const task of batch.isPaused ? [] : inBuildOrder(plan, tasksIn(plan, batch.scope))) {
    if (free <= 0) break;
    if (begun.has(task)) continue;
    // Its place is kept, or less urgent work would take the agent that the task before it has just let go.
    if (waitsOnlyFor(plan, task, landing)) free--;
    if (whyNotNow(project, batch, task, underWay)) continue;
    for (const way of waysOf(batch)) started.push(await begin(project, batch, task, { prefix, way }));
    underWay.push(footprintOf(task));
    free--;
  }
  return started;
}

function waitsOnlyFor(plan: Plan, task: Task, others: ReadonlySet<Task | undefined>): boolean {
  const unmet = others.size > 0 ? unmetNeeds(plan, task) : [];
  return unmet.length > 0 && unmet.every(({ target }) => tasksOf(target).every((one) => one.done || others.has(one)));
}

function waysOf({ ways }: Batch): AgentRun['worktree']['way'][] {
  return ways.length > 0 ? ways.map((approach, at) => ({ letter: 'abc'.charAt(at), approach })) : [undefined];
}

async function reopen(root: string, { id }: AgentRun, stage: 'queued' | 'preparing'): Promise<string> {
  await updateAgentRun(root, id, { phase: 'starting', processes: [markProcess(process.pid)], worktree: { stage } });
  return id;
}

async function begin(
  project: Project,
  batch: Batch,
  task: Task,
  { prefix, way }: { prefix: string; way: AgentRun['worktree']['way'] },
): Promise<string> {
  const { root } = project;
  const [id, earlier] = [newId(), project.runOf(task)?.run];
  // A build in the project's own folder that stopped with nothing to show.
  if (earlier && !earlier.worktree) deleteRun(root, earlier.id);
  const top = worktreePath(root, id);
  const slug = task.slugPath
    .slice(task.slugPath.lastIndexOf('/') + 1)
    .replace(/[^a-z\d]+/gi, '-')
    .slice(0, 40);
  await storeRun(root, {
    ...{ id, stamp: localStamp(root), task: markOf(task), headless: true, phase: 'starting', base: null },
    ...{ notes: [], conversations: [], left: [], failures: 0, startedAt: Date.now(), updatedAt: Date.now() },
    processes: [markProcess(process.pid)],
    branch: `director/${`${slug}-${id.slice(0, 6)}`.replace(/^-+/, '')}`,
    rules: rulesFor(project, checksFor(project, task), batch.claude.claudePath, ''),
    worktree: {
      ...{ batch: batch.id, top, folder: path.resolve(top, prefix), state: 'none', stage: 'preparing', way },
      ...{
        gates: batch.gates,
        ceiling: batch.taskBudget,
        tell: [],
        conflicts: [],
        reserved: [],
        wrote: [],
        workedMs: 0,
      },
    },
  });
  return id;
}
