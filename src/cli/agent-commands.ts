import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Batch } from '../project/batch';
import { collect } from './claude-options';
import type { Session } from './session';

export interface BatchOptions {
  readonly all?: boolean;
  readonly agents?: number;
  readonly hold?: Batch['gates'];
  readonly way?: readonly string[];
  readonly taskBudget?: number;
  readonly batchBudget?: number;
  readonly share?: string | true;
  readonly setup?: string;
  readonly dryRun?: boolean;
}

export function withBatchOptions(command: Command): Command {
  const hold = (value: string, earlier: readonly string[] = []): string[] => {
    if (value === 'plan' || value === 'diff') return collect(value, earlier);
    throw new InvalidArgumentError('Use plan or diff.');
  };
  return command
    .optionsGroup('With agents, each headless in its own copy of the project:')
    .option('--all', 'build every unfinished task')
    .option('--agents <n>', 'how many build at once (default: 3)', (value) =>
      numberIn(value, /^(?:[1-9]|1[0-6])$/, 'a whole number from 1 to 16'),
    )
    .option('--hold <what>', 'hold each task for your look at its "plan" or its "diff"; repeatable', hold)
    .option('--way <approach>', 'try one task this way; give two or three', collect)
    .option('--task-budget <dollars>', 'stop a task that has cost this much', dollars)
    .option('--batch-budget <dollars>', 'start no more work once this much is spent', dollars)
    .option('--share [remote]', 'share the work with other machines through a git remote (default: origin)')
    .addOption(new Option('--setup <what>', 'whether to use the setup that Director detects').choices(['use', 'skip']))
    .option('--dry-run', 'show what would run, and stop');
}

export function asksForAgents({
  all,
  agents,
  hold,
  way,
  taskBudget,
  batchBudget,
  share,
  dryRun,
}: BatchOptions): boolean {
  return [all, agents, hold, way, taskBudget, batchBudget, share, dryRun].some((given) => given !== undefined);
}

function dollars(value: string): number {
  return numberIn(value.replace(/^\$/, ''), /^(?=.*[1-9])\d*\.?\d+$/, 'a number of dollars above 0');
}

function numberIn(value: string, form: RegExp, wanted: string): number {
  if (form.test(value)) return Number(value);
  throw new InvalidArgumentError(`Use ${wanted}.`);
}

export function addAgentCommands(program: Command, session: Session): void {
  const agents = program.command('agents').description('see the agents, the queue and what needs you');
  const load = (): Promise<typeof import('./agents')> => import('./agents');
  const about = (name: string, description: string): Command =>
    agents
      .command(name)
      .description(description)
      .argument('<id>', 'a task, such as 3.2.1, or 3.2.1b for one of several ways');

  about('approve', "let a task's plan be built or its changes be saved, or choose this way").action(
    async (id: string) => (await load()).approveAndGoOn(session, id),
  );
  about('reply', 'answer its question, or say what to do differently')
    .argument('<message...>')
    .action(async (id: string, message: string[]) => (await load()).retryAndGoOn(session, id, message.join(' ')));
  about('retry', 'give a task another go').action(async (id: string) => (await load()).retryAndGoOn(session, id));
  about('changes', 'print what its agent has changed').action(async (id: string) =>
    (await load()).printChanges(session, id),
  );
  about('take-over', "go on with its agent's conversation in this terminal").action(async (id: string) =>
    (await load()).takeOverHere(session, id),
  );
  about('discard', 'put its work aside, and leave the task open').action(async (id: string) =>
    (await load()).discardWork(session, id),
  );
  agents
    .command('stop')
    .description('stop one agent, or all of them; their work is kept')
    .argument('[id]')
    .action(async (id: string | undefined) => (await load()).stop(session, id));
  agents
    .command('pause')
    .description('finish the tasks under way, and begin no more')
    .action(async () => (await load()).pause(session));
  agents
    .command('resume')
    .description('go on after a pause, a stop or a crash')
    .action(async () => (await load()).resume(session));
  agents.command('dispatch', { hidden: true }).action(async () => (await load()).seeThrough(session));
  // Last, or the commands above would inherit it.
  agents.allowExcessArguments().action(async () => {
    const [unknown] = agents.args;
    const known = agents
      .createHelp()
      .visibleCommands(agents)
      .map((one) => one.name());
    if (unknown !== undefined)
      agents.error(`error: unknown command '${unknown}'. Use ${known.join(', ')}, or none to see them.`);
    await (await load()).show(session);
  });
}
