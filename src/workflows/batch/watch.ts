import fs from 'node:fs';
import { durationWords } from '../../plan/agents';
import type { Config } from '../../plan/config';
import type { Notice } from '../../plan/error';
import { storePulse } from '../../project/batch';
import { Project } from '../../project/project';
import { loadAgentRun } from '../../project/runs/store';
import { usageOf } from '../build/usage';

const PULSE_EVERY_MS = 2000;
const SLOW_START_MS = 60_000;

export const OVER_BUDGET = 'It has reached the spending limit for one task. Trying again allows as much once more.';

/** Keeps the pulse of an agent, and calls a stop when it has been silent too long or, in a terminal, has cost too much. */
export class Watch {
  verdict: Notice | undefined;
  private readonly stop = new AbortController();
  readonly signal = this.stop.signal;
  private readonly timer: NodeJS.Timeout;
  private readonly config: Config;
  private heardAt = Date.now();
  private doing = '';
  private written = '';
  private beat = Promise.resolve();

  constructor(
    private readonly root: string,
    private readonly id: string,
  ) {
    this.config = new Project(root).config;
    this.timer = setInterval(() => this.next(), Math.min(PULSE_EVERY_MS, this.config.silentMinutes * 10_000));
    this.next();
  }

  hear(doing = this.doing): string {
    this.heardAt = Date.now();
    if (doing !== this.doing) this.next();
    return (this.doing = doing);
  }

  end(): Promise<void> {
    clearInterval(this.timer);
    return this.beat;
  }

  private next(): void {
    this.beat = this.beat.then(() => this.take()).catch(() => undefined);
  }

  private async take(): Promise<void> {
    const run = loadAgentRun(this.root, this.id);
    const transcript = run.conversations.at(-1)?.transcript;
    const wroteAt = transcript ? (fs.statSync(transcript, { throwIfNoEntry: false })?.mtimeMs ?? 0) : 0;
    // The checks have their own time limit, and a person may take as long as they like.
    const isExcused =
      run.worktree.stage !== 'agent' ||
      run.phase === 'checking' ||
      (run.phase === 'starting' && Date.now() < (run.worktree.agentSince ?? 0) + SLOW_START_MS) ||
      (!run.headless && (run.phase !== 'working' || !transcript));
    this.heardAt = isExcused ? Date.now() : Math.max(this.heardAt, wroteAt);
    const [silence, limit] = [Date.now() - this.heardAt, this.config.silentMinutes * 60_000];
    const state = { doing: this.doing, isSilent: silence > limit / 3 };
    if (silence > limit) this.call(`Its agent was silent for ${durationWords(limit)}, and was stopped.`);
    if (this.written === JSON.stringify([state, wroteAt])) return;
    this.written = JSON.stringify([state, wroteAt]);
    const usage = await usageOf(run, this.config.costRate);
    await storePulse(this.root, this.id, { ...state, usage });
    if (!run.headless && usage && usage.dollars > (run.worktree.ceiling ?? Infinity)) this.call(OVER_BUDGET);
  }

  private call(message: string): void {
    this.verdict ??= { message };
    this.stop.abort();
  }
}
