/** Commits with the files they changed, whoever made them. */
import path from 'node:path';
import { PLAN_FOLDER } from '../../plan/layout';
import type { FileChange, Version } from '../../plan/overview/lineage';
import type { Repository } from './repository';

const FORMAT = '--format=%x00%x00%H%x00%P%x00%at%x00%(trailers:key=Director-Save,valueonly,separator=%x20)%x00%s';
const HEADER = /\0\0([0-9a-f]{40,64})\0([0-9a-f ]*)\0(\d*)\0([^\0]*)\0([^\0]*)/g;
const CHANGE = /:\d+ \d+ (\w+) (\w+) (\w)\0([^\0]+)/g;

/** Newest first. `selection` is what `git log` takes: options, a range, `--` and paths. */
export async function readVersions(repository: Repository, selection: readonly string[]): Promise<Version[]> {
  const shape = ['--raw', '--root', '-z', '--no-abbrev', '--no-renames', '--no-relative', '--no-follow', '--no-color'];
  const log = await repository.run(['log', '--no-show-signature', FORMAT, ...shape, ...selection]);
  const headers = [...log.matchAll(HEADER)];
  return headers.map((header, at) => {
    const [whole, commit = '', parents = '', seconds, label, subject = ''] = header;
    const changes = log.slice(header.index + whole.length, headers[at + 1]?.index).matchAll(CHANGE);
    return {
      commit,
      parents: parents.split(' ').filter(Boolean),
      subject,
      date: Number(seconds) * 1000,
      isOurs: Boolean(label),
      changes: Array.from(changes, ([, before = '', after = '', letter, file = '']): FileChange => {
        const status = letter === 'A' ? 'added' : letter === 'D' ? 'removed' : 'changed';
        return { file: file.slice(repository.prefix.length), status, object: status === 'removed' ? before : after };
      }),
    };
  });
}

/** The versions of the plan on this branch, oldest first. A merge counts as one change. */
export async function planVersions(repository: Repository, head: string): Promise<Version[]> {
  const line = ['--first-parent', '--diff-merges=first-parent', head];
  return (await readVersions(repository, [...line, '--', repository.prefix + PLAN_FOLDER])).reverse();
}

/** The project's files that differ from the last save. */
export async function unsavedFiles(repository: Repository): Promise<string[]> {
  return (await unsavedState(repository)).map(({ file }) => file);
}

/** The same, telling the files that were only edited from those that came or went. */
export async function unsavedState(repository: Repository): Promise<{ file: string; isEdit: boolean }[]> {
  const status = ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all', '--', repository.scope];
  const entries = (await repository.run(['--no-optional-locks', ...status])).split('\0').filter(Boolean);
  return entries.map((entry) => ({
    file: path.posix.relative(`/${repository.prefix}`, `/${entry.slice(3)}`),
    isEdit: /^[ MT]{2}/.test(entry),
  }));
}
