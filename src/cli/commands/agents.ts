import type { Command } from 'commander';
import type { Session } from '../session';

export function addAgentCommands(program: Command, session: Session): void {
  const agents = program.command('agents').description('see the agents, the queue and what needs you');
  const load = (): Promise<typeof import('../agents')> => import('../agents');
  const about = (name: string, description: string): Command =>
    agents
      .command(name)
      .description(description)
      .argument('<id>', 'a task, such as 3.2.1, or 3.2.1b for one of several ways');

  about('approve', "let a task's plan be built or its changes be saved, or choose this way").action(
    async (id: string) => (await load()).approveAndGoOn(session, id),
  );
  about('reply', 'answer its question, or say what to do differently')
    .argument('<message...>', 'your words, in quotes')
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
    .argument('[id]', 'a task, such as 3.2.1; without it, all of them')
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
