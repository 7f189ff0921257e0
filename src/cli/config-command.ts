import type { Command } from 'commander';
import { DirectorError } from '../plan/error';
import { settingsOf, settingWords, type Setting } from '../plan/settings-layers';
import type { Session } from './session';

/** A longer value pushes only its own line out. */
const WIDEST_VALUE = 24;

export function addConfigCommand(program: Command, session: Session): void {
  program
    .command('config')
    .description('show each setting, and where its value comes from')
    .argument('[key]', 'just this one, such as max_agents')
    .action(async (key: string | undefined) => {
      const all = settingsOf((await session.open()).layers);
      const settings = all.filter((one) => key === undefined || `${one.key}.`.startsWith(`${key}.`));
      if (settings.length === 0)
        throw new DirectorError(`"${key ?? ''}" is not among the settings. "director config" lists them.`);
      session.answer(
        () => ({ settings }),
        () => table(settings),
      );
    });
}

function table(settings: readonly Setting[]): string {
  const rows = settings.map((setting) => ({ key: setting.key, ...settingWords(setting) }));
  const keyWidth = Math.max(...rows.map(({ key }) => key.length));
  const valueWidth = Math.min(WIDEST_VALUE, Math.max(...rows.map(({ value }) => value.length)));
  return rows
    .map(({ key, value, origin }) => `${key.padEnd(keyWidth)}  ${value.padEnd(valueWidth)}  ${origin}`)
    .join('\n');
}
