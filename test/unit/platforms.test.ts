// These also run on macOS and Windows, so they use no shell and no git.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findClaude } from '../../src/agent/find-claude';
import { runChecks } from '../../src/inspect/checks';
import { findGit } from '../../src/project/git/find-git';
import { applyChange, isChanging } from '../../src/project/journal';
import { isRunning, isSurelyRunning, markProcess, signalMarked } from '../../src/project/liveness';
import { Folder } from '../support/folder';

const { platform } = process;
const actAs = (value: string) => Object.defineProperty(process, 'platform', { value });

afterEach(() => {
  actAs(platform);
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('where there is no /proc', () => {
  async function started() {
    if (platform === 'linux') actAs('darwin');
    // A machine that has only just started would explain an old mark by itself.
    vi.spyOn(os, 'uptime').mockReturnValue(86_400);
    const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60_000)']);
    onTestFinished(() => void child.kill());
    await once(child, 'spawn');
    const mark = markProcess(child.pid ?? 0);
    return { child, mark, earlier: { ...mark, since: mark.since - 600_000 } };
  }

  test('a process that was given the id of one of ours is not signalled', async () => {
    const { child, mark, earlier } = await started();
    await signalMarked(earlier, 'SIGKILL');
    expect([isRunning(earlier), await isSurelyRunning(mark)]).toEqual([false, true]);
    await Promise.all([once(child, 'exit'), signalMarked(mark, 'SIGTERM')]);
    expect(isRunning(mark)).toBe(false);
  });

  test('polling finds that out by itself', async () => {
    const { earlier } = await started();
    expect(isRunning(earlier)).toBe(true);
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 4000);
    await expect.poll(() => isRunning(earlier), { timeout: 15_000 }).toBe(false);
  });

  test("a mark that holds the machine's start counts only until the next one", async () => {
    const { mark } = await started();
    const boot = Date.now() - 86_400_000;
    expect(await isSurelyRunning({ ...mark, since: boot })).toBe(true);
    expect(isRunning({ ...mark, since: boot - 600_000 })).toBe(false);
  });
});

describe('a file that another program has open', () => {
  const BEFORE = { '.director/VISION.md': 'old', 'a.txt': 'a', 'open.txt': 'open' };
  const CHANGE = new Map([
    ['a.txt', null],
    ['open.txt', null],
    ['.director/VISION.md', Buffer.from('new')],
  ]);

  /** Refuses as Windows does. */
  function holdOpen(name: string, times: number) {
    const refuse = (file: fs.PathLike) => {
      if (String(file).endsWith(name) && times-- > 0) throw Object.assign(new Error('In use'), { code: 'EPERM' });
    };
    const { renameSync, unlinkSync } = fs;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => (refuse(to), renameSync(from, to)));
    vi.spyOn(fs, 'unlinkSync').mockImplementation((file) => (refuse(file), unlinkSync(file)));
  }

  test.for(['open.txt', 'VISION.md', 'manifest.json'])('is waited for on Windows: %s', async (name) => {
    const folder = Folder.scratch().write(BEFORE);
    actAs('win32');
    holdOpen(name, 2);
    await applyChange(folder.root, CHANGE);
    expect(folder.contents()).toEqual({ '.director/VISION.md': 'new' });
  });

  test('leaves everything as it was if it stays open', async () => {
    const folder = Folder.scratch().write(BEFORE);
    holdOpen('open.txt', Infinity);
    await expect(applyChange(folder.root, CHANGE)).rejects.toThrow('In use');
    expect([folder.contents(), isChanging(folder.root)]).toEqual([BEFORE, false]);
  });
});

describe('on Windows', () => {
  const REAL = 'npm/node_modules/@anthropic-ai/claude-code/bin/claude.exe';

  function installed(...files: string[]) {
    const folder = Folder.scratch().write(Object.fromEntries(files.map((file) => [file, ''])));
    for (const file of files) fs.chmodSync(folder.path(file), 0o755);
    vi.stubEnv('PATH', [folder.path('WindowsApps'), `"${folder.path('npm')}"`].join(path.delimiter));
    vi.stubEnv('DIRECTOR_CLAUDE', '');
    actAs('win32');
    return folder;
  }

  test("Claude Code is neither one of npm's scripts nor Claude Desktop", () => {
    const folder = installed('WindowsApps/claude.exe', 'npm/claude', 'npm/claude.cmd', REAL);
    for (const setting of [undefined, 'claude', 'claude.cmd', folder.path('npm/claude'), folder.path('npm/claude.cmd')])
      expect(findClaude(setting)).toBe(folder.path(REAL));
    expect(() => findClaude(folder.path('npm/other.exe'))).toThrow('is not at');
  });

  test('a Git that has just been installed is found', () => {
    const folder = installed('Program Files/Git/cmd/git.exe');
    vi.stubEnv('ProgramFiles', folder.path('Program Files'));
    expect(findGit()).toBe(folder.path('Program Files/Git/cmd/git.exe'));
  });

  test('a check is not run from a network path', async () => {
    const [result] = await runChecks(['exit 0'], { cwd: '\\\\server\\share\\app', timeoutSeconds: 5 });
    expect(result?.failure).toContain('drive letter');
  });
});
