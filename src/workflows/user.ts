import { DirectorError, type Notice } from '../plan/error';
import { RUN_VARIABLE } from '../project/processes';

export interface Question<Choice extends string> {
  /** Lets a door answer from a flag. */
  readonly topic:
    | 'waiting'
    | 'history'
    | 'unsaved'
    | 'checks'
    | 'go-back'
    | 'repair'
    | 'route'
    | 'setup'
    | 'batch'
    | 'discard-agent'
    | 'exchange'
    | 'base'
    | 'action'
    | 'folder'
    | 'connect';
  readonly message: string;
  readonly detail?: string | undefined;
  /** Labels by choice. The first is what a plain yes means. */
  readonly choices: Readonly<Record<Choice, string>>;
  /** The answer when nobody is there. Without one, the work does not go ahead unasked. */
  readonly unattended?: NoInfer<Choice>;
  /** No choice is recommended, so a plain yes is no answer. */
  readonly noDefault?: boolean;
}

/** The person at a door, as workflows see them. */
export interface User {
  /** Throws `Cancelled` if they back out. */
  choose<Choice extends string>(question: Question<Choice>): Promise<Choice>;
  /** `undefined` if they would rather not say, or nobody is there. */
  enter(prompt: string): Promise<string | undefined>;
  tell(notice: Notice): void;
}

export class Cancelled extends DirectorError {
  constructor() {
    super('Cancelled. Nothing was changed.');
  }
}

/** Guards against a Claude that reaches for the `director` command to do what only the user may. */
export function assertIsUser(action: string): void {
  if (!process.env[RUN_VARIABLE]) return;
  throw new DirectorError(
    `Only the user can ${action}. Use Director's tools instead: a builder ends its work by calling finish_task.`,
  );
}
