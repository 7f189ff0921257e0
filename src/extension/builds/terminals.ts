import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Launch } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { signalMarked } from '../../project/liveness';
import { Project } from '../../project/project';
import { isLive, type Run } from '../../project/runs/record';
import { stopAgent } from '../../workflows/batch/orders';
import { handOver } from '../../workflows/build/start';
import { windUp, windUpAbandoned } from '../../workflows/build/wind-up';
import { buildName } from '../../workflows/standing';
import { withoutIcons } from '../literal';

const STOP_PATIENCE_MS = 10_000;
/** The extensions that are known to type into new terminals. */
const TYPISTS = ['ms-python.python', 'ms-python.vscode-python-envs'];

const stopRequests = new Set<string>();

/** Claude Code is the terminal's own process: no shell reads our arguments, and nothing is typed. */
export function openTerminal(
  { name, program, args, cwd, env }: Launch,
  icon = 'tools',
  quietly = false,
): vscode.Terminal {
  // Showing one covers the terminal that the user may be typing in, and only one that starts out hidden has to be shown.
  const staysBehind =
    quietly && vscode.window.activeTerminal !== undefined && !TYPISTS.some((id) => vscode.extensions.getExtension(id));
  const terminal = vscode.window.createTerminal({
    name: withoutIcons(name),
    shellPath: program,
    // VS Code would fill in `${env:NAME}` and the like, which a title or a message may hold.
    shellArgs: args.map((arg) => arg.replaceAll('${', '$\u200b{')),
    cwd,
    env,
    iconPath: new vscode.ThemeIcon(icon),
    // Other extensions type their activation lines into every terminal that starts out visible.
    hideFromUser: !staysBehind,
  });
  if (!staysBehind) terminal.show(quietly);
  return terminal;
}

/** `quietly` is for a terminal that opens unasked, which leaves the keyboard where it is. */
export async function startInTerminal(root: string, run: Run, launch: Launch, quietly = false): Promise<void> {
  const terminal = openTerminal(launch, 'tools', quietly);
  const pid = await new Promise<number | undefined>((resolve) => {
    const closing = vscode.window.onDidCloseTerminal((closed) => closed === terminal && settle(undefined));
    const settle = (value: number | undefined): void => {
      closing.dispose();
      resolve(value);
    };
    void terminal.processId.then(settle);
  });
  const news = { message: `Claude Code could not be started from ${launch.program}. Reinstall it, then continue.` };
  if (pid && pid > 1) return handOver(root, run.id, pid, false);
  await windUp(root, run.id, { news });
  // An agent's record says only that it has stopped.
  if (run.worktree) throw new DirectorError(news.message);
}

/** Found by its process or, since a reload can leave that unknown, by its name. */
export async function terminalOf(run: Run): Promise<vscode.Terminal | undefined> {
  const { terminals } = vscode.window;
  const pids = await Promise.all(terminals.map(({ processId }) => Promise.race([processId, sleep(300, 0)])));
  return (
    terminals.find((_, at) => run.processes.some(({ pid }) => pid === pids[at])) ??
    terminals.findLast(({ name }, at) => !pids[at] && name === withoutIcons(buildName(run)))
  );
}

/** True once for each time that the user stopped this build from here, which they need not be warned of. */
export function takeStopRequest({ id }: Run): boolean {
  return stopRequests.delete(id);
}

export async function stopBuild(root: string, run: Run): Promise<void> {
  if (!run.worktree) stopRequests.add(run.id);
  // Ending its server would take all of Director's tools from the agent.
  if (run.outside) return void (await windUp(root, run.id));
  if (run.worktree) {
    // One task can have several agents, each trying it another way.
    for (const one of new Project(root).runs)
      if (one.task.key === run.task.key && isLive(one)) await stopAgent(root, one.id);
    return;
  }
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
