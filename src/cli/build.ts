import { DirectorError, type Notice } from '../plan/error';
import { findItem, recall } from '../plan/find';
import { Project } from '../project/project';
import type { Run } from '../project/runs/record';
import { startBuild, type StartedBuild } from '../workflows/build/start';
import { superviseBuild } from '../workflows/build/supervise';
import { startQuick } from '../workflows/quick';
import { whyNothingIsReady } from '../workflows/standing';
import { asksForAgents, type BatchOptions } from './batch-options';
import { settingsFrom, type ClaudeOptions } from './claude-options';
import { checklistHint } from './inspect-text';
import { taskJson } from './json';
import type { Session } from './session';
import { terminalUser } from './terminal-user';
import { assertCanTalk, watching } from './watching';

export async function build(
  session: Session,
  task: string | undefined,
  options: ClaudeOptions & BatchOptions,
): Promise<void> {
  const project = await session.open();
  const { root } = project;
  const item = task === undefined ? undefined : findItem(project.plan, task);
  const begun = item?.kind === 'task' ? project.runOf(item)?.run : undefined;
  if (begun?.worktree && !asksForAgents(options)) return (await import('./agents')).retryAndGoOn(session, begun.id);
  if ((item && item.kind !== 'task') || asksForAgents(options)) {
    const scope = options.all ? undefined : (item ?? project.ready()[0])?.key;
    if (!options.all && !scope) throw new DirectorError(whyNothingIsReady(project));
    return (await import('./agents')).buildWithAgents(session, scope, options);
  }
  assertCanTalk(session, options, 'Building with a conversation');
  const request = { root, task, settings: settingsFrom(options), headless: options.headless ?? false };
  await seeThrough(session, root, await startBuild(request, terminalUser(session, { unsaved: options.unsaved })));
}

export async function quick(
  session: Session,
  { text, idea }: { text: string | undefined; idea?: string },
  options: ClaudeOptions,
): Promise<void> {
  const root = await session.home();
  assertCanTalk(session, options, 'A quick change with a conversation');
  const request = { root, text, idea, settings: settingsFrom(options), headless: options.headless ?? false };
  const started = await startQuick(request, terminalUser(session, { unsaved: options.unsaved, route: options.route }));
  if (started !== 'blueprint') await seeThrough(session, root, started);
  else await (await import('./converse')).converse(session, started, text, options, idea ? { idea } : {});
}

async function seeThrough(session: Session, root: string, { run: began, launch }: StartedBuild): Promise<void> {
  if (launch) session.mention(`${began.quick ? 'Quick change:' : `Building ${began.task.id} `} ${began.task.title}`);
  const run = launch ? await superviseBuild(began, launch, watching(session, root)) : began;
  const project = new Project(root);
  const ended = recall(project.plan, run.task);
  const isDone = run.phase === 'done';
  process.exitCode = isDone ? 0 : 1;
  session.report([...(run.news ? [run.news] : []), ...run.notes, ...checklistHint(ended), ...whatNext(project, run)], {
    done: isDone,
    task: ended ? taskJson(project, ended) : null,
  });
}

function whatNext(project: Project, run: Run): Notice[] {
  if (run.phase !== 'done') {
    const [what, command] = run.quick ? ['change', 'quick'] : ['task', `build ${run.task.id}`];
    return [
      { message: `The ${what} is not done, and any work is still in your files. To continue: director ${command}` },
    ];
  }
  const [next] = project.ready();
  return [
    ...(run.rules.checks.length === 0 ? [{ message: 'To check the next one: director checks --detect' }] : []),
    ...(next ? [{ message: `Next: ${next.id}  ${next.title}` }] : []),
  ];
}
