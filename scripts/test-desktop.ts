// Runs the extension-host suite in desktop VS Code. VSCODE_VERSION picks a version other than the latest.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { CHECKOUT } from './checkout';
import { bundleHostSuite } from './host-suite';
import { runScript } from './run-script';
import { copySample } from './sample';

runScript(async () => {
  const extensionTestsPath = await bundleHostSuite();
  const vscodeExecutablePath = await downloadVsCode();
  // Set in VS Code's own terminals at times, where it would make the download start as plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;

  // Short names, because VS Code opens a socket in here and macOS limits its path to 103 characters.
  const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'dir-')));
  try {
    const project = path.join(scratch, 'tabsplit');
    copySample(project);
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: CHECKOUT,
      extensionTestsPath,
      extensionTestsEnv: { DIRECTOR_USER_CONFIG: path.join(scratch, 'no-user-settings.json') },
      launchArgs: [project, '--disable-extensions', `--user-data-dir=${path.join(scratch, 'data')}`],
    });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  }
});

async function downloadVsCode(): Promise<string> {
  try {
    return await downloadAndUnzipVSCode({
      version: process.env.VSCODE_VERSION ?? 'stable',
      cachePath: path.join(CHECKOUT, '.vscode-test'),
    });
  } catch (error) {
    throw new Error(
      `Could not download desktop VS Code: ${error instanceof Error ? error.message : String(error)}\n` +
        'This needs access to update.code.visualstudio.com. Without it, "npm test" runs the same suite in code-server.',
      { cause: error },
    );
  }
}
