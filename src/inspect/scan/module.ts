/** What the scan remembers of a file of code once its syntax tree is gone. */
import type { Observation } from './observation';

/** As an imported name: all that the module has. */
export const EVERYTHING = '*';

export interface Import {
  /** As written. */
  readonly from: string;
  readonly line: number;
  readonly names: readonly string[];
  /** `later` is only if some code runs, and `optional` is with a failure caught. */
  readonly when: 'always' | 'later' | 'optional';
  /** Those of the names that are marked as types. Types are gone by the time that the code runs. */
  readonly types?: readonly string[];
  readonly typesOnly?: boolean;
  /** For `export * from`. */
  readonly passesOn?: boolean;
}

/** Something declared at the top of a file. */
export interface Declaration {
  readonly name: string;
  /** The name that other files import it by. */
  readonly exportedAs: string | undefined;
  readonly line: number;
  readonly lines: number;
  readonly isUsedHere: boolean;
}

export interface Interface {
  readonly imports: readonly Import[];
  /** Every name that can be imported, or `undefined` where the text does not tell. */
  readonly exports: ReadonlySet<string> | undefined;
  readonly declarations: readonly Declaration[];
  /** Paths from this file under which it loads files by a name that it works out. */
  readonly loadsFrom: readonly string[];
  /** True if it is made to be run, or does its work just by being loaded. */
  readonly isProgram: boolean;
}

export interface Place {
  readonly value: string;
  readonly line: number;
}

export interface Addresses {
  /** Routes, and the prefixes that routes are mounted under. */
  readonly served: readonly string[];
  readonly pages: readonly string[];
  readonly called: readonly Place[];
  readonly linked: readonly Place[];
}

/** A method's stub depends on how the rest of the project treats its class. */
export interface Stub extends Observation {
  readonly className?: string | undefined;
}

export interface Module extends Interface {
  readonly file: string;
  readonly language: 'javascript' | 'python';
  readonly lines: number;
  /** If not, what is known of it only keeps other files from being blamed. */
  readonly parsed: boolean;
  readonly settings: readonly Place[];
  readonly addresses: Addresses;
  readonly stubs: readonly Stub[];
  readonly extended: readonly string[];
  readonly constructed: readonly string[];
}

export interface Link {
  readonly importer: string;
  readonly target: string;
  readonly names: readonly string[];
  readonly passesOn?: boolean | undefined;
}

export interface Wiring {
  readonly links: readonly Link[];
  readonly faults: readonly Observation[];
}
