/** Fetches a repository's issues. Every request goes to the one server that the user chose, whatever an answer names. */
import { setTimeout as sleep } from 'node:timers/promises';
import { DirectorError } from '../plan/error';
import { count, timestamp } from '../plan/words';
import type { Batch } from './batch';
import { readGitHub } from './formats/github';

export interface GitHubAccess {
  /** Gives a token for github.com, where the environment has none. */
  readonly signIn?: (() => Promise<string | undefined>) | undefined;
  readonly progress?: ((words: string) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

interface Connection extends GitHubAccess {
  readonly repository: string;
  readonly api: URL;
  readonly token: string | undefined;
}

const GITHUB = 'https://api.github.com';
const MAX_PAGES = 200;
const MAX_ATTEMPTS = 4;
const MAX_WAIT_MS = 60_000;
const PATIENCE_MS = 30_000;

/** `owner/name`, from `github:owner/name` or the repository's address. */
export function repositoryIn(text: string): string | undefined {
  const pattern =
    /^(?:github:|(?:https?:\/\/)?(?:www\.)?github\.com\/)(\w[\w-]*\/(?!\.+(?:\/|$))[\w.-]+?)(?:\.git)?(?:\/issues)?\/?$/i;
  return pattern.exec(text.trim())?.[1];
}

export async function fetchIssues(repository: string, access: GitHubAccess): Promise<Batch> {
  const { GITHUB_API_URL: server, GITHUB_TOKEN, GH_TOKEN } = process.env;
  const base = `${(server || GITHUB).replace(/\/+$/, '')}/repos/${repository}/issues`;
  if (!URL.canParse(base)) throw new DirectorError('GITHUB_API_URL is not an address. Correct it or unset it.');
  const api = new URL(base);
  const token = (GITHUB_TOKEN || GH_TOKEN || (api.origin === GITHUB ? await access.signIn?.() : undefined))?.trim();
  // The complaint of `fetch` about such a header would show the token.
  if (token && /[^!-~]/.test(token))
    throw new DirectorError('GITHUB_TOKEN holds a character that no token has. Set it again.');
  const connection = { ...access, repository, api, token };
  // Oldest first, so that an issue opened meanwhile does not shift the pages.
  const issues = await allPages(connection, `${base}?state=all&sort=created&direction=asc&per_page=100`);
  for (const issue of issues as {
    number?: unknown;
    issue_dependencies_summary?: { total_blocked_by?: number };
    blockers?: unknown;
  }[]) {
    if (!issue.issue_dependencies_summary?.total_blocked_by) continue;
    issue.blockers = await allPages(connection, `${base}/${Number(issue.number)}/dependencies/blocked_by?per_page=100`);
  }
  return readGitHub(issues.map((value, at) => ({ value, where: `Entry ${at + 1} of GitHub's answer` })));
}

async function allPages(connection: Connection, first: string): Promise<unknown[]> {
  const found: unknown[] = [];
  let address: URL | undefined = new URL(first);
  for (let pages = 0; address; pages++) {
    if (pages === MAX_PAGES) {
      throw new DirectorError(
        `${connection.repository} is over the limit of 20,000 issues and pull requests. Save those you want with "gh issue list --json", and import that file.`,
      );
    }
    const response = await get(connection, address);
    const page: unknown = await response.json().catch(() => undefined);
    if (!Array.isArray(page) || page.includes(null))
      throw new DirectorError("GitHub's answer was not a list of issues. Try again later.");
    found.push(...(page as unknown[]));
    const next = /<([^>]*)>;\s*rel="next"/.exec(response.headers.get('link') ?? '')?.[1];
    address = next === undefined ? undefined : onSameServer(connection, next);
    if (address) connection.progress?.(`Read ${count(found.length, 'issue')} so far.`);
  }
  return found;
}

async function get(connection: Connection, first: URL): Promise<Response> {
  let address = first;
  for (let attempt = 1; ; attempt++) {
    const response = await request(connection, address);
    if (response.ok) return response;
    const said = await response.text().catch(() => '');
    const [moved, wait] = [response.headers.get('location'), waitFor(response, said)];
    if (attempt === MAX_ATTEMPTS || (!moved && (wait ?? Infinity) > MAX_WAIT_MS))
      throw refusal(connection, response, said);
    if (moved) {
      address = onSameServer(connection, moved);
    } else {
      connection.progress?.(`GitHub asks for a pause of ${count(Math.ceil((wait ?? 0) / 1000), 'second')}.`);
      await sleep(wait, undefined, { signal: connection.signal });
    }
  }
}

async function request({ token, signal, api }: Connection, address: URL): Promise<Response> {
  const headers = {
    accept: 'application/vnd.github+json',
    'user-agent': 'director',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  try {
    const signals = [AbortSignal.timeout(PATIENCE_MS), ...(signal ? [signal] : [])];
    return await fetch(address, { headers, redirect: 'manual', signal: AbortSignal.any(signals) });
  } catch (error) {
    const { message, cause } = error as Error;
    const details = cause instanceof Error ? cause.message : message;
    throw new DirectorError(`Director could not reach ${api.host}. Check your connection, then try again.`, {
      details,
    });
  }
}

function onSameServer({ api }: Connection, named: string): URL {
  if (!URL.canParse(named, api.href))
    throw new DirectorError(`${api.host} gave an address that is not one. Try again later.`);
  const address = new URL(named, api);
  if (address.origin === api.origin) return address;
  throw new DirectorError(
    `${api.host} pointed to another server, ${address.host}, which Director does not follow. Nothing was imported.`,
  );
}

/** How long a rate limit lasts, by GitHub's own order of rules. Nothing if this is some other refusal. */
function waitFor({ status, headers }: Response, said: string): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const after = Number(headers.get('retry-after') ?? NaN);
  if (after >= 0) return after * 1000;
  const reset = Number(headers.get('x-ratelimit-reset') ?? NaN);
  if (headers.get('x-ratelimit-remaining') === '0' && reset >= 0) return Math.max(0, reset * 1000 - Date.now()) + 1000;
  return status === 429 || /rate limit/i.test(said) ? MAX_WAIT_MS : undefined;
}

function refusal({ repository, token }: Connection, response: Response, said: string): DirectorError {
  const wait = waitFor(response, said);
  const signIn = 'sign in to GitHub or set GITHUB_TOKEN';
  const messages: Readonly<Record<number, string>> = {
    401: 'GitHub did not accept your sign-in or GITHUB_TOKEN. Renew it, then try again.',
    403: `GitHub does not let you read the issues of ${repository}. Check what your token may read.`,
    404: `GitHub shows no repository ${repository}. Check the name, and if it is private, ${token ? 'that your token may read it' : signIn}.`,
  };
  const message =
    wait === undefined
      ? (messages[response.status] ?? 'GitHub could not give the issues. Try again later.')
      : `GitHub's limit on requests is used up. Try again after ${timestamp(new Date(Date.now() + wait + 59_000))}${token ? '' : `, or ${signIn} for a higher limit`}.`;
  return new DirectorError(message, { details: `HTTP ${response.status}: ${said.slice(0, 500)}` });
}
