import { Option, type Command } from 'commander';
import { findRoot } from '../../project/project';
import { withBuildOptions, withClaudeOptions, type ClaudeOptions } from '../claude-options';
import type { DocumentFlags } from '../document';
import { actionLine, commandFor } from '../next-text';
import type { Session } from '../session';

interface Flags extends ClaudeOptions {
  readonly research?: boolean;
  readonly map?: boolean;
  readonly continue?: string;
  readonly list?: boolean;
  readonly dismiss?: boolean;
}

/** A subcommand that holds the conversation of its own name. `optionsFrom` turns its flags into the workflow's options. */
function addConversation(
  program: Command,
  session: Session,
  [name, description, subject]: readonly [name: string, description: string, subject: string],
  optionsFrom: (flags: Flags) => Record<string, string> = () => ({}),
): Command {
  return withClaudeOptions(program.command(name).description(description).argument('[text...]', subject)).action(
    async (words: string[], flags: Flags) => {
      await (await import('../converse')).converse(session, name, words.join(' '), flags, optionsFrom(flags));
    },
  );
}

const DRAFT_FLAGS = {
  show: 'show the draft that is waiting',
  approve: 'write the draft to docs/, in one save',
  revise: 'go on with the draft, saying what should be different',
  discard: 'turn the draft down',
};

/** A conversation that writes a design document. */
function addDocument(program: Command, session: Session, name: string, description: string, subject: string): Command {
  const command = withClaudeOptions(program.command(name).description(description).argument('[text...]', subject));
  for (const [flag, help] of Object.entries(DRAFT_FLAGS)) {
    command.addOption(new Option(`--${flag}`, help).conflicts(Object.keys(DRAFT_FLAGS).filter((one) => one !== flag)));
  }
  return command.action(async (words: string[], flags: DocumentFlags) => {
    await (await import('../document')).document(session, name, words.join(' '), flags);
  });
}

export function addPlanningCommands(program: Command, session: Session): void {
  addConversation(program, session, ['onboard', 'talk through what you want to build', 'what you can say already']);
  const plans = [
    ['blueprint', 'turn the vision into a gameplan, or add to it', 'what to plan'],
    ['pivot', 'revise the gameplan after something has changed', 'what has changed'],
  ] as const;
  for (const plan of plans) {
    addConversation(program, session, plan, stepResearch)
      .option('--research', 'research every step afresh')
      .option('--no-research', 'research no step');
  }
  addConversation(program, session, ['refresh', 'redo the map of the code, or the research', 'what to look at'], redo)
    .option('--map', 'redo the map of the code')
    .option('--research', 'redo the research');

  withClaudeOptions(program.command('brainstorm').description('think something through with Claude'))
    .argument('[text...]', 'what is on your mind')
    .option('--continue <name>', 'go on with a saved brainstorm')
    .option('--list', 'list the saved brainstorms')
    .action((words: string[], flags: Flags) => brainstorm(session, words.join(' '), flags));

  addDocument(program, session, 'design', 'design a feature before it is built', 'the feature').option(
    '--spikes',
    'with --headless, let Claude test assumptions in a throwaway copy',
  );
  addDocument(program, session, 'decision', 'record a decision that later work keeps to', 'what was decided');
  addDocument(program, session, 'architecture', 'document the architecture', 'what to write or bring up to date');

  withBuildOptions(program.command('quick').description('make a small change that needs no plan'))
    .argument('[text...]', 'what to change; without it, the quick change that stopped is continued')
    .addOption(new Option('--route <route>', 'what to do if it sounds big').choices(['quick', 'blueprint']))
    .option('--dismiss', 'give up the quick change that stopped, keeping what it changed')
    .action(async (words: string[], flags: Flags) => {
      const text = words.length > 0 ? words.join(' ') : undefined;
      if (flags.dismiss) session.report(await (await import('../../workflows/quick')).dismissQuick(session.root));
      else await (await import('../build')).quick(session, { text }, flags);
    });

  program
    .command('what-next')
    .description('say what is most worth doing now, and what else you can do')
    .action(() => whatNext(session));
}

function stepResearch({ research }: Flags): Record<string, string> {
  return research === undefined ? {} : { research: research ? 'force' : 'skip' };
}

function redo({ map, research }: Flags): Record<string, string> {
  if (map && research) return { what: 'both' };
  return (map ?? research) ? { what: map ? 'map' : 'research' } : {};
}

async function brainstorm(session: Session, subject: string, flags: Flags): Promise<void> {
  const { findBrainstorm, savedBrainstorms } = await import('../../workflows/brainstorms');
  if (flags.list) {
    const saved = savedBrainstorms(await session.open());
    session.answer(
      () => saved.map(({ file, topic, date, next }) => ({ file, topic, date, next: next ?? null })),
      () => saved.map(({ date, topic }) => `${date}  ${topic}`).join('\n') || 'No brainstorm has been saved yet.',
    );
    return;
  }
  const earlier = flags.continue === undefined ? undefined : findBrainstorm(await session.open(), flags.continue);
  await (
    await import('../converse')
  ).converse(session, 'brainstorm', subject, flags, earlier && { file: earlier.file });
}

async function whatNext(session: Session): Promise<void> {
  const { nextAction, otherActions } = await import('../../workflows/next-action');
  const project = findRoot(session.folder) ? await session.open() : undefined;
  const [next, others] = [nextAction(project), otherActions(project)];
  const [first, ...rest] = [next, ...others].map((one) => ({ ...one, command: commandFor(project, one) }));
  session.answer(
    () => ({ next: first, others: rest }),
    () =>
      [
        `Next: ${actionLine(project, next)}`,
        '\nOr:',
        ...rest.map(({ command, reason }) => `  ${command.padEnd(33)}${reason}`),
      ].join('\n'),
  );
}
