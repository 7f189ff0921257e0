/** The tools with which Blueprint and Pivot read and propose a gameplan. */
import * as z from 'zod/mini';
import { defineTool, words, type Tool } from '../../agent/tool';
import { DirectorError } from '../../plan/error';
import { findItem } from '../../plan/find';
import { VISION_FILE } from '../../plan/layout';
import { proposalFrom, PROPOSE_PLAN_INPUT } from '../../plan/review/input';
import { withVision, type VisionParts } from '../../plan/review/vision';
import { Project } from '../../project/project';
import { awaitReviewTool, propose } from '../conversation/reviewing';
import type { Talk } from '../conversation/workflow';
import { gameplanText } from './context';
import { stepResearchTools } from './step-research';

/** `vision` holds the parts of the vision that this conversation may revise. */
export function planTools(talk: Talk, vision: z.ZodMiniType<VisionParts>): Tool[] {
  const { root, conversation } = talk;
  const proposePlan = defineTool(
    'propose_plan',
    'Propose new work, or changes to the gameplan. Waits while the user reviews it, and answers with their decision.',
    z.extend(z.omit(PROPOSE_PLAN_INPUT, { vision: true }), { vision: z.optional(vision) }),
    ({ vision: parts, ...input }, signal) => {
      const before = new Project(root).text(VISION_FILE) ?? '';
      const after = parts ? withVision(before, parts) : before;
      const proposal = proposalFrom({ ...input, ...(after !== before && { vision: after }) }, conversation.workflow);
      return propose(talk, { ...proposal, idea: conversation.options.idea }, signal);
    },
  );
  return [readGameplanTool(talk), proposePlan, awaitReviewTool(talk), ...stepResearchTools(talk)];
}

export function readGameplanTool({ root }: Talk): Tool {
  return defineTool(
    'read_gameplan',
    'The goals, steps and tasks as they are now, with their ids and folders.',
    z.object({ goal: z.optional(words(1000, 'Id of one goal to show in full, even if it is finished.')) }),
    ({ goal }) => {
      const project = new Project(root);
      const only = goal === undefined ? undefined : findItem(project.plan, goal);
      if (only && only.kind !== 'goal')
        throw new DirectorError(`${only.id} is a ${only.kind}. Name a goal, such as 2.`);
      return gameplanText(project, only);
    },
  );
}
