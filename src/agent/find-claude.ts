import { execFile } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import * as z from 'zod/mini';
import { DirectorError } from '../plan/error';
import { parseJson } from '../project/local';
import { findOnPath, isProgram, plainEnvironment } from '../project/processes';

export const INSTALL_PAGE = 'https://code.claude.com/docs/en/setup';

/** npm's `claude.cmd` needs a shell, which would reinterpret our arguments, so we start the program behind it. */
const BEHIND_SHIM = 'node_modules/@anthropic-ai/claude-code/bin/claude.exe';
/** Claude Desktop puts a `Claude.exe` here, which opens its window. */
const DESKTOP_ALIAS = /[\\/]WindowsApps[\\/]claude\.exe$/i;

/** The Claude Code program: the one in the setting, in `DIRECTOR_CLAUDE`, on the PATH, or where it installs itself. */
export function findClaude(setting: string | undefined): string {
  const named = setting?.trim() || process.env.DIRECTOR_CLAUDE;
  const found = named ? locate(named) : search('claude', usualFolders());
  if (found) return found;
  const where = setting?.trim() ? 'the "Director: Claude Path" setting' : 'DIRECTOR_CLAUDE';
  throw new DirectorError(
    named
      ? `Claude Code is not at ${named}. Correct ${where}, or install Claude Code.`
      : 'Director builds with Claude Code, which it could not find. Install Claude Code, then try again.',
    {
      remedy: 'install-claude',
      details: `To install it, see ${INSTALL_PAGE}\nIf it is installed, put its full path in the "Director: Claude Path" setting or in DIRECTOR_CLAUDE.`,
    },
  );
}

function locate(named: string): string | undefined {
  if (!/[\\/]/.test(named)) return search(named, []);
  const file = path.resolve(named.replace(/^~(?=[\\/])/, () => os.homedir()));
  return programsFor(path.basename(file))
    .map((name) => path.join(path.dirname(file), name))
    .find(isProgram);
}

function search(name: string, extraFolders: readonly string[]): string | undefined {
  return findOnPath(programsFor(name), extraFolders, (program) => !DESKTOP_ALIAS.test(program));
}

/** On Windows npm leaves three scripts, `claude`, `claude.cmd` and `claude.ps1`, and none can be started as a program. */
function programsFor(name: string): string[] {
  if (process.platform !== 'win32') return [name];
  return /\.exe$/i.test(name) ? [name] : [`${name.replace(/\.(?:cmd|ps1)$/i, '')}.exe`, BEHIND_SHIM];
}

/** An editor started from the desktop often lacks these on its PATH. */
function usualFolders(): string[] {
  const inHome = [
    '.local/bin',
    '.claude/local',
    '.npm-global/bin',
    'AppData/Roaming/npm',
    'AppData/Local/Microsoft/WinGet/Links',
  ];
  const homebrew = process.platform === 'darwin' ? ['/opt/homebrew/bin', '/usr/local/bin'] : [];
  return [...inHome.map((folder) => path.join(os.homedir(), folder)), ...homebrew];
}

export const LOGGED_OUT = 'Claude Code is not logged in. Log in with "claude auth login", then try again.';

/** Refuses only on a clear no: a version that cannot answer is left to speak for itself when it starts. */
export async function assertLoggedIn(claude: string, cwd: string): Promise<void> {
  const answer = await new Promise<string>((resolve) => {
    const options = { cwd, env: plainEnvironment(), timeout: 15_000, windowsHide: true };
    execFile(claude, ['auth', 'status'], options, (_, out) => resolve(out)).stdin?.end();
  });
  if (parseJson(answer, z.object({ loggedIn: z.boolean() }))?.loggedIn === false) {
    throw new DirectorError(LOGGED_OUT, { remedy: 'log-in' });
  }
}
