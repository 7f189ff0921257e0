import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import readline from 'node:readline';
import { buildSync } from 'esbuild';
import { hasPlan } from '../../src/project/project';
import { startVsCodeHost } from '../../test/support/vscode-host';
import { Workbench } from '../../test/support/workbench';
import { CHECKOUT } from '../checkout';
import { windowUrl } from '../serve-vscode';
import type { Probe } from './probe';

/** Time for VS Code to finish starting its own extensions, which would compete for the processor. */
const SETTLE_MS = 8000;
const PATIENCE_MS = 120_000;

export type Ask = <Name extends keyof Probe>(name: Name) => Promise<Awaited<ReturnType<Probe[Name]>>>;

export interface ProbedWindow {
  readonly window: Workbench;
  /** True if VS Code chose to activate the extension. */
  readonly isActivated: boolean;
  readonly ask: Ask;
}

export type InWindow = <Result>(
  root: string,
  use: (probed: ProbedWindow) => Result | Promise<Result>,
) => Promise<Result>;

/** Runs `measure` with a real VS Code, in which the packaged extension has the probe in front of it. */
export async function withProbedVsCode<Result>(
  scratch: string,
  measure: (inWindow: InWindow) => Promise<Result>,
): Promise<Result> {
  const DIRECTOR_BENCH_SOCKET = path.join(scratch, 'probe');
  const host = await startVsCodeHost({ vsix: path.join(CHECKOUT, 'director.vsix'), env: { DIRECTOR_BENCH_SOCKET } });
  let socket: net.Socket | undefined;
  const listener = net.createServer((one) => (socket = one.on('error', () => undefined))).listen(DIRECTOR_BENCH_SOCKET);

  const inWindow: InWindow = async (root, use) => {
    const page = await host.newPage();
    const window = await Workbench.open(page, windowUrl(host.server, root), [root]);
    if (hasPlan(root) && !socket) await once(listener, 'connection', { signal: AbortSignal.timeout(PATIENCE_MS) });
    await page.waitForTimeout(SETTLE_MS);
    const probe = socket;
    const answers = probe && readline.createInterface(probe);
    const ask = async (name: keyof Probe): Promise<unknown> => {
      if (!answers) throw new Error(`The extension was not activated in ${root}.`);
      probe.write(`${name}\n`);
      const [line] = (await once(answers, 'line', { signal: AbortSignal.timeout(PATIENCE_MS) })) as [string];
      return (JSON.parse(line) as unknown[])[0];
    };
    try {
      return await use({ window, isActivated: probe !== undefined, ask: ask as Ask });
    } finally {
      socket = undefined;
      answers?.close();
      probe?.destroy();
      // Leaving the page ends its extension host.
      await page.goto('about:blank');
      await page.close();
    }
  };
  try {
    insertProbe(path.join(host.scratch, 'extensions'));
    return await measure(inWindow);
  } finally {
    listener.close();
    await host.stop();
  }
}

function insertProbe(extensions: string): void {
  const installed = fs.readdirSync(extensions).find((name) => name.includes('director')) ?? '';
  const outfile = path.join(extensions, installed, 'dist/extension.js');
  fs.renameSync(outfile, path.join(path.dirname(outfile), 'measured.js'));
  buildSync({ entryPoints: [path.join(__dirname, 'probe.ts')], outfile, bundle: true, platform: 'node' });
}
