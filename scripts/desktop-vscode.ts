import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isProgram } from '../src/project/processes';
import { placesOnPath } from './programs';

/** Opens a folder in desktop VS Code with an extension loaded from source. False if there is none that starts. */
export function openDesktopVsCode(folder: string, extension: string): boolean {
  const code = findDesktopVsCode();
  if (!code) return false;
  const args = ['--new-window', `--extensionDevelopmentPath=${extension}`, folder];
  // On Windows `code` is a .cmd file, which only a shell can start.
  const { status } =
    process.platform === 'win32'
      ? spawnSync([code, ...args].map((word) => `"${word}"`).join(' '), { shell: true, stdio: 'inherit' })
      : spawnSync(code, args, { stdio: 'inherit' });
  if (status !== 0) console.warn(`${code} did not start, so VS Code will be served to a browser instead.`);
  return status === 0;
}

function findDesktopVsCode(): string | undefined {
  const { DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME } = process.env;
  if (process.platform === 'linux' && ![DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME].some(Boolean)) return undefined;
  // The `code` in a remote window's terminal only talks to that window, and cannot load an extension from source.
  return [...placesOnPath('code'), ...usualPlaces()].find(
    (file) => isProgram(file) && !fs.realpathSync(file).includes('remote-cli'),
  );
}

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    return ['/Applications', path.join(os.homedir(), 'Applications')].map((folder) =>
      path.join(folder, 'Visual Studio Code.app/Contents/Resources/app/bin/code'),
    );
  }
  if (process.platform === 'win32') {
    const { LOCALAPPDATA, ProgramFiles } = process.env;
    return [LOCALAPPDATA && path.join(LOCALAPPDATA, 'Programs'), ProgramFiles].flatMap((folder) =>
      folder ? [path.join(folder, 'Microsoft VS Code/bin/code.cmd')] : [],
    );
  }
  return ['/usr/share/code/bin/code', '/snap/bin/code'];
}
