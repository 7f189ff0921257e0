interface FormQuestion<Choice extends string> {
  /** Claude Code shows three lines of it, or only the first in a low terminal. */
  readonly message: string;
  /** Labels by choice. */
  readonly choices: Readonly<Record<Choice, string>>;
  /** The label of a field for their own words. */
  readonly comment?: string;
}

/** Asks the user behind an agent, past its model. Gives nothing if they do not answer, or cannot be asked. */
export type Form = <Choice extends string>(
  question: FormQuestion<Choice>,
  signal: AbortSignal,
) => Promise<{ readonly choice: Choice; readonly comment: string } | undefined>;
