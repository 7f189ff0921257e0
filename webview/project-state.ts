/** What the extension has told us about the project. */
import { create } from 'zustand';
import type { Board as Agents } from '../src/plan/agents';
import { restingAppearance, type Appearance } from '../src/plan/appearance';
import { inView } from '../src/plan/archive';
import { assemblePlan, type GoalEntry } from '../src/plan/assemble';
import type { Notice } from '../src/plan/error';
import type { Item, Plan, Task } from '../src/plan/model';
import type { Overview, Resume } from '../src/plan/overview/model';
import type { Review } from '../src/plan/review/review';
import type { Detail, Inspecting, ProjectFacts, ToDashboard } from '../src/protocol/to-dashboard';
import { FRESH_VIEW, select, setView, useView } from './view-state';

export interface Board extends ProjectFacts {
  /** Without the archived goals, which only `whole` has. */
  readonly plan: Plan;
  readonly whole: Plan;
  readonly items: ReadonlyMap<string, Item>;
  readonly lookOf: (task: Task) => Appearance;
}

interface ProjectState {
  readonly board?: Board | undefined;
  /** Set when there is no plan to show. */
  readonly absence?: { readonly refusal: Notice | undefined } | undefined;
  readonly overview?: Overview | undefined;
  readonly resume?: Resume | undefined;
  readonly detail?: Detail | undefined;
  readonly inspecting?: Inspecting | undefined;
  readonly agents?: Agents | undefined;
  readonly needsLogin?: boolean;
  readonly review?: Review | undefined;
}

export const useProject = create<ProjectState>(() => ({}));

let entries = new Map<string, GoalEntry>();

export function hear(message: ToDashboard): void {
  switch (message.type) {
    case 'plan':
      takePlan(message.facts, message.goals);
      break;
    case 'no-plan':
      useProject.setState({ absence: { refusal: message.refusal } }, true);
      break;
    case 'overview':
      useProject.setState({ overview: message.overview });
      break;
    case 'resume':
      useProject.setState({ resume: message.resume });
      if (message.resume.afterBreak && useView.getState().view !== 'agents') setView({ view: 'overview' });
      break;
    case 'detail':
      // The saves follow a moment later, and those already shown should not blink meanwhile.
      useProject.setState(({ detail }) => ({
        detail: {
          ...message.detail,
          saves: message.detail.saves ?? (detail?.key === message.detail.key ? detail.saves : undefined),
        },
      }));
      break;
    case 'review':
      useProject.setState({ review: message.review });
      if (!message.review && useView.getState().view === 'review')
        setView({ view: 'overview', unticked: [], comment: '' });
      break;
    case 'inspecting':
      useProject.setState({ inspecting: message.inspecting });
      break;
    case 'agents':
      takeAgents(message.agents, message.needsLogin);
      break;
    case 'select':
      setView({ selected: message.key });
      break;
    case 'show':
      setView({ view: message.view });
      break;
  }
}

function takePlan(facts: ProjectFacts, goals: readonly (GoalEntry | string)[]): void {
  const now = goals.flatMap((goal) => (typeof goal === 'string' ? (entries.get(goal) ?? []) : goal));
  entries = new Map(now.map((goal) => [goal.folder, goal]));
  const { board: before } = useProject.getState();
  const { root, view, selected } = useView.getState();
  const board = boardOf(now, facts);
  if (root !== facts.root) setView({ ...FRESH_VIEW, view, root: facts.root });
  useProject.setState({ board, absence: undefined }, (before && before.root !== facts.root) as false);

  // Renumbering and renaming change an item's key, and the selection should stay with the item.
  const was = selected && root === facts.root ? before?.items.get(selected) : undefined;
  if (was && board.items.get(was.key)?.slugPath !== was.slugPath) select(successorOf(was, board)?.key);
}

/** A reply is kept until its agent has taken it, so one that could not be sent is not lost. */
function takeAgents(agents: Agents | undefined, needsLogin: boolean): void {
  const replies = Object.entries(useView.getState().replies);
  const open = replies.filter(([run]) => agents?.inbox.some((row) => row.run === run));
  if (open.length < replies.length) setView({ replies: Object.fromEntries(open) });
  useProject.setState({ agents, needsLogin });
}

export function boardOf(goals: readonly GoalEntry[], facts: ProjectFacts): Board {
  const whole = assemblePlan(goals, [], (pin) => facts.elsewhere[pin]);
  const plan = inView(whole);
  const items = new Map([...plan.goals, ...plan.steps, ...plan.tasks].map((item) => [item.key, item]));
  return { ...facts, plan, whole, items, lookOf: (task) => facts.builds[task.key] ?? restingAppearance(plan, task) };
}

function successorOf(was: Item, { items }: Board): Item | undefined {
  const peers = [...items.values()].filter(({ kind }) => kind === was.kind);
  return peers.find(({ slugPath }) => slugPath === was.slugPath) ?? peers.find(({ title }) => title === was.title);
}
