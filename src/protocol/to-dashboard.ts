/** What the extension tells the dashboard. */
import type { Board } from '../plan/agents';
import type { Appearance } from '../plan/appearance';
import type { GoalEntry } from '../plan/assemble';
import type { ItemText } from '../plan/detail';
import type { Notice } from '../plan/error';
import type { ShownInspection } from '../plan/inspection/report';
import type { Problem, Sighting } from '../plan/model';
import type { NextAction } from '../plan/next-action';
import type { Overview, Resume, TaskSave } from '../plan/overview/model';
import type { Review } from '../plan/review/review';

export type ViewName = 'overview' | 'gameplan' | 'graph' | 'agents' | 'insights' | 'inspect' | 'review';

export interface ProjectFacts {
  readonly root: string;
  readonly projects: readonly { readonly root: string; readonly name: string }[];
  readonly isTrusted: boolean;
  /** The tasks whose builds are going on or stopped, by key. */
  readonly builds: Readonly<Record<string, Appearance & { readonly byAgent: boolean }>>;
  readonly problems: readonly Problem[];
  /** What the needs on other folders lead to, by their pins. */
  readonly elsewhere: Readonly<Record<string, Sighting>>;
  readonly next: NextAction;
}

export interface Detail {
  readonly key: string;
  readonly text: ItemText;
  /** `undefined` until the history has been read. */
  readonly saves: readonly TaskSave[] | undefined;
}

export interface Inspecting {
  /** Newest first. */
  readonly inspections: readonly ShownInspection[];
  readonly doing: string | undefined;
}

export type ToDashboard =
  /** A goal that has not changed since the last message is given by its folder alone. */
  | { readonly type: 'plan'; readonly facts: ProjectFacts; readonly goals: readonly (GoalEntry | string)[] }
  | { readonly type: 'no-plan'; readonly refusal: Notice | undefined }
  | { readonly type: 'overview'; readonly overview: Overview }
  | { readonly type: 'resume'; readonly resume: Resume }
  | { readonly type: 'detail'; readonly detail: Detail }
  | { readonly type: 'review'; readonly review: Review | undefined }
  | { readonly type: 'inspecting'; readonly inspecting: Inspecting }
  | { readonly type: 'agents'; readonly agents: Board | undefined; readonly needsLogin: boolean }
  | { readonly type: 'select'; readonly key: string }
  | { readonly type: 'show'; readonly view: ViewName };
