import { DirectorError } from '../../plan/error';
import { capitalised } from '../../plan/words';
import { commitsBeyond, type Commit } from '../../project/branch/base';
import { openWithGh, push, requestTemplate } from '../../project/branch/pull-request';
import { atMost } from '../at-most';
import type { BasedBranch, Outcome } from './branch';
import { leavesUnsavedOut } from './unsaved';

/** GitHub takes a description of 65,536 characters, template included. */
const MOST_LISTED = 100;

/** Pushes the branch and opens a pull request. The branch and its folder stay, for what the review asks. */
export async function proposeBranch(branch: BasedBranch): Promise<Outcome> {
  const { repository, name, base, baseRef } = branch;
  await leavesUnsavedOut(branch, 'they stay here and are not pushed');
  const commits = await commitsBeyond(repository, name, [baseRef]);
  if (commits.length === 0) {
    throw new DirectorError(
      `${name} has no commit that ${base} lacks, so there is nothing to pull. Commit your work first.`,
    );
  }
  const { title, summary } = describe(name, commits);
  const request = {
    branch: name,
    base,
    title,
    body: [summary, requestTemplate(repository)].filter(Boolean).join('\n\n'),
  };

  const { pushed, url, wasOpen, failure } = await branch.request.during(`Pushing ${name}`, async (signal) => {
    const sent = await push(repository, request);
    return { pushed: sent, ...(signal?.aborted ? {} : await openWithGh(repository, request, sent)) };
  });
  const done = `${name} is pushed to ${pushed.remote}`;
  if (url)
    return {
      notices: [
        { message: `${done}, ${wasOpen ? 'which updates its pull request' : 'and its pull request is open'}.` },
      ],
      url,
    };
  const next = pushed.page
    ? 'Follow the link to open the pull request.'
    : `Ask for it to be merged into ${base} there.`;
  const message = `${done}${failure ? ', but gh could not open the pull request' : ''}. ${next}`;
  return { notices: [{ message, details: failure }], url: pushed.page };
}

function describe(name: string, commits: readonly Commit[]): { title: string; summary: string } {
  const [only] = commits.length === 1 ? commits : [];
  if (only) return { title: only.subject || name, summary: only.body.replace(/^Director-\w+: .*$/gm, '').trim() };
  const subjects = commits.map(({ subject }) => subject);
  return {
    title: capitalised(name.slice(name.lastIndexOf('/') + 1).replace(/[-_]+/g, ' ')),
    summary: atMost(MOST_LISTED, subjects)
      .map((subject) => `- ${subject}`)
      .join('\n'),
  };
}
