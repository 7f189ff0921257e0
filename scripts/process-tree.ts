import fs from 'node:fs';
import { runProgram } from './programs';

interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  /** The session on Linux, the process group on macOS: what still ties a process to the tree once its parent is gone. */
  readonly leader: number;
}

/**
 * Kills a process that was spawned with `detached`, and everything under it.
 * Killing its process group would miss terminals, each of which starts a session of its own.
 */
export function killProcessTree(root: number): void {
  const tree = new Set([root]);
  signal(root, 'SIGSTOP');
  for (;;) {
    const found = listProcesses().filter(({ pid, parent, leader }) => {
      return !tree.has(pid) && (tree.has(parent) || tree.has(leader));
    });
    if (found.length === 0) break;
    for (const { pid } of found) {
      // Frozen first, so that it cannot start a child between the listing and the kill.
      signal(pid, 'SIGSTOP');
      tree.add(pid);
    }
  }
  for (const pid of tree) signal(pid, 'SIGKILL');
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has ended already.
  }
}

function listProcesses(): ProcessEntry[] {
  // Small Linux containers have no ps.
  if (process.platform === 'linux') return fs.readdirSync('/proc').flatMap(readProcEntry);
  return runProgram('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='])
    .trim()
    .split('\n')
    .map((line) => {
      const [pid, parent, group] = line.trim().split(/\s+/);
      return { pid: Number(pid), parent: Number(parent), leader: Number(group) };
    });
}

function readProcEntry(name: string): ProcessEntry[] {
  if (!/^\d+$/.test(name)) return [];
  try {
    const stat = fs.readFileSync(`/proc/${name}/stat`, 'utf8');
    // "pid (name) state parent group session ...", where the name may itself hold spaces and brackets.
    const [, parent, , session] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return [{ pid: Number(name), parent: Number(parent), leader: Number(session) }];
  } catch {
    return [];
  }
}
