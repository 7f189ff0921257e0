/** What a project is about and how it got here, as plain JSON. Times are in milliseconds since 1970. */
import type { Notice } from '../error';
import type { History } from '../insights/history';
import type { Progress } from '../model';
import type { Usage } from '../usage';

export interface OpenQuestion {
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

/** An entry of Recent Activity. */
export interface Activity {
  /** `YYYY-MM-DD`, local time. */
  readonly date: string | undefined;
  /** What happened, and what the entry goes on to say. */
  readonly text: string;
  readonly detail: string | undefined;
  /** Its line in STATE.md. */
  readonly line: number;
  /** The key of the task that it names. */
  readonly task: string | undefined;
}

export interface Costs {
  readonly total: Usage;
  /** By the key of a goal, step or task. One with no known cost is left out. */
  readonly byKey: Readonly<Record<string, Usage>>;
  /** The part of the total that no goal accounts for. */
  readonly unplaced: Usage | undefined;
}

export interface ProgressPoint extends Progress {
  readonly at: number;
}

export interface Overview {
  /** The vision's name for the project, or else its folder's. */
  readonly name: string;
  /** The first sentence of What It Does. */
  readonly vision: string | undefined;
  readonly questions: readonly OpenQuestion[];
  /** The latest entries, newest first. */
  readonly activity: readonly Activity[];
  /** `undefined` until something has cost anything, and while cost tracking is off. */
  readonly costs: Costs | undefined;
  /** Oldest first, ending with now. Empty when no earlier date is known. */
  readonly progress: readonly ProgressPoint[];
  readonly history: History;
  /** Why the saves could not be read. The rest then comes from the plan's files alone. */
  readonly historyProblem: Notice | undefined;
}

export interface ChangedFile {
  readonly file: string;
  readonly status: 'added' | 'changed' | 'removed';
}

/** A save that built a task. */
export interface TaskSave {
  readonly commit: string;
  /** The version to compare it with: its parent, or the empty tree for a project's first save. */
  readonly parent: string;
  readonly subject: string;
  readonly date: number;
  /** The user's own files, without the plan. */
  readonly files: readonly ChangedFile[];
}

export interface TaskName {
  readonly key: string;
  readonly id: string;
  readonly title: string;
}

/** What happened without Director since the last visit. */
export interface OutsideChanges {
  /** Newest first. */
  readonly saves: readonly { readonly commit: string; readonly subject: string; readonly date: number }[];
  /** The user's own files that those saves changed, and those that were edited since and are in no save. */
  readonly files: readonly string[];
  readonly unsaved: readonly string[];
  readonly finished: readonly TaskName[];
  readonly reopened: readonly TaskName[];
  readonly added: readonly TaskName[];
  /** Titles. */
  readonly removed: readonly string[];
}

export interface Resume {
  /** When Director was last used here, as far as is known. */
  readonly lastVisit: number | undefined;
  readonly afterBreak: boolean;
  /** "Welcome back. You were last here 3 days ago." */
  readonly greeting: string;
  /** Sentences on where the work stood. */
  readonly leftOff: readonly string[];
  /** Sentences on `outside`. Empty when nothing changed. */
  readonly changes: readonly string[];
  readonly outside: OutsideChanges;
  /** A stopped build to continue, or else the next task. */
  readonly next: (TaskName & { readonly action: 'continue' | 'build' }) | undefined;
}
