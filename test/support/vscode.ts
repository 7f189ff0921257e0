import fs from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { windowUrl } from '../../scripts/serve-vscode';
import { startVsCodeHost, type VsCodeOptions } from './vscode-host';
import { Workbench } from './workbench';

export interface VsCode {
  /** Opens a folder or a `.code-workspace` file in a fresh window, and closes the window opened before. */
  readonly open: (target: string) => Promise<Workbench>;
  /** Ends the browser, the server and every process under it, terminals included. */
  readonly stop: () => Promise<void>;
}

/** Starts a real VS Code for end-to-end tests. That takes several seconds, so share one between the tests of a file. */
export async function startVsCode(options: VsCodeOptions = {}): Promise<VsCode> {
  const { server, newPage, stop } = await startVsCodeHost(options);
  let page: Page | undefined;

  const open = async (target: string): Promise<Workbench> => {
    if (page && !page.isClosed()) {
      // Leaving the page tells the server to end that window's extension host; just closing it would not.
      await page.goto('about:blank');
      await page.close();
    }
    page = await newPage();
    return Workbench.open(page, windowUrl(server, target), foldersOf(target));
  };
  return { open, stop };
}

function foldersOf(target: string): string[] {
  if (!target.endsWith('.code-workspace')) return [target];
  const { folders } = JSON.parse(fs.readFileSync(target, 'utf8')) as { folders: { path: string }[] };
  return folders.map((folder) => path.resolve(path.dirname(target), folder.path));
}
