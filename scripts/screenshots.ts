/** `npm run screenshots`: takes the README's pictures of the sample, in a real VS Code. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { claudeEnvironment, scratchPath } from '../test/support/claude';
import { DashboardPage } from '../test/support/dashboard';
import { finish, hang, say, ScriptedModel, use, write, type Turn } from '../test/support/scripted-model';
import { startVsCode } from '../test/support/vscode';
import { CHECKOUT } from './checkout';
import { runScript } from './run-script';
import { copySample } from './sample';

const QUESTION = 'When a cent is left over, who should pay it?';
/** What each agent of the picture does. Any other writes a file and goes on thinking. */
const TURNS: Readonly<Record<string, Turn[]>> = {
  'Add a tip to the bill': [
    write('src/tip.js', 'export const tip = (cents, percent) => (cents * percent) / 100;\n'),
    finish(),
  ],
  'Split in proportion': [use('ask_user', { question: QUESTION }), say('I will wait for the answer.')],
};

function turnsFor(title: string): Turn[] {
  return TURNS[title] ?? [write(`src/${title.toLowerCase().split(' ').at(-1)}.js`, 'export {};\n'), hang];
}

runScript(async () => {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'director-')));
  const model = await ScriptedModel.start();
  model.playTasks(turnsFor);
  const PATH = scratchPath(scratch, { node: true });
  const env = { PATH, SHELL: `${PATH}/bash`, ...claudeEnvironment(scratch, model) };
  const vsCode = await startVsCode({ vsix: path.join(CHECKOUT, 'director.vsix'), env });
  try {
    copySample(path.join(scratch, 'tabsplit'));
    // This VS Code has a home of its own, without the name that git knows you by.
    fs.appendFileSync(
      path.join(scratch, 'tabsplit/.git/config'),
      '[user]\nname = Sample\nemail = sample@example.invalid\n',
    );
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
    await window.runCommand('Director: Build Everything');
    await window.answer('Start Building');
    await window.notification(QUESTION).waitFor();
    await dashboard.card('Saved').getByText('Add a tip to the bill').waitFor();
    await window.runCommand('Notifications: Clear All Notifications');
    await window.page.waitForTimeout(8000);
    await take('agents');
    await dashboard.button('Stop All').click();
    await dashboard.button('Resume').waitFor();
  } finally {
    await vsCode.stop();
    model.stop();
    fs.rmSync(scratch, { recursive: true, force: true });
  }
});
