/** The flags of `director build` that start agents. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Batch } from '../project/batch';
import { collect } from './claude-options';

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
