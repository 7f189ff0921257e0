/** The tools with which the agents of a batch work together. All of it goes through the plan and their records. */
import * as z from 'zod/mini';
import { defineTool, words, type Reply, type Tool } from '../../agent/tool';
import { DirectorError } from '../../plan/error';
import { findTask, recall } from '../../plan/find';
import { taskKey } from '../../plan/layout';
import { NOTE_KINDS } from '../../plan/task-notes';
import { firstOverlap } from '../../plan/touches';
import { oneLine, shorten } from '../../plan/words';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { isAgentRun, isAsking, isLive, type Run } from '../../project/runs/record';
import { loadAgentRun, updateAgentRun } from '../../project/runs/store';
import { leaveMessage, noteOn, recordDiscovery } from '../coordinate/notes';
import { planText } from '../coordinate/read-plan';
import { collision, footprints } from './task-order';

const END_HERE = 'End your turn now, and change nothing more. You will be called again with the answer.';

export function agentTools(root: string, { id, task, headless }: Run, finish: Tool): Tool[] {
  const wrote = async (file: string): Promise<void> => {
    await updateAgentRun(root, id, ({ worktree }) => ({
      worktree: { wrote: [...new Set([...worktree.wrote, taskKey(file)])] },
    }));
  };
  const ask = async (hold: 'plan' | 'question', message: string, details?: string): Promise<string> => {
    await updateAgentRun(root, id, { news: { message, details }, passed: undefined, worktree: { hold } });
    return `The user will see this. ${END_HERE}`;
  };
  const kinds = Object.keys(NOTE_KINDS) as (keyof typeof NOTE_KINDS)[];

  const tools = [
    defineTool(
      'read_plan',
      'The gameplan as it is now: an outline, or one goal, step or task in full with its notes.',
      z.object({ id: z.optional(words(1000, 'Such as 3.2.1. Leave it out for the outline.')) }),
      (given) => planText(new Project(root), given.id),
    ),
    defineTool(
      'note',
      'Write on your task: your plan, your progress, or a hand-over for the tasks that need it.',
      z.object({ kind: z.enum(kinds), text: words(4000, 'A few plain sentences.') }),
      async ({ kind, text }) => {
        const { gates, way } = loadAgentRun(root, id).worktree;
        await wrote(await noteOn(root, task, kind, way ? `Way ${way.letter}: ${text}` : text));
        return kind === 'plan' && gates.includes('plan') ? ask('plan', 'Its agent plans to do this.', text) : 'Noted.';
      },
    ),
    defineTool(
      'leave_message',
      'Leave a message on another task, for whoever builds it now or later.',
      z.object({ task: words(1000, 'Its id, such as 3.2.1.'), text: words(4000, 'What they need to know.') }),
      (given) =>
        withLock(root, async () => {
          await wrote(await leaveMessage(root, task, given.task, given.text));
          await passOn(root, id, given.task, `A message from the agent on "${task.title}": ${given.text}`);
          return 'The message is on that task.';
        }),
    ),
    defineTool(
      'reserve_files',
      'Keep other tasks off some files until yours is saved. It is refused if one that is under way has them.',
      z.object({
        files: z.array(words(300, 'A path or glob, from the project folder.')).check(z.minLength(1), z.maxLength(100)),
      }),
      ({ files }) => reserve(root, id, files),
    ),
    defineTool(
      'record_idea',
      'Record work that you came across and that is not part of your task.',
      z.object({ text: words(4000, 'What should be done, and why.') }),
      async ({ text }) => {
        await wrote(await recordDiscovery(root, task, text));
        return 'It is on the list of ideas. Carry on with your own task.';
      },
    ),
    defineTool(
      'ask_user',
      'Ask the user something that only they can settle. Your task waits until they answer, which may take hours.',
      z.object({ question: words(2000, 'One question in plain words, with the choices that you see.') }),
      ({ question }) => (headless ? ask('question', question) : 'The user is in this conversation. Ask them here.'),
    ),
  ];
  return [whenFree(root, id, finish), ...tools.map((tool) => withMessages(root, id, tool))];
}

/** An agent that has already had its brief hears a message with its next tool call, or when it is resumed. */
async function passOn(root: string, from: string, name: string, message: string): Promise<void> {
  const project = new Project(root);
  const task = findTask(project.plan, name);
  for (const run of project.runs.filter(isAgentRun)) {
    if (run.id === from || recall(project.plan, run.task) !== task) continue;
    await updateAgentRun(root, run.id, ({ worktree }) => ({ worktree: { tell: [...worktree.tell, message] } }));
  }
}

function reserve(root: string, id: string, files: readonly string[]): Promise<string> {
  return withLock(root, async () => {
    const project = new Project(root);
    const task = recall(project.plan, loadAgentRun(root, id).task);
    const underWay = footprints(project, project.runs.filter(isAgentRun).filter(isLive));
    const other = task && collision({ task, globs: files }, underWay);
    if (other) {
      const file = shorten(oneLine(firstOverlap(files, other.globs) ?? ''), 100);
      throw new DirectorError(
        `Nothing was reserved: task ${other.task.id}, "${other.task.title}", is changing ${file}. Leave that to it, with a message if need be, or keep your change there small.`,
      );
    }
    await updateAgentRun(root, id, ({ worktree }) => ({
      worktree: { reserved: [...new Set([...worktree.reserved, ...files])] },
    }));
    return 'They are yours until your task is saved.';
  });
}

async function takeMessages(root: string, id: string): Promise<string> {
  const { tell } = loadAgentRun(root, id).worktree;
  if (tell.length > 0)
    await updateAgentRun(root, id, ({ worktree }) => ({ worktree: { tell: worktree.tell.slice(tell.length) } }));
  return tell.join('\n\n');
}

function withMessages(root: string, id: string, tool: Tool): Tool {
  const call = async (input: unknown, signal: AbortSignal): Promise<Reply> => {
    const reply = await tool.call(input, signal);
    return { ...reply, text: `${reply.text}\n\n${await takeMessages(root, id)}`.trim() };
  };
  return { ...tool, call };
}

/** Work is not taken while the user has yet to answer, or while a message is unread. */
function whenFree(root: string, id: string, finish: Tool): Tool {
  const call = async (input: unknown, signal: AbortSignal): Promise<Reply> => {
    const run = loadAgentRun(root, id);
    if (isAsking(run)) return { accepted: false, text: `The user has not answered yet. ${END_HERE}` };
    if (run.worktree.gates.includes('plan'))
      return { accepted: false, text: 'The user wants to see your plan first. Hand it in with the note tool.' };
    const messages = await takeMessages(root, id);
    if (!messages) return finish.call(input, signal);
    return { accepted: false, text: `${messages}\n\nAct on that if need be, then call finish_task again.` };
  };
  return { ...finish, call };
}
