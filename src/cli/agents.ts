/** The command's door to a batch. Where no dispatcher is running, the command that lets work go on becomes one. */
import { DirectorError } from '../plan/error';
import { isDispatching, readBatch } from '../project/batch';
import { Project } from '../project/project';
import { converseWithAgent } from '../workflows/batch/agent';
import { boardOf } from '../workflows/batch/board';
import { dispatch } from '../workflows/batch/dispatcher';
import {
  agentChanges,
  approve,
  discard,
  pauseBatch,
  resumeBatch,
  retry,
  stopAgent,
  takeOver,
} from '../workflows/batch/orders';
import { previewBatch, startBatch } from '../workflows/batch/start';
import { historyOf } from '../workflows/history';
import { boardText, Commentary } from './agents-text';
import type { BatchOptions } from './batch-options';
import { CLI_SCRIPT, settingsFrom, type ClaudeOptions } from './claude-options';
import type { Session } from './session';
import { hasTerminal, terminalUser } from './terminal-user';
import { noticeText } from './text';
import { stopSignal } from './watching';

export async function buildWithAgents(
  session: Session,
  scope: string | undefined,
  options: ClaudeOptions & BatchOptions,
): Promise<void> {
  const request = {
    ...{ root: session.root, scope, settings: settingsFrom(options), ways: options.way, gates: options.hold },
    ...{ maxAgents: options.agents, taskBudget: options.taskBudget, budget: options.batchBudget },
    remote: options.share === true ? 'origin' : options.share,
  };
  const { message, detail, order, leftOut } = previewBatch(request);
  const preview = noticeText({ message: message.replace(/\?$/, '.'), details: detail });
  if (options.dryRun) {
    session.answer(
      () => ({ order, leftOut, message, details: detail }),
      () => preview,
    );
    return;
  }

  const isAsked = hasTerminal() && !session.options().yes && !options.headless;
  const flags = { unsaved: options.unsaved, setup: options.setup, batch: isAsked ? undefined : 'yes' };
  const batch = await startBatch(request, terminalUser(session, flags));
  if (!batch) {
    session.report([{ message: `Every task ${scope ? 'of that ' : ''}is done already.` }], { done: true });
    return;
  }
  if (!isAsked) session.mention(`${preview}\n`);
  await seeThrough(session);
}

export async function seeThrough(session: Session): Promise<void> {
  const { root } = session;
  const commentary = new Commentary(root, (line) => session.mention(line));
  await dispatch(root, {
    ...{ cliScript: CLI_SCRIPT, signal: stopSignal() },
    onChange: () => commentary.catchUp(),
    onActivity: (run, doing) => commentary.activity(run, doing),
  });
  const board = boardOf(new Project(root));
  process.exitCode = board && board.progress.done === board.progress.total ? 0 : 1;
  await show(session);
}

export async function show(session: Session): Promise<void> {
  const board = boardOf(await session.open());
  session.answer(
    () => (board ? { ...board, done: board.progress.done === board.progress.total } : null),
    () => (board ? boardText(board) : 'No agents have been started here. To start some: director build --all'),
  );
}

async function goOn(session: Session, message: string): Promise<void> {
  if (isDispatching(readBatch(session.root))) session.report([{ message }]);
  else await seeThrough(session);
}

export async function approveAndGoOn(session: Session, name: string): Promise<void> {
  await approve(session.root, name);
  await goOn(session, 'Approved. The agents go on with it.');
}

export async function retryAndGoOn(session: Session, name: string, message?: string): Promise<void> {
  await retry(session.root, name, message);
  await goOn(session, 'It goes on as soon as an agent is free.');
}

export async function resume(session: Session): Promise<void> {
  await resumeBatch(session.root);
  await goOn(session, 'The agents go on.');
}

export async function pause(session: Session): Promise<void> {
  await pauseBatch(session.root, false);
  session.report([
    { message: 'The tasks under way will be finished, and no more begin. To go on: director agents resume' },
  ]);
}

export async function stop(session: Session, name: string | undefined): Promise<void> {
  await (name === undefined ? pauseBatch(session.root, true) : stopAgent(session.root, name));
  const again = name === undefined ? 'resume' : `retry ${name}`;
  session.report([{ message: `Stopped, and the work is kept. To go on: director agents ${again}` }]);
}

export async function discardWork(session: Session, name: string): Promise<void> {
  session.report(await discard(session.root, name, terminalUser(session)));
}

export async function printChanges(session: Session, name: string): Promise<void> {
  const { parent, commit, files } = await agentChanges(session.root, name);
  const patch = await (await historyOf(session.root)).run(['diff-tree', '-r', '-M', '--patch', parent, commit]);
  session.answer(
    () => ({ files, patch }),
    () => patch || 'Its agent had changed nothing when it last ended.',
  );
}

export async function takeOverHere(session: Session, name: string): Promise<void> {
  if (!hasTerminal() || session.options().json)
    throw new DirectorError(
      'Taking over needs a terminal to itself. Use "director agents reply" to send a message instead.',
    );
  const { root } = session;
  await converseWithAgent(root, await takeOver(root, name, CLI_SCRIPT), stopSignal());
  await goOn(session, 'The agents take it from here. See them with "director agents".');
}
