/** What `director mcp` offers to an agent that Director did not start. */
import * as z from 'zod/mini';
import { defineTool, words, type Tool } from '../../agent/tool';
import { described } from '../../plan/edit/schema';
import { DirectorError } from '../../plan/error';
import { findTask, recall } from '../../plan/find';
import { proposalFrom, PROPOSE_PLAN_INPUT } from '../../plan/review/input';
import { NOTE_KINDS } from '../../plan/task-notes';
import { oneLine } from '../../plan/words';
import { settlePlan } from '../../project/lock';
import { Project } from '../../project/project';
import { readProposals } from '../../project/proposals';
import { finishTool } from '../build/tools';
import { UNSAVED_CHOICES } from '../build/unsaved';
import { leaveMessage, noteOn, recordDiscovery } from '../coordinate/notes';
import { planText } from '../coordinate/read-plan';
import { submitProposal } from '../review/propose';
import type { Claim } from './claim';
import { readyText, standingText } from './orientation';

const WORKFLOW = 'agent';
const MOST_READY = 50;
const LATEST_OUTCOMES = 3;
const NOTHING = z.object({});

export function outsideTools(root: string, claim: Claim): Tool[] {
  return [
    finishTool((report, signal) => claim.finish(report, signal)),
    ...readingTools(root, claim),
    defineTool(
      'claim',
      'Take a task, before you change any file for it. Answers with your brief.',
      z.object({
        id: z.optional(words(1000, 'Such as 2.1.3. Without it, the next task that is ready.')),
        unsaved: z.optional(
          described(
            z.enum(UNSAVED_CHOICES, 'This must be save, set-aside or include.'),
            'For files that are changed already: include if they are your work on this task, or else as the user says.',
          ),
        ),
      }),
      (wish, signal) => claim.take(wish, signal),
    ),
    defineTool(
      'release',
      'Give up the task that you hold. Your changes stay in the files, and it can be continued.',
      z.object({ reason: words(500, 'For the user, in a sentence.') }),
      ({ reason }) => claim.release(oneLine(reason)),
    ),
    ...writingTools(root, claim),
  ];
}

function readingTools(root: string, claim: Claim): Tool[] {
  const open = async (): Promise<Project> => {
    await settlePlan(root);
    return new Project(root);
  };
  return [
    defineTool('status', 'Progress, what is begun and ready, and what became of your proposals.', NOTHING, async () => {
      const standing = standingText(await open());
      const { held } = claim;
      const outcomes = readProposals(root).flatMap(({ proposal, outcome }) =>
        proposal.workflow === WORKFLOW && outcome ? `The proposal "${proposal.title}": ${outcome.text}` : [],
      );
      return [...(held ? [`You hold "${held.task.title}".`] : []), standing, ...outcomes.slice(-LATEST_OUTCOMES)].join(
        '\n\n',
      );
    }),
    defineTool('ready', 'The tasks that can be built now, with their ids.', NOTHING, async () =>
      readyText(await open(), MOST_READY),
    ),
    defineTool(
      'show',
      'A goal, step or task in full, with its notes.',
      z.object({ id: z.optional(words(1000, 'Such as 2, 2.1 or 2.1.3. Without it, an outline of the gameplan.')) }),
      async ({ id }) => planText(await open(), id),
    ),
  ];
}

function writingTools(root: string, claim: Claim): Tool[] {
  const kinds = Object.keys(NOTE_KINDS) as (keyof typeof NOTE_KINDS)[];
  return [
    defineTool(
      'note',
      "Add a note to a task's file. Whoever builds that task, or one that needs it, is given the note.",
      z.object({
        text: words(4000, 'What they should know.'),
        id: z.optional(words(1000, 'An unfinished task. Without it, the one that you hold.')),
        kind: z._default(z.enum(kinds, `This must be one of: ${kinds.join(', ')}.`), 'progress'),
      }),
      async ({ text, id, kind }) => {
        const [{ plan }, own] = [new Project(root), claim.held?.task];
        if (own && (id === undefined || findTask(plan, id) === recall(plan, own)))
          return `Noted in ${await noteOn(root, own, kind, text)}.`;
        if (id === undefined) throw new DirectorError('You hold no task. Give the id of the one that this is about.');
        return `Noted in ${await leaveMessage(root, own, id, text)}.`;
      },
    ),
    defineTool(
      'idea',
      'Save work that turned up and is not part of your task, for the user to consider.',
      z.object({ text: words(4000, 'The idea, complete by itself.') }),
      async ({ text }) => `Saved in ${await recordDiscovery(root, claim.held?.task, text)}.`,
    ),
    // Most clients give up on a call within minutes, so this one does not wait for the review.
    defineTool(
      'propose',
      'Propose new work, or changes to the gameplan. Nothing changes until the user approves.',
      PROPOSE_PLAN_INPUT,
      async (input) => {
        const { id, warnings } = await submitProposal(root, proposalFrom(input, WORKFLOW));
        return [
          `The proposal is waiting for the user. Ask them to review it in Director's dashboard, or with "director review ${id}". Never decide on it yourself. Afterwards, status says what they decided.`,
          ...warnings.map(({ message }) => `Worth checking: ${message}`),
        ].join('\n');
      },
    ),
  ];
}
