import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { isProgram } from '../src/project/processes';
import { installWithApt } from './apt';
import { CHECKOUT } from './checkout';
import { placesOnPath } from './programs';

/** The headless shell comes first, as it does much less work than a whole browser. */
const PROGRAM_NAMES = [
  'chromium-headless-shell',
  'chromium',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chromium-browser',
];

/** The path of a Chromium or Chrome, which is installed first if there is none. */
export function ensureChromium(): string {
  const browser = findChromium() ?? installFromApt() ?? installFromPlaywright();
  if (browser) return browser;
  throw new Error(
    'The end-to-end tests need Chromium or Chrome, and it could not be installed automatically. Install one ' +
      '(Debian: sudo apt-get install chromium; macOS: brew install --cask google-chrome), ' +
      'or set CHROMIUM to the path of one you have.',
  );
}

function findChromium(): string | undefined {
  const chosen = process.env.CHROMIUM;
  if (!chosen) {
    return [...PROGRAM_NAMES.flatMap(placesOnPath), ...usualPlaces(), chromium.executablePath()].find(isProgram);
  }
  const browser = [path.resolve(chosen), ...placesOnPath(chosen)].find(isProgram);
  if (browser) return browser;
  throw new Error(`CHROMIUM is set to "${chosen}", which is not a program. Correct it, or unset it to search for one.`);
}

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    return ['/Applications', path.join(os.homedir(), 'Applications')].flatMap((folder) =>
      ['Chromium', 'Google Chrome'].map((name) => path.join(folder, `${name}.app/Contents/MacOS/${name}`)),
    );
  }
  if (process.platform === 'win32') {
    return [process.env.ProgramFiles, process.env['ProgramFiles(x86)'], process.env.LOCALAPPDATA].flatMap((folder) =>
      folder ? ['Chromium', 'Google/Chrome'].map((name) => path.join(folder, name, 'Application/chrome.exe')) : [],
    );
  }
  return [];
}

function installFromApt(): string | undefined {
  // Ubuntu's package is only a placeholder for a snap, which does not run in containers.
  const isUbuntu = fs.existsSync('/etc/os-release') && /^ID=ubuntu$/m.test(fs.readFileSync('/etc/os-release', 'utf8'));
  return !isUbuntu && installWithApt(['chromium-headless-shell']) ? findChromium() : undefined;
}

function installFromPlaywright(): string | undefined {
  console.log('Downloading Chromium with Playwright...');
  const playwright = path.join(CHECKOUT, 'node_modules/playwright-core/cli.js');
  // The system libraries it needs can only be installed without a password prompt by root.
  const libraries = process.getuid?.() === 0 ? ['--with-deps'] : [];
  spawnSync(process.execPath, [playwright, 'install', '--no-shell', ...libraries, 'chromium'], { stdio: 'inherit' });
  return findChromium();
}
