import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout';

const SHARED_PLANS = path.join(CHECKOUT, '../shared/data/plans');

export const hasSharedPlans = fs.existsSync(SHARED_PLANS);
export const NO_SHARED_PLANS = 'the real plans in ../shared are not on this machine';

export function scratchFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'director-test-')));
}

export function removeFolder(folder: string) {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}

/** A project folder on disk. Its path has a space and an accent, as people's do. */
export class Folder {
  constructor(readonly root: string) {
    fs.mkdirSync(root, { recursive: true });
  }

  /** Removed when the test ends. */
  static scratch(name = 'my café') {
    const parent = scratchFolder();
    onTestFinished(() => removeFolder(parent));
    return new Folder(path.join(parent, name));
  }

  path(file: string) {
    return path.join(this.root, file);
  }

  has(file: string) {
    return fs.existsSync(this.path(file));
  }

  read(file: string) {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  write(files: Record<string, string | Buffer>) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), content);
    }
    return this;
  }

  /** The text of every file, leaving out git's own and Director's local state. */
  contents(under = this.root) {
    const files = fs
      .readdirSync(under, { recursive: true, encoding: 'utf8' })
      .map((file) => file.replaceAll('\\', '/'));
    return Object.fromEntries(
      files
        .filter((file) => !/(^|\/)(\.git|\.local)(\/|$)/.test(file) && fs.lstatSync(path.join(under, file)).isFile())
        .map((file) => [file, fs.readFileSync(path.join(under, file), 'utf8')]),
    );
  }

  withSample() {
    return this.write(this.contents(path.join(CHECKOUT, 'sample')));
  }

  withSharedPlan(name: 'half-built' | 'just-planned' | 'vision-only') {
    return this.write(this.contents(path.join(SHARED_PLANS, name)));
  }

  git(...args: string[]) {
    const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: '1' };
    return execFileSync('git', args, { cwd: this.root, env, encoding: 'utf8', stdio: 'pipe' }).trimEnd();
  }

  withHistory() {
    this.git('init', '--initial-branch=main');
    this.git('config', 'user.name', 'Test');
    this.git('config', 'user.email', 'test@example.com');
    return this.commit('Start');
  }

  commit(subject: string) {
    this.git('add', '--all');
    this.git('commit', '--allow-empty', '--message', subject);
    return this;
  }

  hook(name: string, script: string) {
    this.write({ [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
    fs.chmodSync(this.path(`.git/hooks/${name}`), 0o755);
  }

  /** Subjects of the commits, newest first. */
  get saves() {
    return this.git('log', '--format=%s').split('\n');
  }

  get unsaved() {
    return this.git('status', '--porcelain', '--untracked-files=all').split('\n').filter(Boolean);
  }
}
