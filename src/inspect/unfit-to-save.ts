import path from 'node:path';
import type { Repository } from '../project/git/repository';
import { differences } from '../project/git/trees';
import { ALLOW_MARK, isEnvFile, secretOn } from './secrets';

const INSTALLED = /^(?:.*?\/)?(?:node_modules|\.venv)\//;
const MOST_REPORTED = 20;

/** What a save from one tree to another would add that belongs in no history, each with its fix. Never the secret. */
export async function unfitToSave(repository: Repository, from: string, to: string): Promise<string[]> {
  const added = (await differences(repository, from, to)).filter(({ status }) => status === 'added');
  const installed = new Set(added.flatMap(({ path: at }) => INSTALLED.exec(at)?.[0] ?? []));
  for (const folder of installed) {
    if ((await repository.attempt(['cat-file', '-e', `${from}:${folder}`])).ok) installed.delete(folder);
  }
  if (installed.size > 0)
    return [...installed].map((folder) => `${folder} holds installed packages. Add it to .gitignore.`);

  const envFiles = added.map(({ file }) => file).filter(isEnvFile);
  const found = envFiles.map((file) => `${file} is a file for private settings. Add it to .gitignore.`);
  const patch = await repository.run(['diff-tree', '-r', '-M', '--patch', '--unified=0', '--no-prefix', from, to]);
  for (const { at, line, text } of addedLines(patch)) {
    const kind = secretOn(text, at);
    const file = kind && path.posix.relative(`/${repository.prefix}`, `/${at}`);
    if (!file || envFiles.includes(file)) continue;
    found.push(
      `${file}:${line} holds what looks like ${kind}. Read it from the environment instead or, if it is meant to be public, write ${ALLOW_MARK} in a comment on that line.`,
    );
  }
  return found.slice(0, MOST_REPORTED);
}

export function* addedLines(patch: string): Generator<{ at: string; line: number; text: string }> {
  let at = '';
  let line: number | undefined;
  for (const text of patch.split('\n')) {
    if (text.startsWith('diff --git ')) line = undefined;
    else if (text.startsWith('@@ ')) line = Number(/ \+(\d+)/.exec(text)?.[1]);
    else if (line === undefined && text.startsWith('+++ ')) at = text.slice(4).trimEnd();
    else if (line !== undefined && text.startsWith('+')) yield { at, line: line++, text: text.slice(1) };
  }
}
