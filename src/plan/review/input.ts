/** What a model fills in to propose a plan: new work nested as it would be read, and revisions as changes. */
import * as z from 'zod/mini';
import { described, FIELDS, list, text, type PlanEdit } from '../edit/schema';
import { PROPOSAL, type Proposal } from './proposal';

const NAME = text(1000, 1);

function maybe<Schema extends z.ZodMiniType>(schema: Schema, description: string): z.ZodMiniOptional<Schema> {
  return z.optional(described(schema, description));
}

const REF = maybe(NAME, 'A short name of your own, for pointing at this from elsewhere in the proposal.');
const NEEDS = described(list(1000), 'Refs or ids of all that must be finished first. [] if nothing.');
const DECISIONS = maybe(FIELDS.decisions, 'Choices that affect this step: settled, up to the builder, or for later.');
const BEFORE = maybe(NAME, 'Id or ref of the sibling to go in front of. Last if left out.');

const TASK = z.strictObject({
  ref: REF,
  title: described(FIELDS.title, 'A few plain words.'),
  description: described(text(undefined, 1), 'What to do, for a builder who has not seen this conversation.'),
  why: described(text(undefined, 1), 'Why it matters to the user.'),
  size: FIELDS.size,
  sizeNote: maybe(FIELDS.sizeNote, 'One sentence on what makes it that size.'),
  doneWhen: described(FIELDS.doneWhen, 'Three to five things that one can observe.'),
  needs: NEEDS,
  touches: maybe(FIELDS.touches, 'Globs of the files it will change.'),
  checks: maybe(FIELDS.checks, "Commands that must pass for this task, beyond the project's."),
  priority: maybe(FIELDS.priority, '0 (highest) to 4. Usually left out.'),
  labels: z.optional(FIELDS.labels),
});

const STEP = z.strictObject({
  ref: REF,
  title: FIELDS.title,
  description: described(text(undefined, 1), 'What one can see working once the step is done.'),
  needs: z.optional(NEEDS),
  decisions: DECISIONS,
  tasks: maybe(z.array(TASK), 'Two to seven, each for one sitting.'),
});

const GOAL = z.strictObject({
  ref: REF,
  title: described(FIELDS.title, 'An outcome for the user, not an activity.'),
  description: described(text(undefined, 1), 'What success looks like.'),
  before: BEFORE,
  steps: maybe(z.array(STEP), 'Two to five. Left out while only the goals are being agreed.'),
});

const ITEM = described(NAME, 'Id in the gameplan as it is now, such as 2.1.3.');

export const PROPOSE_PLAN_INPUT = z.strictObject({
  title: described(PROPOSAL.shape.title, 'What is proposed, in a few words.'),
  summary: maybe(text(4000), 'For the user: the thinking behind it, in two or three sentences.'),
  goals: maybe(z.array(GOAL), 'New goals. Never restate what is already in the gameplan.'),
  steps: maybe(
    z.array(z.extend(STEP, { goal: described(NAME, 'Id of the goal.'), before: BEFORE })),
    'New steps for goals that exist.',
  ),
  tasks: maybe(
    z.array(z.extend(TASK, { step: described(NAME, 'Id of the step.'), before: BEFORE })),
    'New tasks for steps that exist.',
  ),
  change: maybe(
    z.array(z.strictObject({ item: ITEM, ...z.partial(z.omit(TASK, { ref: true })).shape, decisions: DECISIONS })),
    'Unfinished goals, steps or tasks to revise. Give only the fields that change; a list replaces the old one.',
  ),
  move: z.optional(
    z.array(z.strictObject({ item: ITEM, parent: maybe(NAME, 'Id or ref of its new goal or step.'), before: BEFORE })),
  ),
  remove: z.optional(z.array(z.strictObject({ item: ITEM, reason: described(text(2000, 1), 'For the user.') }))),
  overview: maybe(text(undefined, 1), 'How the goals lead to the vision, in a short paragraph.'),
  vision: maybe(text(undefined, 1), 'The whole of a revised VISION.md. Only when the purpose has changed.'),
  checks: maybe(list(), 'All the commands that must pass before any task is done.'),
  setup: maybe(list(), 'All the commands that prepare a fresh copy of the project.'),
});

export type ProposePlanInput = z.infer<typeof PROPOSE_PLAN_INPUT>;

export function proposalFrom(input: ProposePlanInput, workflow: string): Proposal {
  const { goals = [], steps = [], tasks = [], change = [], move = [], remove = [], ...rest } = input;
  let unnamed = 0;
  const stepEdits = ({ tasks: inner = [], ...step }: z.infer<typeof STEP>, parent: string): PlanEdit[] => {
    const ref = step.ref ?? `new step ${++unnamed}`;
    return [{ op: 'add', kind: 'step', ...step, ref, parent }, ...inner.map((task) => taskEdit(task, ref))];
  };
  const edits = [
    ...goals.flatMap(({ steps: inner = [], ...goal }): PlanEdit[] => {
      const ref = goal.ref ?? `new goal ${++unnamed}`;
      return [{ op: 'add', kind: 'goal', ...goal, ref }, ...inner.flatMap((step) => stepEdits(step, ref))];
    }),
    ...steps.flatMap(({ goal, ...step }) => stepEdits(step, goal)),
    ...tasks.map(({ step, ...task }) => taskEdit(task, step)),
    ...change.flatMap(({ item, needs, ...fields }): PlanEdit[] => [
      ...(Object.keys(fields).length > 0 || !needs ? [{ op: 'change' as const, item, ...fields }] : []),
      ...(needs ? [{ op: 'set-needs' as const, item, needs }] : []),
    ]),
    ...move.map((one): PlanEdit => ({ op: 'move', ...one })),
    ...remove.map((one): PlanEdit => ({ op: 'remove', ...one })),
  ];
  return { ...rest, workflow, edits };
}

function taskEdit(task: z.infer<typeof TASK>, parent: string): PlanEdit {
  return { op: 'add', kind: 'task', ...task, parent };
}
