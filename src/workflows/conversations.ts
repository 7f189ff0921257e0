/** Every conversation that Director can start. */
import { DirectorError } from '../plan/error';
import type { Workflow } from './conversation/workflow';
import { architecture } from './documents/architecture';
import { decision } from './documents/decision';
import { design } from './documents/design';
import type { DocumentKind } from './documents/kind';
import { codeReview } from './inspect/review';
import { rulesReview } from './inspect/rules';
import { blueprint } from './planning/blueprint';
import { brainstorm } from './planning/brainstorm';
import { onboard } from './planning/onboard';
import { pivot } from './planning/pivot';
import { refresh } from './planning/refresh';

export const WORKFLOWS: readonly Workflow[] = [
  onboard,
  refresh,
  blueprint,
  pivot,
  brainstorm,
  design,
  decision,
  architecture,
];
const REVIEWERS = [codeReview, rulesReview];

export function workflowNamed(name: string): Workflow {
  const workflow = [...WORKFLOWS, ...REVIEWERS].find((one) => one.name === name);
  if (workflow) return workflow;
  throw new DirectorError(`This version of Director has no "${name}". Start the conversation again.`);
}

export function documentNamed(name: string): DocumentKind {
  const { title, document } = workflowNamed(name);
  if (document) return document;
  throw new DirectorError(`${title} writes no document.`);
}
