/** Finds the branch that another was made from. */
import type { Repository } from '../git/repository';

const USUAL = ['main', 'master', 'trunk', 'develop'];

export interface Bases {
  /** Each branch that could be the base, the latest first, with its ref: a remote's, where there is no local one. */
  readonly refs: ReadonlyMap<string, string>;
  /** The branches that other work goes into. */
  readonly trunks: readonly string[];
}

export async function basesOf(repository: Repository): Promise<Bases> {
  const format = '--format=%(refname) %(symref)';
  const listing = await repository.run(['for-each-ref', '--sort=-committerdate', format, 'refs/heads', 'refs/remotes']);
  const refs = new Map<string, string>();
  const trunks = new Set<string>();
  const nameOf = (ref: string): string => ref.replace(/^refs\/(?:heads|remotes\/[^/]+)\//, '');
  for (const [ref = '', leadsTo] of listing.split('\n').map((line) => line.split(' '))) {
    if (leadsTo) trunks.add(nameOf(leadsTo));
    else if (ref.startsWith('refs/heads/') || (ref && !refs.has(nameOf(ref)))) refs.set(nameOf(ref), ref);
  }
  return { refs, trunks: [...new Set([...trunks, ...USUAL])].filter((name) => refs.has(name)) };
}

/** The branch that a name such as `main` or `origin/main` means. */
export function baseNamed({ refs }: Bases, name: string): string | undefined {
  const short = name.replace(/^refs\/(?:heads|remotes)\//, '');
  return [short, short.replace(/^[^/]+\//, '')].find((one) => refs.has(one));
}

/** `undefined` unless git has it on record, or one trunk is nearer than the others. */
export async function findBase(repository: Repository, branch: string, bases: Bases): Promise<string | undefined> {
  const recorded = (await recordedOrigins(repository, branch))
    .map((name) => baseNamed(bases, name))
    .find((name) => name !== undefined && name !== branch);
  if (recorded) return recorded;
  const trunks = bases.trunks.filter((name) => name !== branch);
  const distances = await Promise.all(
    trunks.map(async (name) => (await commitsBeyond(repository, branch, [bases.refs.get(name) ?? name])).length),
  );
  const nearest = trunks.filter((_, at) => distances[at] === Math.min(...distances));
  return nearest.length === 1 ? nearest[0] : undefined;
}

async function recordedOrigins(repository: Repository, branch: string): Promise<string[]> {
  const ask = async (...args: string[]): Promise<string> => (await repository.attempt(args)).out;
  const log = (ref: string): Promise<string> =>
    ask('log', '--walk-reflogs', '--no-show-signature', '--format=%gs', ref, '--');
  const createdFrom = /^branch: Created from (.+)$/m.exec(await log(`refs/heads/${branch}`))?.[1] ?? '';
  const arrivals = [...(await log('HEAD')).matchAll(/^checkout: moving from (\S+) to (\S+)$/gm)];
  return [
    await ask('config', `branch.${branch}.gh-merge-base`),
    createdFrom === 'HEAD' ? (arrivals.findLast(([, , to]) => to === branch)?.[1] ?? '') : createdFrom,
    await ask('config', `branch.${branch}.vscode-merge-base`),
  ];
}

export interface Commit {
  readonly hash: string;
  readonly subject: string;
  readonly body: string;
}

/** The commits of a branch that none of `others` has, oldest first. */
export async function commitsBeyond(
  repository: Repository,
  branch: string,
  others: readonly string[],
): Promise<Commit[]> {
  const flags = ['--no-show-signature', '--reverse', '-z', '--format=%h%n%s%n%b'];
  const log = await repository.run(['log', ...flags, `refs/heads/${branch}`, '--not', ...others, '--']);
  return log.split('\0').flatMap((entry) => {
    const [hash, subject = '', ...body] = entry.split('\n');
    return hash ? { hash, subject, body: body.join('\n').trim() } : [];
  });
}
