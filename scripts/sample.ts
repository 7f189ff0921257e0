import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from './checkout';
import { findOnPath, runProgram } from './programs';

const FALLBACK_IDENTITY = { 'user.name': 'Director sample', 'user.email': 'sample@example.invalid' };

/** Copies the sample project into a new or empty folder, and makes that a git repository with one commit. */
export function copySample(target: string): void {
  if (!findOnPath('git')) throw new Error('The sample project needs git. Install it and put it on PATH.');
  if (fs.existsSync(target) && fs.readdirSync(target).length > 0) {
    throw new Error(`Cannot copy the sample into ${target}, which is not empty. Choose a new folder.`);
  }
  fs.cpSync(path.join(CHECKOUT, 'sample'), target, { recursive: true });

  // Inside a git hook these variables would point every command below at the checkout's own repository.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const git = (...args: string[]): string => runProgram('git', args, { cwd: target, env });
  git('init', '--initial-branch=main');
  // Stored in the repository, so that the tasks built there can be saved too.
  for (const [key, value] of Object.entries(FALLBACK_IDENTITY)) {
    if (spawnSync('git', ['config', key], { cwd: target, env }).status !== 0) git('config', key, value);
  }
  git('add', '--all');
  git('commit', '--no-gpg-sign', '--no-verify', '--message', 'Start Tabsplit');
}
