/** Pushes a branch, and opens its pull request with `gh` or else finds the page on which to open it. */
import { execFile } from 'node:child_process';
import { DirectorError } from '../../plan/error';
import { Disk, ifReadable } from '../disk';
import { decodeText } from '../encoding';
import type { GitResult, Repository } from '../git/repository';
import { findOnPath, plainEnvironment } from '../processes';

const GH_TIMEOUT_MS = 60_000;
const TEMPLATE = /^pull_request_template(?:\.md|\.txt)?$/i;

export interface PullRequest {
  readonly branch: string;
  readonly base: string;
  readonly title: string;
  readonly body: string;
}

export interface Pushed {
  readonly remote: string;
  /** With several remotes, the request may be meant for another than the one that was pushed to. */
  readonly isOnlyRemote: boolean;
  /** Where to open the request by hand. */
  readonly page: string | undefined;
}

/** Never forces. */
export async function push(repository: Repository, request: PullRequest): Promise<Pushed> {
  const { branch } = request;
  const setting = async (key: string): Promise<string> => (await repository.attempt(['config', key])).out;
  const remotes = (await repository.run(['remote'])).split('\n').filter(Boolean);
  const chosen = await Promise.all(
    [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`].map(setting),
  );
  const remote = [...chosen, 'origin', ...(remotes.length === 1 ? remotes : [])].find((name) => remotes.includes(name));
  if (!remote) {
    throw new DirectorError(
      'Director cannot tell where to push this branch. Add a remote named origin, then try again.',
      {
        details: 'git remote add origin <address>',
      },
    );
  }
  const ref = `refs/heads/${branch}`;
  const { ok, errors } = await repository.attempt(['push', '--set-upstream', '--', remote, `${ref}:${ref}`]);
  if (!ok) {
    throw new DirectorError(`${branch} could not be pushed to ${remote}. See the details, then try again.`, {
      details: errors,
    });
  }
  const offered = /^remote:\s+(https?:\/\/\S+\/(?:pull|merge_requests|compare)\S*)/m.exec(errors)?.[1];
  const page = requestPage(await setting(`remote.${remote}.url`), request) ?? offered;
  return { remote, isOnlyRemote: remotes.length === 1, page };
}

/** GitHub fills in the project's template by itself. Other hosts name their page in answer to the push. */
function requestPage(address: string, { branch, base, title }: PullRequest): string | undefined {
  const project = /^(?:\w+:\/\/)?(?:[^/]*@)?(?:ssh\.)?github\.com(?::\d+(?=\/))?[:/](.+?)(?:\.git)?\/?$/i.exec(
    address,
  )?.[1];
  const inPath = (name: string): string => encodeURIComponent(name).replaceAll('%2F', '/');
  const query = new URLSearchParams({ quick_pull: '1', title }).toString();
  return project && `https://github.com/${project}/compare/${inPath(base)}...${inPath(branch)}?${query}`;
}

/** The request's address, or why there is none. Neither, if `gh` is not installed. */
export async function openWithGh(
  repository: Repository,
  { branch, base, title, body }: PullRequest,
  { isOnlyRemote }: Pushed,
): Promise<{ url?: string; wasOpen?: boolean; failure?: string }> {
  const gh = findOnPath([process.platform === 'win32' ? 'gh.exe' : 'gh']);
  if (!gh) return {};
  // Left to itself, gh finds a branch that was pushed to a fork.
  const head = isOnlyRemote ? ['--head', branch] : [];
  const args = ['pr', 'create', '--base', base, ...head, '--title', title, '--body-file', '-'];
  const env = { ...plainEnvironment(), GH_PROMPT_DISABLED: '1', NO_COLOR: '1' };
  const { ok, out, errors } = await new Promise<Omit<GitResult, 'code'>>((resolve) => {
    const options = { cwd: repository.top, env, timeout: GH_TIMEOUT_MS, windowsHide: true };
    const child = execFile(gh, args, options, (error, stdout, stderr) =>
      resolve({
        ok: !error,
        out: stdout,
        errors: stderr.trim() || (error?.killed ? 'gh did not answer in time.' : ''),
      }),
    );
    child.stdin?.on('error', () => undefined).end(body);
  });
  const url = (ok ? /^(https?:\/\/\S+)/m.exec(out) : /already exists:\s+(https?:\/\/\S+)/.exec(errors))?.[1];
  return url ? { url, wasOpen: !ok } : { failure: errors || 'gh gave no address for the pull request.' };
}

/** From the places where GitHub looks. A folder of templates counts if it leaves no choice. */
export function requestTemplate({ top }: Repository): string | undefined {
  const disk = new Disk(top);
  const files = ['.github', '.', 'docs'].flatMap((folder) =>
    (ifReadable(() => disk.list(folder)) ?? [])
      .filter(({ name }) => TEMPLATE.test(name))
      .flatMap(({ name, isFolder }) => {
        const found = `${folder}/${name}`;
        if (!isFolder) return found;
        const inside = ifReadable(() => disk.list(found)) ?? [];
        return inside.length === 1 ? inside.map((one) => `${found}/${one.name}`) : [];
      }),
  );
  const bytes = files.map((file) => ifReadable(() => disk.read(file))).find(Boolean);
  return bytes && decodeText(bytes).trim();
}
