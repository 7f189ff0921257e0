/** Gets an agent's Claude Code ready to start, for the dispatcher or for a door with a terminal. */
import { prepareLaunch, promptWith, type Launch } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { recall } from '../../plan/find';
import { loadBatch } from '../../project/batch';
import { markProcess } from '../../project/liveness';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { wantsTerminal, type AgentRun } from '../../project/runs/record';
import { loadAgentRun, updateAgentRun, writeRunFile } from '../../project/runs/store';
import { writeBrief } from '../build/brief';
import { checksFor, rulesFor } from '../build/rules';
import { CONTINUE_PROMPT, FIRST_PROMPT, nextConversation } from '../build/start';
import { buildName } from '../standing';
import prompt from './prompt.md';

const PLAN_PROMPT =
  'Please read the task in your brief and the code, and change nothing yet. Hand in a short plan with the note tool, as kind "plan", then end your turn.';
const NEWS_PROMPT =
  'Please carry on with the task in your brief, and call finish_task when it holds. First, this has come in:';

export interface AgentLaunch {
  readonly run: AgentRun;
  readonly launch: Launch;
}

/** The run is this process's until `handOver`. */
export function launchAgent(root: string, id: string, cliScript: string, headless: boolean): Promise<AgentLaunch> {
  return withLock(root, async () => {
    const [earlier, { claude }, project] = [loadAgentRun(root, id), loadBatch(root), new Project(root)];
    const task = recall(project.plan, earlier.task);
    if (!task || task.done)
      throw new DirectorError('This task is no longer open in the gameplan. Discard its work if you do not need it.');
    const { folder, gates, way, ceiling, spent } = earlier.worktree;
    const checks = checksFor(project, task);
    const { session, conversations } = nextConversation(earlier.conversations);
    const approach = way
      ? `\nThis task is being tried several ways, to be compared. Yours, which you keep to: ${way.approach}`
      : '';
    const launch = await prepareLaunch({
      ...{ root, id, folder, headless, session, claude: claude.claudePath, name: buildName(earlier) },
      settings: { ...claude, cliScript, model: claude.model || project.config.models.builder },
      brief: await writeBrief(project, task, { headless, agent: prompt + approach }),
      prompt: promptFor(earlier),
      leave: { to: 'build', commands: [...checks, ...(project.config.setup ?? [])], notYet: gates.includes('plan') },
      // Claude Code reports the cost of a whole conversation, but holds only this launch's against its limit.
      budget: ceiling && ceiling - (spent?.dollars ?? 0),
      write: (file, content) => writeRunFile(root, id, file, content),
    });
    const run = await updateAgentRun(root, id, {
      ...{ headless, conversations, phase: 'starting', news: undefined, passed: undefined, notes: [] },
      processes: [markProcess(process.pid)],
      rules: rulesFor(project, checks, claude.claudePath, cliScript),
      // Closing its terminal is how a user stops an agent.
      worktree: {
        stage: headless ? 'preparing' : 'terminal',
        hold: headless ? undefined : 'stopped',
        agentSince: Date.now(),
      },
    });
    return { run, launch };
  });
}

/** For an editor: takes the agents that the dispatcher wants started in terminals. Follow each with `handOver`. */
export async function agentsWantingTerminals(root: string, cliScript: string): Promise<AgentLaunch[]> {
  return withLock(root, async () => {
    const launches = [];
    for (const run of new Project(root).runs.filter(wantsTerminal)) {
      // One that cannot start is left to the dispatcher, which records why. The others must still be handed over.
      const launch = await launchAgent(root, run.id, cliScript, false).catch(() => undefined);
      if (launch) launches.push(launch);
    }
    return launches;
  });
}

function promptFor({ conversations, worktree: { gates, tell } }: AgentRun): string {
  if (gates.includes('plan')) return promptWith(PLAN_PROMPT, tell);
  if (tell.length > 0) return promptWith(NEWS_PROMPT, tell);
  return conversations.length > 0 ? CONTINUE_PROMPT : FIRST_PROMPT;
}
