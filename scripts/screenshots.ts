/** `npm run screenshots`: takes the README's pictures of the sample, in a real VS Code. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { DashboardPage } from '../test/support/dashboard';
import { startVsCode } from '../test/support/vscode';
import { CHECKOUT } from './checkout';
import { runScript } from './run-script';
import { copySample } from './sample';

runScript(async () => {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'director-')));
  const vsCode = await startVsCode({ vsix: path.join(CHECKOUT, 'director.vsix') });
  try {
    copySample(path.join(scratch, 'tabsplit'));
    const window = await vsCode.open(path.join(scratch, 'tabsplit'));
    const take = async (name: string): Promise<void> => {
      await window.page.mouse.move(0, 0);
      await window.page.waitForTimeout(1000);
      await window.page.screenshot({ path: path.join(CHECKOUT, 'media/screenshots', `${name}.png`) });
    };
    await window.setTheme('dark');
    await window.openView('Director');
    const dashboard = await DashboardPage.open(window);
    await dashboard.card('Recent activity').waitFor();
    await take('overview');
    await dashboard.show('Gameplan');
    await dashboard.row('Total up each person').click();
    await dashboard.details.getByText('Done When').waitFor();
    await take('gameplan');
    await dashboard.show('Graph');
    await dashboard.box('Total up each person').waitFor();
    await take('graph');
  } finally {
    await vsCode.stop();
    fs.rmSync(scratch, { recursive: true, force: true });
  }
});
