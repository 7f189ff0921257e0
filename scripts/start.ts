// Opens VS Code with the extension on a scratch copy of the sample project.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CHECKOUT } from './checkout';
import { ensureCodeServer } from './code-server';
import { openDesktopVsCode } from './desktop-vscode';
import { runProgram } from './programs';
import { runScript } from './run-script';
import { copySample } from './sample';
import { serveVsCode, windowUrl } from './serve-vscode';

runScript(async () => {
  const project = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'director-sample-')), 'tabsplit');
  copySample(project);
  console.log(`Copied the sample project to ${project}`);

  if (openDesktopVsCode(project, CHECKOUT)) console.log('Opened it in VS Code. Trust the folder to build its tasks.');
  else await serveUntilInterrupted(project);
});

async function serveUntilInterrupted(project: string): Promise<void> {
  const port = chosenPort();
  ensureCodeServer();
  console.log('Packaging the extension...');
  runProgram('npm', ['run', 'package'], { cwd: CHECKOUT });

  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'director-vscode-'));
  const password = randomBytes(12).toString('hex');
  // npm and tsx each pass a Ctrl+C on, so the handlers stay in place for the repeats.
  const interrupted = new Promise<'interrupted'>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => {
        resolve('interrupted');
      });
    }
  });
  try {
    const server = await serveVsCode({
      profile,
      password,
      port,
      env: userEnvironment(),
      vsix: path.join(CHECKOUT, 'director.vsix'),
      args: ['--disable-workspace-trust', project],
    });
    console.log(`\n  Open      ${windowUrl(server, project).href}\n  Password  ${password}\n\nPress Ctrl+C to stop.`);
    const reason = await Promise.race([interrupted, server.ended]);
    await server.stop();
    if (reason !== 'interrupted') throw new Error(`code-server stopped unexpectedly. It printed:\n${server.log()}`);
    console.log(`\nStopped. Your copy of the sample is still in ${project}`);
  } finally {
    fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

function chosenPort(): number {
  const port = Number(process.env.PORT ?? 0);
  if (Number.isInteger(port) && port >= 0 && port <= 65_535) return port;
  throw new Error('PORT must be a number up to 65535. Correct it, or unset it to use any free port.');
}

/** The user's own environment, so that their Claude Code and its login are the ones found. */
function userEnvironment(): NodeJS.ProcessEnv {
  // code-server lets the first four overrule its configuration; with the last it would talk to another window instead.
  const overruling = ['PASSWORD', 'HASHED_PASSWORD', 'CODE_SERVER_HOST', 'PORT', 'VSCODE_IPC_HOOK_CLI'];
  const inherited = Object.entries(process.env).filter(
    ([name]) => !overruling.includes(name) && !name.startsWith('npm_'),
  );
  // `npm start` puts the checkout's own programs first on PATH, and the Claude Code that the tests use is one of them.
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const PATH = folders.filter((folder) => !folder.endsWith(path.join('node_modules', '.bin'))).join(path.delimiter);
  return { ...Object.fromEntries(inherited), PATH };
}
