import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { HOOK_TOOL, hookSettings } from '../../src/agent/hooks';
import { markOf } from '../../src/plan/find';
import { localPath, localStamp } from '../../src/project/local';
import { markProcess } from '../../src/project/liveness';
import { Project } from '../../src/project/project';
import { loadRun, storeRun } from '../../src/project/runs/store';
import { BARE_NODE, director, timesOf } from './command';
import { median, type Figure } from './figure';
import { writePlan } from './plans';

const ROUNDS = 21;
const RUN = '0123456789ab';
const READ_ONLY_TOOLS = ['Read', 'Glob', 'Grep'];
/** The last two undo each other, so that each has to write the build's record. */
const EVENTS = ['PreToolUse', 'PermissionRequest', 'PostToolUse'];

/** A hook is a call to the build's running MCP server. This makes those calls as Claude Code does, and times the answer. */
export async function benchHooks(cwd: string): Promise<Figure[]> {
  writePlan(cwd, 1000, 'pinned');
  await recordBuild(cwd);
  const [start = Number.NaN] = timesOf([{ command: BARE_NODE, cwd }], ROUNDS);
  const [command, ...args] = director('mcp', '--run', RUN);
  const client = new Client({ name: 'bench', version: '1' });
  await client.connect(new StdioClientTransport({ command, args, cwd, env: { HOME: cwd } }));
  const times = new Map(EVENTS.map((event) => [event, [] as number[]]));
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [event, taken] of times) {
        const began = performance.now();
        await client.callTool({ name: HOOK_TOOL, arguments: { event, file: path.join(cwd, 'index.js') } });
        taken.push(performance.now() - began);
        const isWaiting = loadRun(cwd, RUN).phase === 'waiting';
        if (isWaiting !== (event === 'PermissionRequest')) throw new Error(`The server did not act on ${event}.`);
      }
    }
  } finally {
    await client.close();
  }
  return [
    { name: 'hooks, a bare Node start', value: start, unit: 'ms' },
    ...[...times].map(([event, taken]) => ({
      name: `hooks, ${event}`,
      value: median(taken),
      unit: 'ms',
      limit: Math.round(start + 30),
    })),
    { name: 'hooks, on each use of a read-only tool', value: hooksOnReading(), unit: 'hooks', limit: 0 },
  ];
}

function hooksOnReading(): number {
  const settings = Object.entries(hookSettings()) as [string, { matcher: string }[]][];
  return settings
    .flatMap(([event, hooks]) => (event.includes('ToolUse') ? hooks : []))
    .filter(({ matcher }) => READ_ONLY_TOOLS.some((tool) => new RegExp(matcher).test(tool))).length;
}

async function recordBuild(root: string): Promise<void> {
  const [task] = new Project(root).ready();
  if (!task) throw new Error('No task is ready.');
  fs.mkdirSync(localPath(root, 'runs'));
  await storeRun(root, {
    id: RUN,
    stamp: localStamp(root),
    task: markOf(task),
    headless: false,
    phase: 'working',
    notes: [],
    processes: [markProcess(process.pid)],
    startedAt: Date.now(),
    updatedAt: Date.now(),
    rules: { checks: [], timeoutSeconds: 60, maxRetries: 3, costRate: null },
    base: null,
    branch: 'main',
    left: [],
    failures: 0,
    conversations: [],
  });
}
