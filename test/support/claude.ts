import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../../scripts/checkout';
import type { ScriptedModel } from './scripted-model';

/** The project's own copy. No test runs any other. */
const CLAUDE = path.join(CHECKOUT, 'node_modules/@anthropic-ai/claude-code/bin/claude.exe');

const KEY = 'dummy-key-for-the-scripted-model';
const TOOLS =
  'git sh bash env cat ls mv cp rm mkdir grep sed sleep touch test uname dirname basename readlink ps which'.split(' ');

/** A PATH with the usual tools and no Claude Code. Node and npm are on it only if asked for. */
export function scratchPath(home: string, { node }: { node: boolean }) {
  const folder = path.join(home, node ? 'bin-with-node' : 'bin');
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(folder, { recursive: true });
  const search = `IFS=:; for name; do for dir in $PATH; do [ -x "$dir/$name" ] && echo "$dir/$name" && break; done; done; :`;
  const found = execFileSync('sh', ['-c', search, 'sh', ...TOOLS, ...(node ? ['npm'] : [])], { encoding: 'utf8' });
  for (const file of found.trim().split('\n')) fs.symlinkSync(file, path.join(folder, path.basename(file)));
  if (node) fs.symlinkSync(process.execPath, path.join(folder, 'node'));
  return folder;
}

/** What points Claude Code at the scripted model, and at settings of its own in `home`. */
export function claudeEnvironment(home: string, model: ScriptedModel) {
  return {
    DIRECTOR_CLAUDE: CLAUDE,
    CLAUDE_CONFIG_DIR: path.join(home, 'claude'),
    ANTHROPIC_API_KEY: KEY,
    ANTHROPIC_BASE_URL: model.url,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    CLAUDE_CODE_IDE_SKIP_AUTO_INSTALL: '1',
    DISABLE_AUTOUPDATER: '1',
    CLAUDE_CODE_MAX_RETRIES: '0',
  };
}

/** All that the command is run with. */
export function commandEnvironment(home: string, model: ScriptedModel) {
  const PATH = scratchPath(home, { node: false });
  return { HOME: home, PATH, SHELL: `${PATH}/bash`, GIT_CONFIG_NOSYSTEM: '1', ...claudeEnvironment(home, model) };
}

/** Answers Claude Code's first-run questions, as an interactive test needs. */
export function trustFolders(home: string, ...folders: string[]) {
  const projects = Object.fromEntries(folders.map((folder) => [folder, { hasTrustDialogAccepted: true }]));
  const customApiKeyResponses = { approved: [KEY.slice(-20)], rejected: [] };
  fs.mkdirSync(path.join(home, 'claude'), { recursive: true });
  fs.writeFileSync(
    path.join(home, 'claude/.claude.json'),
    JSON.stringify({ hasCompletedOnboarding: true, customApiKeyResponses, projects }),
  );
}
