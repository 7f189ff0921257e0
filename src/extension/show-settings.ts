import * as vscode from 'vscode';
import { PROJECT_ONLY, settingsOf, settingWords, type Setting } from '../plan/settings-layers';
import type { Project } from '../project/project';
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
    const chosen = await pickSetting(layers);
    if (!chosen) return vscode.commands.executeCommand<undefined>('workbench.action.openSettings', 'director.');
    const { key, from, source } = chosen;
    if (from === 'environment') {
      return void notify('info', {
        message: `${key} is set by the variable ${source ?? ''}. Change that, then start VS Code again.`,
      });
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

/** Gives nothing for the settings that VS Code keeps. */
async function pickSetting(layers: Project['layers']): Promise<Setting | undefined> {
  const { properties } = (await import('../../syntaxes/config.schema.json')).default;
  const meanings = new Map(Object.entries(properties).map(([name, { description }]) => [name, description]));
  const entries = settingsOf(layers).map((setting) => {
    const { value, origin } = settingWords(setting);
    return {
      label: withoutIcons(setting.key),
      description: withoutIcons(setting.value === null ? value : `${value} · ${origin}`),
      detail: meanings.get(setting.key.replace(/\..*/s, '')),
      value: setting,
    };
  });
  return pickOne<Setting | undefined>('Each setting, and where its value comes from. Choose one to change it.', [
    ...entries,
    {
      label: '$(gear) Settings in VS Code',
      detail: 'The model, what Claude may do unasked, and how agents work.',
      value: undefined,
    },
  ]);
}
