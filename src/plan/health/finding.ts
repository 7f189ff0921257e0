import type { Plan, Problem, ProblemKind } from '../model';

export type FindingKind = ProblemKind | 'lost-file' | 'broken-file' | 'missing-section' | 'stale-book';

/** `move` takes a folder too. */
export type Edit =
  | { readonly kind: 'rewrite'; readonly file: string; readonly change: (text: string) => string }
  | { readonly kind: 'move'; readonly file: string; readonly to: string }
  | { readonly kind: 'remove'; readonly file: string }
  | { readonly kind: 'restore'; readonly file: string; readonly bytes: Uint8Array };

export interface Repair {
  readonly title: string;
  /** True if it takes no judgement, so that it can be made along with all the others. */
  readonly automatic: boolean;
  /** Worked out only when asked for, since some read the whole plan. */
  readonly edits: () => readonly Edit[];
}

export interface Finding {
  readonly severity: 'needs-attention' | 'worth-checking';
  readonly kind: FindingKind;
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** The columns of the words at fault, where that is less than the line. */
  readonly columns?: { readonly start: number; readonly end: number } | undefined;
  /** For a file that is gone: the line that still lists it. */
  readonly listedAt?: { readonly file: string; readonly line: number } | undefined;
  readonly repairs: readonly Repair[];
}

/** What is being checked. `text` gives `undefined` for a file that is missing or cannot be read. */
export interface Examined {
  readonly plan: Plan;
  readonly problems: readonly Problem[];
  readonly text: (file: string) => string | undefined;
}

export function rewriting(title: string, file: string, change: (text: string) => string, automatic: boolean): Repair {
  return { title, automatic, edits: () => [{ kind: 'rewrite', file, change }] };
}

/** Names a repair from one check to the next, while lines and numbers shift. */
export function repairId({ kind, file }: Finding, { title }: Repair): string {
  return `${kind} ${file} ${title}`;
}
