import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ensureCodeServer } from './code-server';
import { killProcessTree } from './process-tree';
import { runProgram } from './programs';

const START_TIMEOUT_MS = 60_000;

/** A window with nothing in it to dismiss first. */
const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'remote.autoForwardPorts': false,
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

interface ServeOptions {
  /** Where settings, extensions and state go. The caller removes it afterwards. */
  readonly profile: string;
  readonly env: NodeJS.ProcessEnv;
  /** `false` lets every local user in, so it is for tests only. */
  readonly password: string | false;
  /** A free one by default. */
  readonly port?: number;
  readonly vsix?: string | undefined;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly args?: readonly string[];
}

export interface VsCodeServer {
  readonly url: string;
  /** Resolves when the server has ended, for whatever reason. */
  readonly ended: Promise<void>;
  readonly log: () => string;
  /** Ends the server and every process under it. Safe to call twice. */
  readonly stop: () => Promise<void>;
}

/** Starts code-server on 127.0.0.1 and resolves once it listens. */
export async function serveVsCode(options: ServeOptions): Promise<VsCodeServer> {
  const { env, vsix } = options;
  if (vsix && !fs.existsSync(vsix)) throw new Error(`${vsix} does not exist. Run "npm run package" first.`);
  const { command, args } = ensureCodeServer();
  const configured = [...args, '--config', writeProfile(options)];
  if (vsix) runProgram(command, [...configured, '--install-extension', path.resolve(vsix)], { env });

  const server = spawn(command, [...configured, ...(options.args ?? [])], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  const ended = new Promise<void>((resolve) => {
    server.once('exit', () => {
      process.off('exit', kill);
      // Straight away, while the id cannot yet have been given to another process.
      kill();
      resolve();
    });
    server.once('error', (error) => {
      log += error.message;
      resolve();
    });
  });
  let killed = false;
  const kill = (): void => {
    if (!killed && server.pid !== undefined) killProcessTree(server.pid);
    killed = true;
  };
  process.once('exit', kill);

  const deadline = setTimeout(kill, START_TIMEOUT_MS);
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        log += text;
        const address = /listening on (http:\S+)\s/.exec(log)?.[1];
        if (address) resolve(address);
      });
    }
    void ended.then(() => {
      reject(new Error(`code-server did not start. It printed:\n${log}`));
    });
  }).finally(() => {
    clearTimeout(deadline);
  });

  const stop = (): Promise<void> => {
    kill();
    return ended;
  };
  return { url, ended, log: () => log, stop };
}

/** The address that opens a folder or a `.code-workspace` file. */
export function windowUrl(server: VsCodeServer, target: string): URL {
  const url = new URL(server.url);
  url.searchParams.set(target.endsWith('.code-workspace') ? 'workspace' : 'folder', path.resolve(target));
  return url;
}

/** Writes VS Code's settings and code-server's configuration, and returns the path of the latter. */
function writeProfile({ profile, password, port = 0, settings }: ServeOptions): string {
  // On a server, a setting of machine scope counts only in the second file.
  for (const owner of ['User', 'Machine']) {
    const settingsFile = path.join(profile, 'data', owner, 'settings.json');
    fs.mkdirSync(path.dirname(settingsFile), { recursive: true });
    fs.writeFileSync(settingsFile, JSON.stringify({ ...(owner === 'User' && QUIET_SETTINGS), ...settings }, null, 2));
  }

  // A private file keeps the password out of process listings. JSON is valid YAML.
  const configFile = path.join(profile, 'config.yaml');
  const config = {
    'bind-addr': `127.0.0.1:${String(port)}`,
    ...(password === false ? { auth: 'none' } : { auth: 'password', password }),
    'user-data-dir': path.join(profile, 'data'),
    'extensions-dir': path.join(profile, 'extensions'),
    'disable-proxy': true,
    'disable-telemetry': true,
    'disable-update-check': true,
  };
  fs.writeFileSync(configFile, JSON.stringify(config), { mode: 0o600 });
  return configFile;
}
