/** Opens a project's history, or starts one. */
import fs from 'node:fs';
import path from 'node:path';
import { DirectorError } from '../plan/error';
import { NO_IDENTITY } from '../project/git/commit';
import { createRepository, openRepository, type Repository } from '../project/git/repository';
import type { User } from './user';

const FIRST_IGNORES = ['.env', '.env.*', '!.env.example', 'node_modules/', '.venv/', '__pycache__/', '.DS_Store'];

/** For a build, which began with one. */
export async function historyOf(root: string): Promise<Repository> {
  const repository = await openRepository(root);
  if (repository) return repository;
  throw new DirectorError("This project's history is gone, so the work cannot be saved. Build the task again.");
}

/** Makes sure, before a build, that its work can be saved. */
export async function ensureHistory(root: string, user: User): Promise<{ repository: Repository; isNew: boolean }> {
  const existing = await openRepository(root);
  const repository = existing ?? (await startHistory(root, user));
  await repository.assertSettled();
  if (!(await repository.hasIdentity())) await askIdentity(repository, user);
  return { repository, isNew: !existing };
}

async function startHistory(root: string, user: User): Promise<Repository> {
  await user.choose({
    topic: 'history',
    message: 'Start a history for this project?',
    detail:
      'Director saves each finished task, so that you can go back. It will make a git repository in this folder and save what is here now.',
    choices: { yes: 'Start History' },
  });
  const ignores = path.join(root, '.gitignore');
  if (!fs.lstatSync(ignores, { throwIfNoEntry: false })) fs.writeFileSync(ignores, `${FIRST_IGNORES.join('\n')}\n`);
  return createRepository(root);
}

/** Without an answer the build still goes ahead: its work waits on disk until it can be saved. */
async function askIdentity(repository: Repository, user: User): Promise<void> {
  const name = (await user.enter('Every save is signed with a name. What is yours?'))?.trim();
  const email = name && (await user.enter('And your e-mail address? It is kept with your saves.'))?.trim();
  if (!name || !email) {
    user.tell(NO_IDENTITY);
    return;
  }
  await repository.run(['config', '--local', '--', 'user.name', name]);
  await repository.run(['config', '--local', '--', 'user.email', email]);
}
