import * as z from 'zod/mini';
import { described } from '../../plan/edit/schema';
import { VISION_PARTS } from '../../plan/review/vision';
import reviewing from '../conversation/reviewing.md';
import type { Workflow } from '../conversation/workflow';
import { planningContext } from './context';
import prompt from './pivot.md';
import { planTools } from './plan-tools';
import { stepResearchers, stepResearchPrompt } from './step-research';
import tasks from './tasks.md';

const REVISION = described(
  z.partial(VISION_PARTS),
  'Only when the purpose has changed. Each part that you give replaces that part of the vision.',
);

export const pivot: Workflow = {
  name: 'pivot',
  title: 'Pivot',
  role: 'planner',
  needs: ['vision', 'gameplan'],
  web: true,
  prompt: (talk) => [prompt, tasks, reviewing, stepResearchPrompt(talk)].join('\n'),
  context: ({ project }) => planningContext(project),
  tools: (talk) => planTools(talk, REVISION),
  subagents: stepResearchers,
};
