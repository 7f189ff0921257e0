import { Option, type Command } from 'commander';
import { DirectorError } from '../../plan/error';
import { routeOf, ROUTES, type Route } from '../../plan/idea-route';
import { ideaKey, mentions, type Idea } from '../../plan/ideas';
import { withBuildOptions, type ClaudeOptions } from '../claude-options';
import type { Session } from '../session';

const NUMBER = 'its number in "director ideas"';

export function addIdeaCommands(program: Command, session: Session): void {
  program
    .command('idea')
    .description('save an idea, exactly as typed')
    .argument('<text...>', 'the idea, in quotes')
    .allowUnknownOption()
    .action(async (words: string[]) => {
      const { captureIdea } = await import('../../workflows/capture-idea');
      await captureIdea(session.root, words.join(' '));
      session.report([{ message: 'Idea saved.' }]);
    });

  const ideas = program
    .command('ideas')
    .description('list the ideas, newest first, each with the route that suits it')
    .option('--search <words>', 'only those with all of these words')
    .addHelpText('after', '\nTo save a new one: director idea "your idea"')
    .action((options: { search?: string }) => list(session, options.search ?? ''));

  withBuildOptions(ideas.command('take').description('take an idea up, by its suggested route or another'))
    .argument('<number>', NUMBER)
    .addOption(new Option('--route <route>', 'instead of the suggested one').choices(Object.keys(ROUTES)))
    .action(async (number: string, flags: ClaudeOptions & { route?: Route }) => {
      const found = await numbered(session, number);
      const [text, idea, route] = [found.text, ideaKey(found), flags.route ?? routeOf(found.text).route];
      if (route === 'quick') await (await import('../build')).quick(session, { text, idea }, flags);
      else await (await import('../converse')).converse(session, route, text, flags, { idea });
    });

  ideas
    .command('edit')
    .description('reword an idea')
    .argument('<number>', NUMBER)
    .argument('<text...>', 'the new words, in quotes')
    .action(async (number: string, words: string[]) => {
      const { editIdea } = await import('../../workflows/ideas');
      await editIdea(session.root, ideaKey(await numbered(session, number)), words.join(' '));
      session.report([{ message: 'Idea saved.' }]);
    });

  ideas
    .command('delete')
    .description('delete an idea')
    .argument('<number>', NUMBER)
    .action(async (number: string) => {
      const { deleteIdea } = await import('../../workflows/ideas');
      const { message } = await deleteIdea(session.root, ideaKey(await numbered(session, number)));
      session.report([{ message, details: 'To bring it back: director ideas undo' }]);
    });

  ideas
    .command('undo')
    .description('bring back the idea that was deleted last')
    .action(async () => session.report([await (await import('../../workflows/ideas')).undoDeleteIdea(session.root)]));
}

async function list(session: Session, search: string): Promise<void> {
  const { ideas } = await session.open();
  const found = ideas.flatMap(({ text, savedAt }, at) =>
    mentions(text, search) ? { text, savedAt, ...routeOf(text), number: at + 1 } : [],
  );
  const indent = ' '.repeat(5);
  const entries = found.map(
    ({ number, text, savedAt, route, reason }) =>
      `${String(number).padStart(3)}  ${text.replaceAll('\n', `\n${indent}`)}\n${indent}${savedAt} · ${ROUTES[route]}: ${reason}`,
  );
  const none = ideas.length > 0 ? 'No idea has those words.' : 'No ideas yet. Save one with: director idea "your idea"';
  session.answer(
    () => found,
    () => (entries.length > 0 ? [...entries, 'To take one up: director ideas take <number>'].join('\n\n') : none),
  );
}

async function numbered(session: Session, number: string): Promise<Idea> {
  const idea = /^\d+$/.test(number) ? (await session.open()).ideas[Number(number) - 1] : undefined;
  if (idea) return idea;
  throw new DirectorError(`There is no idea ${number}. Use a number from "director ideas".`);
}
