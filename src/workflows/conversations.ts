/** Every conversation that Director can start. */
import { DirectorError } from '../plan/error';
import type { Workflow } from './conversation/workflow';

export const WORKFLOWS: readonly Workflow[] = [];

export function workflowNamed(name: string): Workflow {
  const workflow = WORKFLOWS.find((one) => one.name === name);
  if (workflow) return workflow;
  throw new DirectorError(`This version of Director has no "${name}". Start the conversation again.`);
}
