import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { ensureChromium } from '../../scripts/chromium';
import { serveVsCode, type VsCodeServer } from '../../scripts/serve-vscode';

const TEST_SETTINGS = {
  // Without the GPU the terminal is drawn as elements, whose text can be read.
  'terminal.integrated.gpuAcceleration': 'off',
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'window.autoDetectColorScheme': false,
  'workbench.reduceMotion': 'on',
};

export interface VsCodeOptions {
  /** An extension to install. */
  readonly vsix?: string;
  /** Nothing is inherited but PATH. HOME, TMPDIR and LANG are set too, and this can replace any of them. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Leaves workspace trust on, so that folders open in Restricted Mode. */
  readonly trust?: boolean;
}

interface VsCodeHost {
  readonly server: VsCodeServer;
  /** A folder that is removed by `stop`. */
  readonly scratch: string;
  /** A blank page that shares no window state with any other. */
  readonly newPage: () => Promise<Page>;
  readonly stop: () => Promise<void>;
}

/** Starts code-server with throwaway state, and a Chromium that can reach nothing but 127.0.0.1. */
export async function startVsCodeHost(options: VsCodeOptions, serverArgs: readonly string[] = []): Promise<VsCodeHost> {
  const executablePath = ensureChromium();
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vsc-')));
  const started: { server?: VsCodeServer; browser?: Browser } = {};
  const stop = async (): Promise<void> => {
    // The server goes first: closing a window ends its terminals, and their children could no longer be traced.
    await started.server?.stop();
    await started.browser?.close();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    const [HOME, TMPDIR] = [path.join(scratch, 'home'), path.join(scratch, 'tmp')];
    for (const folder of [HOME, TMPDIR]) fs.mkdirSync(folder);
    const server = (started.server = await serveVsCode({
      profile: scratch,
      password: false,
      vsix: options.vsix,
      // An empty gallery keeps the server from contacting a marketplace.
      env: { HOME, TMPDIR, LANG: 'C.UTF-8', PATH: process.env.PATH, EXTENSIONS_GALLERY: '{}', ...options.env },
      settings: { ...TEST_SETTINGS, ...options.settings },
      // The idle timeout ends a server whose test run was killed before it could call `stop`.
      args: ['--idle-timeout-seconds=600', ...(options.trust ? [] : ['--disable-workspace-trust']), ...serverArgs],
    }));
    const browser = (started.browser = await chromium.launch({
      executablePath,
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--no-proxy-server',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    }));
    const newPage = async (): Promise<Page> => {
      const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, locale: 'en-US' });
      page.setDefaultTimeout(60_000);
      return page;
    };
    return { server, scratch, newPage, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
