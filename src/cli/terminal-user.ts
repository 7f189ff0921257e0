import readline from 'node:readline/promises';
import { DirectorError } from '../plan/error';
import { Cancelled, type Question, type User } from '../workflows/user';
import type { Session } from './session';
import { noticeText } from './text';

export function hasTerminal(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

/** Answers from flags first, then from the person at the terminal. Never waits when there is none. */
export function terminalUser(session: Session, flags: Partial<Record<Question<string>['topic'], string>> = {}): User {
  const isThere = hasTerminal() && !session.options().yes;
  return {
    async choose<Choice extends string>(question: Question<Choice>): Promise<Choice> {
      const { topic, message, detail, choices, unattended } = question;
      const ids = Object.keys(choices) as [Choice, ...Choice[]];
      const flagged = flags[topic];
      if (flagged !== undefined) {
        const choice = ids.find((id) => id === flagged);
        if (choice) return choice;
        throw new DirectorError(`--${topic} ${flagged} is not possible here. Use --${topic} ${ids.join(' or ')}.`);
      }
      if (isThere) return askInTerminal(session, question, ids);
      if (unattended) return unattended;
      if (session.options().yes && !question.noDefault) return ids[0];
      const how =
        ids.length > 1 || question.noDefault
          ? `--${topic} ${ids.join(' or ')}`
          : `--yes to ${choices[ids[0]].toLowerCase()}`;
      throw new DirectorError(`${message} Nothing was changed: add ${how}.`, { details: detail });
    },
    enter: async (prompt) => (isThere ? readLine(`${prompt} `) : undefined),
    tell: (notice) => session.mention(noticeText(notice)),
  };
}

async function askInTerminal<Choice extends string>(
  session: Session,
  { message, detail, choices }: Question<Choice>,
  ids: readonly [Choice, ...Choice[]],
): Promise<Choice> {
  session.mention(noticeText({ message, details: detail }));
  if (ids.length > 1) session.mention(ids.map((id, at) => `${at + 1}. ${choices[id]}`).join('\n'));
  for (;;) {
    const answer = (
      await readLine(ids.length > 1 ? 'Choose a number, or press Enter to cancel: ' : `${choices[ids[0]]}? [y/N] `)
    ).trim();
    const choice = ids.length === 1 && /^y(?:es)?$/i.test(answer) ? ids[0] : ids[Number(answer) - 1];
    if (choice !== undefined) return choice;
    if (ids.length === 1 || answer === '') throw new Cancelled();
  }
}

async function readLine(prompt: string): Promise<string> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stderr });
  try {
    return await new Promise<string>((resolve, reject) => {
      terminal.once('close', () => reject(new Cancelled()));
      terminal.question(prompt).then(resolve, reject);
    });
  } finally {
    terminal.close();
  }
}
