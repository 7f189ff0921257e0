import path from 'node:path';
import { CHECKOUT } from '../../scripts/checkout';
import { bundleHostSuite } from '../../scripts/host-suite';
import { copySample } from '../../scripts/sample';
import { windowUrl } from '../../scripts/serve-vscode';
import { startVsCodeHost } from './vscode-host';

const TIMEOUT_MS = 180_000;

/** Runs the extension-host suite in code-server, on a fresh copy of the sample. The extension must be built first. */
export async function runHostSuite(): Promise<{ exitCode: number; output: string }> {
  const suite = await bundleHostSuite();
  // With this option the workbench reports a test run's output and exit code to functions on the page.
  const host = await startVsCodeHost({}, ['--vscode-option', 'enable-smoke-test-driver']);
  let deadline: NodeJS.Timeout | undefined;
  try {
    const project = path.join(host.scratch, 'tabsplit');
    copySample(project);
    const url = windowUrl(host.server, project);
    const onServer = (file: string): string => `vscode-remote://${url.host}${encodeURI(file)}`;
    const payload = { extensionDevelopmentPath: onServer(CHECKOUT), extensionTestsPath: onServer(suite) };
    url.searchParams.set('payload', JSON.stringify(Object.entries(payload)));

    const lines: string[] = [];
    const page = await host.newPage();
    await page.exposeFunction('codeAutomationLog', (_level: string, parts: unknown[]) => lines.push(parts.join(' ')));
    const exitCode = await new Promise<number>((resolve, reject) => {
      deadline = setTimeout(() => {
        const seconds = String(TIMEOUT_MS / 1000);
        reject(new Error(`The extension-host suite did not end in ${seconds} s. It printed:\n${lines.join('\n')}`));
      }, TIMEOUT_MS);
      page
        .exposeFunction('codeAutomationExit', resolve)
        .then(() => page.goto(url.href))
        .catch(reject);
    });
    return { exitCode, output: lines.join('\n') };
  } finally {
    clearTimeout(deadline);
    await host.stop();
  }
}
