import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Work } from '../plan/work';

const SLICE_MS = 15;

/** Cuts long work into slices. In VS Code every other extension waits while one runs. */
export class Slices {
  private until = performance.now() + SLICE_MS;

  readonly isTimeUp = (): boolean => performance.now() > this.until;

  async pause(): Promise<void> {
    await nextTurn();
    this.until = performance.now() + SLICE_MS;
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    for (;;) {
      if (this.isTimeUp()) await this.pause();
      const step = work.next();
      if (step.done) return step.value;
    }
  }

  async each<Thing>(things: Iterable<Thing>, action: (thing: Thing) => void): Promise<void> {
    for (const thing of things) {
      action(thing);
      if (this.isTimeUp()) await this.pause();
    }
  }
}
