/** Stands in for the extension's entry inside the extension host, and measures the real one when the benchmark asks. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough to take in a sweep of a large plan, which comes about once a minute. */
const IDLE_MS = 60_000;

const load = createRequire(__filename);
const delay = monitorEventLoopDelay({ resolution: 1 });
const { openSync } = fs;
const { setTimeout: setTimer } = globalThis;

let context: unknown;
let read: string[] = [];
/** An update begins with the timer that leads to the first read, and ends when all that follows the model has run. */
const moments = { timer: Number.NaN, began: Number.NaN, ended: Number.NaN };

const PROBE = {
  /** The real activation waits for this, so that VS Code's own extensions do not count against it. */
  async activate(): Promise<{ ms: number; files: number; bytes: number }> {
    hearStatusBar();
    const began = performance.now();
    await (load('./measured.js') as { activate: (context: unknown) => unknown }).activate(context);
    const ms = performance.now() - began;
    const files = Object.keys(load.cache).filter((file) => path.dirname(file) === __dirname && file !== __filename);
    return { ms, files: files.length, bytes: files.reduce((sum, file) => sum + fs.statSync(file).size, 0) };
  },

  async watch(): Promise<void> {
    [read, moments.ended] = [[], Number.NaN];
    fs.openSync = (file, ...rest) => {
      if (String(file).includes('.director/goals/') && read.push(String(file)) === 1) moments.began = moments.timer;
      return openSync(file, ...rest);
    };
    globalThis.setTimeout = Object.assign(timedTimer, setTimer);
    delay.reset();
    delay.enable();
    // The monitor misses what happens before its first sample.
    await sleep(20);
  },

  /** What has happened since `watch`. */
  report(): { longestBlock: number; read: string[]; updating: number } {
    delay.disable();
    fs.openSync = openSync;
    globalThis.setTimeout = setTimer;
    return { longestBlock: delay.max / 1e6, read, updating: moments.ended - moments.began };
  },

  /** The whole process's use of one core, in per cent. */
  async idle(): Promise<number> {
    const before = process.cpuUsage();
    await sleep(IDLE_MS);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 10 / IDLE_MS;
  },
};

export type Probe = typeof PROBE;

function timedTimer(action: (...args: unknown[]) => void, ms?: number, ...args: unknown[]): NodeJS.Timeout {
  return setTimer(() => {
    moments.timer = performance.now();
    action(...args);
  }, ms);
}

/** The status bar is one of the things that follow the model, all in one go. */
function hearStatusBar(): void {
  const { window } = load('vscode') as {
    window: { createStatusBarItem: (...args: unknown[]) => { show: () => void } };
  };
  const create = window.createStatusBarItem;
  window.createStatusBarItem = (...args) => {
    const item = create(...args);
    const show = item.show.bind(item);
    item.show = () => {
      show();
      if (Number.isNaN(moments.ended)) queueMicrotask(() => (moments.ended = performance.now()));
    };
    return item;
  };
}

/** @public VS Code calls it. */
export function activate(given: unknown): void {
  context = given;
  const socket = net.connect(process.env.DIRECTOR_BENCH_SOCKET ?? '').on('error', () => undefined);
  readline.createInterface(socket).on('line', (name) => {
    void Promise.resolve(PROBE[name as keyof Probe]()).then((answer) => socket.write(`${JSON.stringify([answer])}\n`));
  });
}
