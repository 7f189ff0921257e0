import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DirectorError } from '../../plan/error';
import { plainEnvironment, signalChild } from '../processes';
import { findGit } from './find-git';

export interface GitOptions {
  readonly input?: string;
  /** A scratch index to use in place of the user's. */
  readonly index?: string | undefined;
  /** Milliseconds, for a command that uses the network. */
  readonly timeout?: number;
  readonly env?: Readonly<Record<string, string>>;
}

export interface GitResult {
  readonly ok: boolean;
  readonly code: number | null;
  readonly out: string;
  readonly errors: string;
}

/** A save did not happen, and the history is as it was. */
export class SaveRefused extends DirectorError {}

/** By one of the project's own hooks, so a change to the work may help. */
export class HookRefused extends SaveRefused {}

const RUN_HOOKS = ['commit', 'stash', 'worktree', 'checkout', 'switch', 'merge', 'push'];

/** Git for Windows refuses paths over 260 characters unless told otherwise, and an agent's copy lies deep. */
const SETTINGS = ['-c', 'core.quotePath=false', ...(process.platform === 'win32' ? ['-c', 'core.longpaths=true'] : [])];
const LAST_ERRORS_MS = 1000;

const UNDER_WAY: Readonly<Record<string, string>> = {
  MERGE_HEAD: 'a merge',
  'rebase-merge': 'a rebase',
  'rebase-apply': 'a rebase',
  CHERRY_PICK_HEAD: 'a cherry-pick',
  REVERT_HEAD: 'a revert',
};

/** An object's name fixes its tree for good, in every repository. */
const trees = new Map<string, string>();
const MOST_TREES = 1000;

/** The git repository that a project is in. Commands run at its top, so their paths start from there. */
export class Repository {
  constructor(
    readonly top: string,
    readonly gitFolder: string,
    /** The project's folder within the repository: empty, or ending in a slash. */
    readonly prefix: string,
  ) {}

  /** The pathspec for the whole project. */
  get scope(): string {
    return this.prefix || '.';
  }

  attempt(args: readonly string[], options?: GitOptions): Promise<GitResult> {
    return runGit(this.top, args, options);
  }

  /** The command's output, without the last line end. */
  async run(args: readonly string[], options?: GitOptions): Promise<string> {
    const result = await this.attempt(args, options);
    if (result.ok) return result.out;
    throw new DirectorError("Director could not use this project's history. See the details, then try again.", {
      details: `git ${args.join(' ')}\n${result.errors || result.out}`,
    });
  }

  /** `undefined` before the first commit. */
  async head(): Promise<string | undefined> {
    return (await this.attempt(['rev-parse', '--verify', '--quiet', 'HEAD^{commit}'])).out || undefined;
  }

  /** Empty when no branch is checked out. */
  async branch(): Promise<string> {
    return (await this.attempt(['symbolic-ref', '--quiet', '--short', 'HEAD'])).out;
  }

  async treeOf(commit: string | null | undefined): Promise<string> {
    if (!commit) return this.run(['mktree']);
    const tree = trees.get(commit) ?? (await this.run(['rev-parse', `${commit}^{tree}`]));
    if (trees.size > MOST_TREES) trees.clear();
    if (/^[0-9a-f]{40,64}$/.test(commit)) trees.set(commit, tree).set(tree, tree);
    return tree;
  }

  async hasIdentity(): Promise<boolean> {
    const results = await Promise.all(
      ['AUTHOR', 'COMMITTER'].map((role) => this.attempt(['var', `GIT_${role}_IDENT`])),
    );
    return results.every(({ ok }) => ok);
  }

  /** For `commit-tree`, which ignores the user's setting. A remote may want every commit signed. */
  async signingFlags(): Promise<string[]> {
    return (await this.attempt(['config', '--type=bool', 'commit.gpgSign'])).out === 'true' ? ['-S'] : [];
  }

  /** The name that a stash has now, which changes whenever any worktree stashes something. */
  async stashName(stash: string): Promise<string | undefined> {
    const at = (await this.run(['stash', 'list', '--format=%H'])).split('\n').indexOf(stash);
    return at < 0 ? undefined : `stash@{${at}}`;
  }

  /** Waits a little for the index, which the editor's own git commands hold for a moment now and then. */
  async indexIsFree(index = path.join(this.gitFolder, 'index')): Promise<boolean> {
    for (let tries = 0; tries < 30 && fs.existsSync(`${index}.lock`); tries++) await sleep(100);
    return !fs.existsSync(`${index}.lock`);
  }

  /** Refuses while the user is in the middle of something that a save would disturb. */
  async assertSettled(): Promise<void> {
    if (!(await this.indexIsFree())) {
      throw new SaveRefused("Another program is using this project's history. Let it finish, then try again.", {
        details: `If no git command is running, delete ${path.join(this.gitFolder, 'index.lock')}.`,
      });
    }
    for (const [marker, operation] of Object.entries(UNDER_WAY)) {
      if (!fs.existsSync(path.join(this.gitFolder, marker))) continue;
      throw new SaveRefused(
        'This project is in the middle of combining two versions. Finish or cancel that in Source Control, then try again.',
        { details: `Git has ${operation} under way. "git status" says how to continue or abort it.` },
      );
    }
  }
}

/** `undefined` if the project is not in a repository, or is in a folder that its repository ignores. */
export async function openRepository(root: string): Promise<Repository | undefined> {
  const found = await runGit(root, ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--show-prefix']);
  if (!found.ok) {
    if (/not a git repository/i.test(found.errors)) return undefined;
    throw new DirectorError("Director could not open this project's history. The details say how to fix it.", {
      details: found.errors,
    });
  }
  const [top = root, gitFolder = '', prefix = ''] = found.out.split('\n');
  const repository = new Repository(top, gitFolder, prefix);
  return prefix && (await isIgnored(repository, prefix)) ? undefined : repository;
}

export async function isIgnored(repository: Repository, file: string): Promise<boolean> {
  const args = [
    '--no-literal-pathspecs',
    'check-ignore',
    '--quiet',
    '--no-index',
    '--',
    `./${file.replace(/\/$/, '')}`,
  ];
  return (await repository.attempt(args)).ok;
}

export async function createRepository(root: string): Promise<Repository> {
  const made = await runGit(root, ['init', '--quiet']);
  const repository = made.ok ? await openRepository(root) : undefined;
  if (repository) return repository;
  throw new DirectorError('Director could not start a history for this project.', { details: made.errors });
}

export function isGitInstalled(): boolean {
  return findGit() !== undefined;
}

function runGit(cwd: string, args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
  const { input, index, timeout } = options;
  const program = findGit();
  if (!program) {
    throw new DirectorError('Director needs Git to save your progress. Install it from git-scm.com, then try again.');
  }
  const env = {
    ...plainEnvironment(),
    ...options.env,
    LANGUAGE: 'en',
    GIT_TERMINAL_PROMPT: '0',
    GIT_INDEX_FILE: index,
  };
  // The flag is handed down to hooks and to what stash runs, which rely on patterns.
  const literal = RUN_HOOKS.includes(args[0] ?? '') ? [] : ['--literal-pathspecs'];
  return new Promise((resolve, reject) => {
    const child = spawn(program, [...literal, ...SETTINGS, ...args], { cwd, env, windowsHide: true });
    const limit = timeout === undefined ? undefined : setTimeout(() => signalChild(child, 'SIGTERM'), timeout).unref();
    child.on('exit', () => {
      clearTimeout(limit);
      // An ssh that outlives git, or something that a hook left running, holds this open.
      setTimeout(() => child.stderr.destroy(), LAST_ERRORS_MS).unref();
    });
    const out: Buffer[] = [];
    const errors: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => out.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => errors.push(chunk));
    child.stdin.on('error', () => undefined).end(input);
    child.on('error', reject).on('close', (code) => {
      const text = (chunks: Buffer[]): string => Buffer.concat(chunks).toString().replace(/\n$/, '');
      resolve({ ok: code === 0, code, out: text(out), errors: text(errors) });
    });
  });
}

/** For work that can do without a history. Nothing, too, where Git is not installed. */
export async function historyIfAny(root: string): Promise<Repository | undefined> {
  return isGitInstalled() ? openRepository(root) : undefined;
}
