import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Launch } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { signalMarked } from '../../project/liveness';
import { isLive, type Run } from '../../project/runs/record';
import { handOver } from '../../workflows/build/start';
import { windUp, windUpAbandoned } from '../../workflows/build/wind-up';
import { buildName } from '../../workflows/standing';
import { withoutIcons } from '../literal';

const STOP_PATIENCE_MS = 10_000;

/** Claude Code is the terminal's own process: no shell reads our arguments, and nothing is typed. */
export function openTerminal({ name, program, args, cwd, env }: Launch, icon = 'tools'): vscode.Terminal {
  const terminal = vscode.window.createTerminal({
    name: withoutIcons(name),
    shellPath: program,
    shellArgs: [...args],
    cwd,
    env,
    iconPath: new vscode.ThemeIcon(icon),
    // Other extensions type their activation lines into every terminal that starts out visible.
    hideFromUser: true,
  });
  terminal.show();
  return terminal;
}

export async function startInTerminal(run: Run, launch: Launch): Promise<void> {
  const terminal = openTerminal(launch);
  const pid = await new Promise<number | undefined>((resolve) => {
    const closing = vscode.window.onDidCloseTerminal((closed) => closed === terminal && settle(undefined));
    const settle = (value: number | undefined): void => {
      closing.dispose();
      resolve(value);
    };
    void terminal.processId.then(settle);
  });
  const news = { message: `Claude Code could not be started from ${launch.program}. Reinstall it, then continue.` };
  await (pid && pid > 1 ? handOver(launch.cwd, run.id, pid, false) : windUp(launch.cwd, run.id, { news }));
}

/** Found by its process or, since a reload can leave that unknown, by its name. */
export async function terminalOf(run: Run): Promise<vscode.Terminal | undefined> {
  const named = vscode.window.terminals.filter(({ name }) => name === withoutIcons(buildName(run)));
  const pids = await Promise.all(named.map(({ processId }) => Promise.race([processId, sleep(300, 0)])));
  const isOurs = (pid: number | undefined): boolean => run.processes.some((one) => one.pid === pid);
  return named[pids.findIndex(isOurs)] ?? named[pids.findLastIndex((pid) => !pid)];
}

export async function stopBuild(root: string, run: Run): Promise<void> {
  // Ending its server would take all of Director's tools from the agent.
  if (run.outside) return void (await windUp(root, run.id));
  const terminal = await terminalOf(run);
  const claude = run.processes.at(-1);
  if (terminal) terminal.dispose();
  else if (claude && claude.pid !== process.pid) await signalMarked(claude, 'SIGTERM');
  const deadline = Date.now() + STOP_PATIENCE_MS;
  while (isLive(run)) {
    if (Date.now() > deadline)
      throw new DirectorError('Claude Code has not stopped yet. Close its terminal, then try again.');
    await sleep(100);
  }
  await windUpAbandoned(root, true);
}
