import * as vscode from 'vscode';
import { PROJECT_ONLY, settingsOf, settingWords } from '../plan/settings-layers';
import { ensureSettingsFile, type SettingsFile } from '../workflows/settings';
import { register } from './commands';
import { withoutIcons } from './literal';
import { notify } from './messages';
import { pickOne, pickProject } from './pick';
import type { Workspace } from './workspace';

const FILES: readonly (vscode.QuickPickItem & { value: SettingsFile })[] = [
  { value: 'user', label: 'For all my projects', description: 'your own config.json' },
  { value: 'project', label: 'For this project', description: 'config.json, shared with everyone who works on it' },
  {
    value: 'local',
    label: 'For this project, only here',
    description: 'config.local.json, which stays on this machine',
  },
];

export function registerShowSettings(workspace: Workspace): vscode.Disposable {
  return register('director.showSettings', async (target) => {
    const { root, layers } = await pickProject(workspace, target);
    const entries = settingsOf(layers).map((setting) => {
      const { value, origin } = settingWords(setting);
      return { label: withoutIcons(setting.key), description: withoutIcons(`${value} · ${origin}`), value: setting };
    });
    const { key, from, source } = await pickOne(
      'Each setting, and where its value comes from. Choose one to change it.',
      entries,
    );
    if (from === 'environment') {
      notify('info', {
        message: `${key} is set by the variable ${source ?? ''}. Change that, then start VS Code again.`,
      });
      return;
    }
    const files = FILES.filter(({ value }) => value !== 'user' || !PROJECT_ONLY.includes(key)).map((one) =>
      one.value === from ? { ...one, detail: 'Its value comes from here.' } : one,
    );
    const file = await ensureSettingsFile(
      root,
      await pickOne(`Change ${key} where? A later one overrides an earlier one.`, files),
    );
    const document = await vscode.workspace.openTextDocument(file);
    const at = document.positionAt(document.getText().indexOf(`"${key.split('.')[0] ?? key}"`));
    await vscode.window.showTextDocument(document, { selection: new vscode.Range(at, at) });
  });
}
