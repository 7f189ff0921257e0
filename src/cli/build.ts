import path from 'node:path';
import type { ToolUse } from '../agent/claude-process';
import { DirectorError, type Notice } from '../plan/error';
import { recall } from '../plan/find';
import { oneLine, shorten } from '../plan/words';
import { Project } from '../project/project';
import type { Run } from '../project/runs/record';
import { startBuild } from '../workflows/build/start';
import { superviseBuild } from '../workflows/build/supervise';
import { taskJson } from './json';
import type { Session } from './session';
import { hasTerminal, terminalUser } from './terminal-user';

export interface BuildOptions {
  readonly headless?: boolean;
  readonly unsaved?: string;
  readonly permissionMode: string;
  readonly allow?: readonly string[];
  readonly model?: string;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function build(session: Session, task: string | undefined, options: BuildOptions): Promise<void> {
  const { root } = await session.open();
  const { headless = false, permissionMode, allow: allowedTools = [], model } = options;
  if (!headless && (!hasTerminal() || session.options().json)) {
    throw new DirectorError('Building with a conversation needs a terminal to itself. Add --headless to go without.');
  }
  const settings = { permissionMode, allowedTools, model, cliScript: path.join(__dirname, 'cli.js') };
  const user = terminalUser(session, { unsaved: options.unsaved });
  const started = await startBuild({ root, task, settings, headless }, user);

  let { run } = started;
  if (started.launch) {
    session.mention(`Building ${run.task.id}  ${run.task.title}`);
    const stop = new AbortController();
    for (const name of STOP_SIGNALS) process.on(name, () => stop.abort());
    const onToolUse = (use: ToolUse): void => session.mention(`  ${activity(root, use)}`);
    run = await superviseBuild(run, started.launch, { onToolUse, signal: stop.signal });
  }

  const project = new Project(root);
  const ended = recall(project.plan, run.task);
  const isDone = run.phase === 'done';
  process.exitCode = isDone ? 0 : 1;
  session.report([...(run.news ? [run.news] : []), ...run.notes, ...whatNext(project, run)], {
    done: isDone,
    task: ended ? taskJson(project, ended) : null,
  });
}

function activity(root: string, { tool, subject }: ToolUse): string {
  if (tool.endsWith('__finish_task')) return 'Checking the work';
  return `${tool} ${shorten(oneLine(subject.startsWith(root) ? subject.slice(root.length + 1) : subject), 80)}`;
}

function whatNext(project: Project, run: Run): Notice[] {
  if (run.phase !== 'done') {
    return [
      {
        message: `The task is not done, and any work is still in your files. To continue: director build ${run.task.id}`,
      },
    ];
  }
  const [next] = project.ready();
  return [
    ...(run.rules.checks.length === 0 ? [{ message: 'To check the next one: director checks --detect' }] : []),
    ...(next ? [{ message: `Next: ${next.id}  ${next.title}` }] : []),
  ];
}
