/** Every conversation that Director can start. */
import { DirectorError } from '../plan/error';
import type { Workflow } from './conversation/workflow';
import { blueprint } from './planning/blueprint';
import { brainstorm } from './planning/brainstorm';
import { onboard } from './planning/onboard';
import { pivot } from './planning/pivot';
import { refresh } from './planning/refresh';

export const WORKFLOWS: readonly Workflow[] = [onboard, refresh, blueprint, pivot, brainstorm];

export function workflowNamed(name: string): Workflow {
  const workflow = WORKFLOWS.find((one) => one.name === name);
  if (workflow) return workflow;
  throw new DirectorError(`This version of Director has no "${name}". Start the conversation again.`);
}
