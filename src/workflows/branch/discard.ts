import { DirectorError, type Notice } from '../../plan/error';
import { count, listed } from '../../plan/words';
import { commitsBeyond } from '../../project/branch/base';
import { isLinked, looseFiles, seenFrom, stashAll, takeFromStash } from '../../project/branch/checkouts';
import { commitAt } from '../../project/branch/merge';
import { atMost } from '../at-most';
import type { BasedBranch, Outcome } from './branch';
import { clearAway } from './clear-away';

const MOST_LISTED = 15;

export async function discardBranch(branch: BasedBranch): Promise<Outcome> {
  const { repository, name, request } = branch;
  const tip = await commitAt(repository, `refs/heads/${name}`);
  const loss = await lossOf(branch);
  if ((await request.confirmLoss(loss))?.trim() !== 'discard') {
    throw new DirectorError(`The word "discard" was not typed, so ${name} is kept.`);
  }
  if (JSON.stringify(await lossOf(branch)) !== JSON.stringify(loss)) {
    throw new DirectorError(`${name} changed while you were deciding, so it is kept. Try again.`);
  }

  // By way of the stash, unsaved changes can be had back for as long as the commits can.
  const stash = await stashAll(repository, `Discarded with ${name}`);
  const { words, continueIn } = await clearAway(branch, tip, true).catch(async (error: unknown) => {
    if (stash) await takeFromStash(repository, stash, 'pop');
    throw error;
  });
  if (stash) await takeFromStash(continueIn ? seenFrom(continueIn, repository) : repository, stash, 'drop');
  const rescue = [
    `git switch --create ${name} ${tip.slice(0, 12)}`,
    ...(stash ? [`git stash apply ${stash.slice(0, 12)}`] : []),
  ];
  const details =
    `${loss.details ?? ''}\n\nUntil git tidies up, this brings the work back:\n${rescue.join('\n')}`.trim();
  return { notices: [{ message: `${name} is discarded. ${words}`, details }], continueIn };
}

async function lossOf({ repository, name, base, baseRef }: BasedBranch): Promise<Notice> {
  const commits = (await commitsBeyond(repository, name, [baseRef])).map(({ hash, subject }) => `${hash} ${subject}`);
  const { unsaved, ignored } = await looseFiles(repository);
  const hasFolder = isLinked(repository);
  const list = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[`${heading}:`, ...atMost(MOST_LISTED, lines)].join('\n')] : [];
  const lost = [
    'the branch',
    ...(commits.length > 0 ? [count(commits.length, 'commit')] : []),
    ...(unsaved.length > 0 ? [count(unsaved.length, 'unsaved change')] : []),
    ...(hasFolder ? ['its folder'] : []),
  ];
  const details = [
    ...list(`Commits that ${base} does not have`, commits),
    ...list('Unsaved changes', unsaved),
    ...list('The folder', hasFolder ? [repository.top] : []),
    ...list('Files in it that git ignores', hasFolder ? ignored : []),
  ];
  return { message: `Discarding ${name} loses ${listed(lost, 4)}.`, details: details.join('\n\n') || undefined };
}
