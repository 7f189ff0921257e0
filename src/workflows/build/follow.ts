import path from 'node:path';
import { denyTool, isSessionId, type Follower, type HookAnswer, type HookEvent } from '../../agent/hooks';
import { IDEAS_FILE, isBook, isWithin, LOCAL_FOLDER } from '../../plan/layout';
import { Disk, projectPath, realPath } from '../../project/disk';
import { folderOf, hasNothingLeftToDo, isOpen, readRun, type Run } from '../../project/runs/record';
import { updateRun } from '../../project/runs/store';

const BOOKS_ARE_OURS = 'Director keeps this file itself, so leave it as it is. To end the task, call finish_task.';
const REMINDER =
  'The task is not done until finish_task accepts it. If everything under Done When holds, call it now. If not, carry on, or say what is in the way.';
const PLAN_REMINDER = 'The user is waiting to see your plan. Hand it in with the note tool, as kind "plan".';

/** Keeps a build's record in step with what Claude Code is doing. */
export class BuildFollower implements Follower {
  private reminded = false;

  constructor(
    private readonly root: string,
    private readonly id: string,
  ) {}

  async connected(): Promise<void> {
    await this.update((run) => (run.phase === 'starting' ? { phase: 'working' } : {}));
  }

  async hear(event: HookEvent): Promise<HookAnswer> {
    const run = readRun(this.root, new Disk(this.root), this.id);
    if (!run || !isOpen(run)) return {};
    if (event.event === 'PreToolUse') return this.mayEdit(run, event.file);
    if (event.event === 'Stop' && event.backgroundTasks.length > '[]'.length) return {};
    if (event.event === 'Stop' && run.headless && !hasNothingLeftToDo(run) && !this.reminded) {
      this.reminded = true;
      return { decision: 'block', reason: run.worktree?.gates.includes('plan') ? PLAN_REMINDER : REMINDER };
    }
    const edit = (now: Run): Partial<Run> => ({
      ...withConversation(now, event),
      ...(now.headless ? {} : phaseAfter(now, event)),
    });
    // Taking the lock for nothing would hold every agent up while another's work is being saved.
    if (!run.worktree || Object.keys(edit(run)).length > 0) await this.update(edit);
    return {};
  }

  private mayEdit(run: Run, file: string): HookAnswer {
    if ([this.root, folderOf(this.root, run)].some((folder) => isDirectorsFile(folder, file)))
      return denyTool(BOOKS_ARE_OURS);
    return run.headless && run.passed ? denyTool('The work has been accepted as it is. Change nothing more.') : {};
  }

  private async update(edit: (run: Run) => Partial<Run>): Promise<void> {
    await updateRun(this.root, this.id, (run) => (isOpen(run) ? edit(run) : {}));
  }
}

export function isDirectorsFile(root: string, file: string): boolean {
  const inProject = projectPath(realPath(root), realPath(path.resolve(root, file))) ?? '';
  return isBook(inProject) || inProject === IDEAS_FILE || isWithin(LOCAL_FOLDER, inProject);
}

/** `/clear` starts another conversation within the same build. */
function withConversation({ conversations }: Run, { conversation: id, transcript }: HookEvent): Partial<Run> {
  const known = conversations.find((one) => one.id === id);
  if (!isSessionId(id) || !transcript || known?.transcript) return {};
  return { conversations: [...conversations.filter((one) => one !== known), { id, transcript }] };
}

function phaseAfter(run: Run, { event }: HookEvent): Partial<Run> {
  if (run.phase === 'checking') return {};
  const isStuck = hasNothingLeftToDo(run);
  const waitFor = (message: string): Partial<Run> => ({ phase: 'waiting', news: isStuck ? run.news : { message } });
  switch (event) {
    case 'UserPromptSubmit':
      // The user has stepped in, so the builder gets a fresh set of tries.
      return { phase: 'working', news: undefined, passed: undefined, failures: isStuck ? 0 : run.failures };
    case 'PreToolUse':
    case 'PostToolUse':
    case 'PostToolUseFailure':
      return { phase: 'working' };
    case 'PermissionRequest':
      return waitFor('Claude is asking you something in its terminal.');
    case 'StopFailure':
      return waitFor('Claude could not go on. Its terminal says why.');
    case 'Notification':
    case 'Stop':
      return run.phase === 'waiting' ? {} : waitFor('Claude is waiting for you in its terminal.');
  }
}
