/** What a build is held to. */
import type { Task } from '../../plan/model';
import type { Project } from '../../project/project';
import type { Run } from '../../project/runs/record';

/** The project's checks and the task's own. */
export function checksFor(project: Project, task?: Task): string[] {
  return [...new Set([...(project.config.checks ?? []), ...(task?.source.settings.checks ?? [])])];
}

export function rulesFor(project: Project, checks: string[], claudePath: string, cliScript: string): Run['rules'] {
  const { checkTimeoutSeconds, maxRetryCycles, costTracking, costRate, reviewBuilds } = project.config;
  return {
    checks,
    timeoutSeconds: checkTimeoutSeconds,
    maxRetries: maxRetryCycles,
    costRate: costTracking ? costRate : null,
    reviewer: { claudePath, cliScript, always: reviewBuilds },
  };
}
