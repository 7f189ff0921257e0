/** Tests an assumption behind a design in a worktree, of which nothing is kept but what was learned. */
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { composeBrief } from '../../agent/brief';
import { denials, runClaude } from '../../agent/claude-process';
import { commandRules, HEADLESS_FLAGS, type Launch } from '../../agent/launch';
import { defineTool, words, type Tool } from '../../agent/tool';
import { runChecks } from '../../inspect/checks';
import { DirectorError } from '../../plan/error';
import { usageWords } from '../../plan/usage';
import { oneLine } from '../../plan/words';
import { addNews, isGoingOn, readConversations, writeConversationFile } from '../../project/conversations';
import type { Repository } from '../../project/git/repository';
import { historyIfAny } from '../../project/git/repository';
import { ANONYMOUS, snapshot } from '../../project/git/trees';
import { addWorktree, removeWorktree, worktreePath } from '../../project/git/worktrees';
import { oneAtATime } from '../../project/one-at-a-time';
import { RUN_VARIABLE } from '../../project/processes';
import { Project } from '../../project/project';
import type { Talk } from '../conversation/workflow';
import prompt from './spike-brief.md';

const LONGEST_MINUTES = 15;
const PLAIN = 'A command has to be one line of visible text, without *.';

const SPIKE = z.object({
  assumption: words(300, 'What the design takes for granted, in one sentence.'),
  experiment: words(8000, 'What to try, and which result would settle it, for someone who has not seen this talk.'),
  command: z.optional(
    words(80, "One command that it has to run beyond the project's checks, exactly as typed.").check(
      z.regex(/^[^*\p{Cc}\p{Cf}]+$/u, PLAIN),
    ),
  ),
});
type Spike = z.infer<typeof SPIKE>;

export function spikeTool(talk: Talk): Tool {
  const description = 'Have one risky assumption tested in a throwaway copy of the project. The user is asked first.';
  // Spikes of one conversation share a folder.
  const inTurn = oneAtATime();
  return defineTool('run_spike', description, SPIKE, (spike, signal) => inTurn(() => runSpike(talk, spike, signal)));
}

async function runSpike(talk: Talk, spike: Spike, signal: AbortSignal): Promise<string> {
  const { root, conversation } = talk;
  const repository = await historyIfAny(root);
  if (!repository) throw new DirectorError('This project has no history to copy from. List it as an open question.');
  const commands = await consent(talk, spike, signal);
  const name = `spike-${conversation.id}`;
  await clearAbandoned(root, repository);
  try {
    const folder = await copyProject(root, repository, name);
    const { setup = [], checks = [], checkTimeoutSeconds: timeoutSeconds } = new Project(root).config;
    for (const { command, failure, output } of await runChecks(setup, { cwd: folder, timeoutSeconds, signal })) {
      if (failure) throw new DirectorError(`The setup command "${command}" ${failure}.`, { details: output });
    }
    const launch = await prepare(talk, spike, folder, [...checks, ...commands]);
    const until = AbortSignal.any([signal, AbortSignal.timeout(LONGEST_MINUTES * 60_000)]);
    until.throwIfAborted();
    const { lastWords, trouble, denied, usage } = await runClaude(launch, true, {
      signal: until,
      onToolUse: () => undefined,
    }).ended;
    if (until.aborted) throw new DirectorError(`The spike was stopped, or ran past ${LONGEST_MINUTES} minutes.`);
    if (trouble) throw new DirectorError(trouble.message, { details: trouble.details });
    const report = [lastWords || 'It made no report.', ...denials(denied).map(({ message }) => message)].join('\n\n');
    const details = `${spike.assumption}\n\n${report}${usage ? `\n\nUsed ${usageWords(usage)}.` : ''}`;
    await addNews(root, conversation.id, { message: 'The spike has ended, and its code is thrown away.', details });
    return `The spike has ended, and its code is thrown away. Its report:\n\n${report}`;
  } finally {
    await throwAway(root, repository, name);
  }
}

/** Gives the commands that the user has seen and allowed. */
async function consent({ conversation, form }: Talk, spike: Spike, signal: AbortSignal): Promise<string[]> {
  if (conversation.place === 'headless' && conversation.options.spikes) return [];
  // A low terminal shows only the first line, so that is where the command has to be.
  const message = `Run ${spike.command ? `"${spike.command}"` : 'a spike'} in a throwaway copy?\nTo test: ${oneLine(spike.assumption)}`;
  const answer = await form?.({ message, choices: { yes: 'Try it', no: 'Not now' } }, signal);
  if (answer?.choice === 'yes') return spike.command ? [spike.command] : [];
  throw new DirectorError('The user has not allowed this spike. Go on without it, and list it as an open question.');
}

/** With its unsaved changes, since those are what Claude has been reading. */
async function copyProject(root: string, repository: Repository, name: string): Promise<string> {
  const [head, tree] = [await repository.head(), await snapshot(repository)];
  const parent = head ? ['-p', head] : [];
  const from = await repository.run([...ANONYMOUS, 'commit-tree', '--no-gpg-sign', '-m', 'Spike', ...parent, tree]);
  const { top, prefix } = await addWorktree(repository, {
    top: worktreePath(root, name),
    branch: branchOf(name),
    from,
  });
  return path.join(top, prefix);
}

function branchOf(name: string): string {
  return `director/${name}`;
}

async function throwAway(root: string, repository: Repository, name: string): Promise<void> {
  await removeWorktree(repository, worktreePath(root, name));
  await repository.attempt(['branch', '--delete', '--force', branchOf(name)]);
}

/** A conversation that was killed had no chance to. */
async function clearAbandoned(root: string, repository: Repository): Promise<void> {
  const live = readConversations(root).flatMap((one) => (isGoingOn(one) ? `spike-${one.id}` : []));
  const names = await fs.promises.readdir(path.dirname(worktreePath(root, 'spike'))).catch(() => []);
  for (const name of names.filter((one) => /^spike-[0-9a-f]{12}$/.test(one) && !live.includes(one)))
    await throwAway(root, repository, name);
}

/** It gets none of Director's tools, so all that it can hand back is its last reply. */
async function prepare(talk: Talk, spike: Spike, cwd: string, commands: readonly string[]): Promise<Launch> {
  const { id, claude } = talk.conversation;
  if (!claude) throw new DirectorError('This conversation cannot run a spike. Start it again from Director.');
  const brief = composeBrief([
    { tag: 'instructions', text: prompt },
    { tag: 'assumption', text: spike.assumption },
    { tag: 'experiment', text: spike.experiment },
    { tag: 'commands', text: [...commands, ...claude.allowedTools].join('\n') || 'None is allowed.' },
  ]);
  const model = talk.project.config.models.builder;
  const rules = [...commands.flatMap(commandRules), ...claude.allowedTools];
  const settings = JSON.stringify({ permissions: { allow: rules } });
  const args = [
    ...[...HEADLESS_FLAGS, '--no-session-persistence'],
    ...['--permission-mode', 'acceptEdits', '--strict-mcp-config', ...(model ? [`--model=${model}`] : [])],
    ...['--append-system-prompt-file', await writeConversationFile(talk.root, id, 'spike.md', brief)],
    ...['--settings', await writeConversationFile(talk.root, id, 'spike.json', settings)],
    ...['--', 'Please run the spike in your brief.'],
  ];
  return { name: 'Spike', program: claude.program, args, cwd, env: { [RUN_VARIABLE]: id } };
}
