/** What the user is shown of a proposal. Plain data, so that it can be sent to the dashboard or printed as JSON. */
import type { GoalEntry } from '../assemble';
import type { Kind } from '../edit/schema';

/** Text outside the goals that a proposal can replace. */
export type Document = 'vision' | 'overview' | 'checks' | 'setup';

/** One field in words. A list has an entry a line, and what is not set is empty. */
export interface FieldChange {
  readonly label: string;
  readonly before: string;
  readonly after: string;
}

export interface Whereabouts {
  readonly id: string;
  readonly key: string;
  /** The title of the goal or step that it is in. */
  readonly parent: string | undefined;
}

export interface Change {
  /** Stays the same for as long as the proposal exists. */
  readonly id: string;
  readonly kind: 'added' | 'changed' | 'moved' | 'removed';
  readonly what: Kind | Document;
  readonly title: string;
  /** In the plan as it is, and as it would be with every change that can still be made. */
  readonly before: Whereabouts | undefined;
  readonly after: Whereabouts | undefined;
  readonly fields: readonly FieldChange[];
  /** Why something is removed. */
  readonly reason: string | undefined;
  /** The changes without which this one cannot be made. */
  readonly dependsOn: readonly string[];
  /** Set if the plan has changed under this change, which then has to be left out. */
  readonly conflict: string | undefined;
}

export interface Review {
  readonly id: string;
  readonly title: string;
  readonly workflow: string;
  readonly summary: string;
  readonly createdAt: number;
  readonly changes: readonly Change[];
  /** The changes that were unticked, and those that depend on them. */
  readonly leftOut: readonly string[];
  /** Finished tasks, which stay as they are. */
  readonly alreadyDone: readonly { readonly id: string; readonly key: string; readonly title: string }[];
  readonly warnings: readonly { readonly change: string | undefined; readonly message: string }[];
  /** What Director would run from now on, and did not before. */
  readonly commands: readonly { readonly change: string; readonly command: string; readonly when: string }[];
  /** The plan without the changes that are left out or in conflict, for `assemblePlan`. */
  readonly plan: readonly GoalEntry[];
  /** Why the changes that are ticked cannot be approved. */
  readonly blocked: string | undefined;
}

/** True for a task that an import brings in as finished. */
export function arrivesDone({ fields }: Change): boolean {
  return fields.some(({ label }) => label === 'Done');
}

/** The unticked changes, and all that depend on them. */
export function leftOutWith(
  changes: readonly Pick<Change, 'id' | 'dependsOn'>[],
  unticked: Iterable<string>,
): Set<string> {
  const dependents = new Map(changes.map(({ id }) => [id, [] as string[]]));
  for (const { id, dependsOn } of changes) for (const other of dependsOn) dependents.get(other)?.push(id);
  const leftOut = new Set(unticked);
  for (const id of leftOut) for (const dependent of dependents.get(id) ?? []) leftOut.add(dependent);
  return leftOut;
}
