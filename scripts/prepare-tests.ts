// Installs what the end-to-end tests need up front, so that no test spends its time limit on it.
import { ensureChromium } from './chromium';
import { ensureCodeServer } from './code-server';
import { runScript } from './run-script';

runScript(() => {
  ensureChromium();
  ensureCodeServer();
});
