/** Work that grows with the plan. It yields wherever it can be put down for a moment. */
export type Work<Result = void> = Generator<undefined, Result, undefined>;

export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
