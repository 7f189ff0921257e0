import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { findOnPath, isProgram } from '../processes';

/** Every Mac has this file. Without Apple's developer tools it only opens a dialog that offers them. */
const APPLE_STUB = '/usr/bin/git';

let applesGit: string | undefined;

/** By its full path, since Windows would prefer a git.exe in the project's own folder. */
export function findGit(): string | undefined {
  if (process.platform === 'win32') return findOnPath(['git.exe'], installersFolders());
  if (process.platform !== 'darwin') return findOnPath(['git']);
  return findOnPath(['git'], ['/opt/homebrew/bin', '/usr/local/bin'], (git) => git !== APPLE_STUB || hasApplesGit());
}

/** A running editor keeps the PATH that it had before Git was installed. */
function installersFolders(): string[] {
  const { ProgramFiles: forAll = '', LOCALAPPDATA: forOne = '' } = process.env;
  return [path.join(forAll, 'Git/cmd'), path.join(forOne, 'Programs/Git/cmd')];
}

function hasApplesGit(): boolean {
  if (applesGit && isProgram(applesGit)) return true;
  const { status, stdout } = spawnSync('/usr/bin/xcode-select', ['--print-path'], { encoding: 'utf8' });
  applesGit = status === 0 ? path.join(stdout.trim(), 'usr/bin/git') : undefined;
  return applesGit !== undefined && isProgram(applesGit);
}
