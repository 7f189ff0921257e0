/** What a batch has cost so far. */
import { addUsage, usageSince, type Usage } from '../../plan/usage';
import { readPulse, type Batch } from '../../project/batch';
import type { Project } from '../../project/project';
import { isAgentRun, isLive } from '../../project/runs/record';

/** By the agents that have ended, and so far by those that run. */
export function spentBy({ root, runs }: Project, batch: Batch): Usage | undefined {
  const running = runs.filter(isAgentRun).flatMap((run) => {
    const { spent, agentSince } = run.worktree;
    const usage = agentSince && isLive(run) ? readPulse(root, run.id)?.usage : undefined;
    return usage ? usageSince(spent, usage) : [];
  });
  const all = [...(batch.spent ? [batch.spent] : []), ...running];
  return all.length > 0 ? all.reduce(addUsage) : undefined;
}

export function isOverBudget(project: Project, batch: Batch): boolean {
  return batch.ceiling !== undefined && (spentBy(project, batch)?.dollars ?? 0) >= batch.ceiling;
}
