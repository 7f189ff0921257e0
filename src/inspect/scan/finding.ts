/** What the scan and the measure of tidiness report. */
export type Severity = 'needs-attention' | 'worth-checking';

export interface Finding {
  readonly severity: Severity;
  readonly kind: string;
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** Why it matters, and what to do. */
  readonly why: string;
  /** What in the file it is about, such as a function's name or an import's path. */
  readonly subject: string;
  /** Stays the same while the kind, file and subject do, wherever the line moves. */
  readonly fingerprint: string;
}

export type Level = 'medium' | 'high' | 'critical';
export type Confidence = 'high' | 'medium' | 'low';
export type Effort = 'quick' | 'moderate' | 'large';

export interface TidyFinding extends Finding {
  /** 1 is the best place to start. */
  readonly rank: number;
  readonly level: Level;
  readonly effort: Effort;
  /** The lines, branches, levels, parameters or operators that were counted. */
  readonly measure: number;
  /** For dead code: how likely it is that nothing needs it. */
  readonly confidence?: Confidence | undefined;
}

export interface Gap {
  /** A few words, to follow "Not analysed:". */
  readonly reason: string;
  /** Files and folders. */
  readonly paths: readonly string[];
}

export interface Report<Found extends Finding = Finding> {
  readonly findings: readonly Found[];
  /** Still there, but dismissed by the user. */
  readonly dismissed: readonly Found[];
  /** The code in scope that was read as syntax trees. */
  readonly analysed: { readonly files: number; readonly lines: number };
  readonly notAnalysed: readonly Gap[];
}

export const KINDS = {
  marker: ['stubs', 'Someone left a note that this is not finished. Finish it, or remove the note.'],
  'not-implemented': ['stubs', 'Whatever calls this will fail. Write it, or remove it.'],
  'empty-function': ['stubs', 'Whatever calls this gets nothing done. Write it, or say in a comment why it is empty.'],
  'constant-result': ['stubs', 'It looks as if it works, but gives one answer whatever happens. Make it do the work.'],
  'placeholder-text': ['stubs', 'People who use the product will see it. Put the real words in.'],
  'debug-leftover': ['stubs', 'It can pause the program or clutter its output. Remove it.'],
  'unused-file': ['orphans', 'Code that nothing reaches never runs. Connect it, or delete it.'],
  'unused-component': ['orphans', 'Nobody can see it until a page shows it. Add it to one, or delete it.'],
  'unused-export': ['orphans', 'Code that nothing calls never runs. Use it, or delete it.'],
  'unresolved-import': ['wiring', 'This file fails as soon as it needs that one. Correct the path, or add the file.'],
  'missing-export': ['wiring', 'The code that needs this name will fail. Correct the name, or provide it there.'],
  'undeclared-package': ['wiring', 'A fresh install may not have it. Add it to the dependencies.'],
  'undocumented-setting': ['wiring', 'Whoever sets the project up will not know to set it. Add it to the example.'],
  'missing-route': ['wiring', 'People may get "not found". Correct the address, or add the route.'],
  secret: ['wiring', 'Anyone who gets the code can use it. Replace it, and keep the new one out of the saved files.'],
  'merge-conflict': ['wiring', 'The file cannot work like this. Keep one version and remove the marks.'],
  'unparsed-file': ['wiring', 'It has a mistake, or syntax that the scan does not know. Look at that line.'],
  'long-function': ['tidiness', 'A long function is hard to follow. Move its parts into functions of their own.'],
  'many-branches': ['tidiness', 'Each branch is another case to test. Split the function, or use a table.'],
  'deep-nesting': ['tidiness', 'Deep nesting hides the main path. Return early, or move the inner part out.'],
  'many-parameters': ['tidiness', 'They are easy to mix up. Group the ones that belong together.'],
  'complex-condition': ['tidiness', 'It is easy to misread. Give its parts names.'],
  'repeated-block': ['tidiness', 'A fix to one copy will miss the other. Keep one, and use it in both places.'],
  'dead-code': ['tidiness', 'It has to be read and kept working, for nothing. Delete it.'],
} as const satisfies Record<string, readonly [group: 'stubs' | 'orphans' | 'wiring' | 'tidiness', why: string]>;

export type Kind = keyof typeof KINDS;

export function needsAttention({ severity }: Finding): boolean {
  return severity === 'needs-attention';
}
