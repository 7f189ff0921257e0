import * as vscode from 'vscode';
import type { GoalEntry } from '../../plan/assemble';
import { readItemText } from '../../plan/detail';
import type { Goal, Item } from '../../plan/model';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import { isAgentRun } from '../../project/runs/record';
import type { ToDashboard } from '../../protocol/to-dashboard';
import { nextAction } from '../../workflows/next-action';
import { readOverview } from '../../workflows/overview';
import { markVisit, readResume } from '../../workflows/resume';
import { reviewProposal } from '../../workflows/review/decide';
import { waitingProposals } from '../../workflows/review/waiting';
import { buildWords } from '../../workflows/standing';
import { savesOf } from '../../workflows/task-changes';
import { boardAt, needsLogin } from '../agents/boards';
import { reading } from '../commands';
import { inspectingAt } from '../inspect/results';
import type { Workspace } from '../workspace';

const MOST_PROBLEMS = 100;

/** Sends one project to one loaded page. Of two slow reads that cross, only the later is sent. */
export class Feed {
  private sent = new Map<string, readonly unknown[]>();
  private sentAgents = '';
  private readonly turns = { overview: 0, detail: 0 };

  constructor(
    readonly root: string,
    private readonly workspace: Workspace,
    private readonly post: (message: ToDashboard) => void,
  ) {}

  plan(project: Project): void {
    const before = this.sent;
    this.sent = new Map(project.plan.goals.map((goal) => [goal.key, partsOf(goal)]));
    const goals = project.plan.goals.map((goal) => {
      const [old, now = []] = [before.get(goal.key), this.sent.get(goal.key)];
      return old?.length === now.length && now.every((part, at) => part === old[at]) ? goal.key : entryOf(goal);
    });
    const facts = {
      root: this.root,
      projects: this.workspace.projects.map(({ root }) => ({ root, name: this.workspace.nameOf(root) })),
      isTrusted: vscode.workspace.isTrusted,
      builds: Object.fromEntries(
        [...project.builds].map(([task, build]) => [
          task.key,
          { ...buildWords(build), byAgent: isAgentRun(build.run) },
        ]),
      ),
      problems: project.problems.slice(0, MOST_PROBLEMS),
      // Finding the problems has looked up every one.
      elsewhere: Object.fromEntries(project.neighbours.sightings),
      next: nextAction(project),
    };
    this.post({ type: 'plan', facts, goals });
    this.post({ type: 'inspecting', inspecting: inspectingAt(this.root) });
    this.agents();
  }

  agents(): void {
    const agents = boardAt(this.root);
    const text = JSON.stringify(agents ?? null);
    if (text !== this.sentAgents) this.post({ type: 'agents', agents, needsLogin: needsLogin(agents) });
    this.sentAgents = text;
  }

  async overview(project: Project): Promise<void> {
    const turn = ++this.turns.overview;
    const overview = await readOverview(project, reading());
    if (turn === this.turns.overview) this.post({ type: 'overview', overview });
  }

  async resume(project: Project, evenWithoutBreak: boolean): Promise<void> {
    const resume = await readResume(project, reading());
    if (resume.afterBreak || evenWithoutBreak) this.post({ type: 'resume', resume });
    await markVisit(project, reading());
  }

  async detail(project: Project, item: Item): Promise<void> {
    const turn = ++this.turns.detail;
    const read = ({ file }: Item): string => ifReadable(() => project.text(file)) ?? '';
    const step = item.kind === 'task' ? item.step : item;
    const detail = { key: item.key, text: readItemText(read(item), read(step)), saves: undefined };
    this.post({ type: 'detail', detail });
    if (item.kind !== 'task' || !item.done || !vscode.workspace.isTrusted) return;
    // The overview says so when the history cannot be read.
    const saves = await savesOf(this.root, item.key, project.plan).catch(() => []);
    if (turn === this.turns.detail) this.post({ type: 'detail', detail: { ...detail, saves } });
  }

  review(unticked: readonly string[]): void {
    const proposal = waitingProposals(this.root).at(-1);
    const ticks = unticked.flatMap((one) =>
      one.startsWith(`${proposal?.id}/`) ? one.slice(one.indexOf('/') + 1) : [],
    );
    this.post({ type: 'review', review: proposal && reviewProposal(this.root, proposal.id, ticks) });
  }
}

/** A file's `source` stays the same object until the file changes. */
function partsOf(goal: Goal): unknown[] {
  const steps = goal.steps.flatMap(({ source, tasks }) => [
    source,
    ...tasks.flatMap((task) => [task.source, task.done]),
  ]);
  return [goal.source, ...steps];
}

function entryOf({ key, file, source, steps }: Goal): GoalEntry {
  return {
    ...{ folder: key, file, source },
    steps: steps.map((step) => ({
      ...{ folder: step.key, file: step.file, source: step.source },
      tasks: step.tasks.map((task) => ({ file: task.file, source: task.source, done: task.done })),
    })),
  };
}
