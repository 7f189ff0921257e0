export type Queue = <Result>(action: () => Promise<Result>) => Promise<Result>;

/** Runs actions in the order in which they come, each after the last has ended, however it ended. */
export function oneAtATime(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (action) => {
    const result = last.then(action);
    last = result.catch(() => undefined);
    return result;
  };
}
