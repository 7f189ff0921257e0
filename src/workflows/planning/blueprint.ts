import * as z from 'zod/mini';
import { described } from '../../plan/edit/schema';
import { VISION_FILE } from '../../plan/layout';
import { questionsIn } from '../../plan/overview/vision';
import { VISION_PARTS } from '../../plan/review/vision';
import reviewing from '../conversation/reviewing.md';
import type { Workflow } from '../conversation/workflow';
import prompt from './blueprint.md';
import { planningContext } from './context';
import { planTools } from './plan-tools';
import { stepResearchers, stepResearchPrompt } from './step-research';
import tasks from './tasks.md';

const ANSWERS = described(
  z.partial(z.pick(VISION_PARTS, { decisions: true, openQuestions: true })),
  'Only if they settled an open question. Each list replaces the one in the vision.',
);

export const blueprint: Workflow = {
  name: 'blueprint',
  title: 'Blueprint',
  role: 'planner',
  needs: ['vision'],
  web: true,
  prompt: (talk) => [prompt, tasks, reviewing, stepResearchPrompt(talk)].join('\n'),
  context: ({ project }) => {
    const questions = questionsIn(VISION_FILE, project.text(VISION_FILE) ?? '').map(({ text }) => `- ${text}`);
    return [...planningContext(project), { tag: 'open-questions', text: questions.join('\n') || 'There are none.' }];
  },
  tools: (talk) => planTools(talk, ANSWERS),
  subagents: stepResearchers,
  hasMoreToDo: ({ plan }) => plan.goals.some(({ steps }) => steps.length === 0),
};
