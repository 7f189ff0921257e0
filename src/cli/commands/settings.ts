import type { Command } from 'commander';
import { DirectorError } from '../../plan/error';
import { CONFIG_FILE } from '../../plan/layout';
import { settingsOf, settingWords, type Setting } from '../../plan/settings-layers';
import type { Session } from '../session';

/** A longer value pushes only its own line out. */
const WIDEST_VALUE = 24;
const HOW_TO_SET = `To change one, open ${CONFIG_FILE} in an editor.
There, add or edit its line, such as: "max_agents": 2
To change the checks: director checks "npm test"`;

export function addSettingsCommands(program: Command, session: Session): void {
  const config = program
    .command('config')
    .description('show each setting, and where its value comes from')
    .argument('[key]', 'just this one, such as max_agents')
    .addHelpText('after', `\n${HOW_TO_SET}`)
    .allowExcessArguments()
    .action(async (key: string | undefined) => {
      if (config.args.length > 1) config.error(`error: this only shows settings.\n${HOW_TO_SET}`);
      await showSettings(session, key);
    });

  program
    .command('checks')
    .description('show or set the commands that must pass before a task is done')
    .argument('[commands...]', 'each in quotes')
    .option('--detect', 'use what the project seems to test itself with')
    .option('--none', 'have no checks')
    .action(async (commands: string[], options: { detect?: boolean; none?: boolean }) => {
      const { setChecks, suggestChecks } = await import('../../workflows/set-checks');
      const wanted = [...(options.detect ? suggestChecks(await session.open()) : []), ...commands];
      if (options.detect && wanted.length === 0) {
        throw new DirectorError('No test command was found. Name one yourself: director checks "npm test"');
      }
      if (options.none || wanted.length > 0) await setChecks(session.root, wanted);
      const { checks = [] } = (await session.open()).config;
      session.answer(
        () => checks,
        () => checks.join('\n') || 'No checks are set, so tasks are saved unchecked. Try: director checks --detect',
      );
    });

  program
    .command('init')
    .description('set up .director/ in this folder')
    .action(async () => {
      const { setUp } = await import('../../workflows/set-up');
      const made = await setUp(session.folder);
      const message =
        made.length > 0
          ? 'Set up. Describe your project with "director onboard", or in .director/VISION.md.'
          : 'Already set up.';
      session.report([{ message }], { made });
    });
}

async function showSettings(session: Session, key: string | undefined): Promise<void> {
  const all = settingsOf((await session.open()).layers);
  const settings = all.filter((one) => key === undefined || `${one.key}.`.startsWith(`${key}.`));
  if (settings.length === 0)
    throw new DirectorError(`"${key ?? ''}" is not among the settings. "director config" lists them.`);
  session.answer(
    () => ({ settings }),
    () => (key === undefined ? `${table(settings)}\n\n${HOW_TO_SET}` : table(settings)),
  );
}

function table(settings: readonly Setting[]): string {
  const rows = settings.map((setting) => ({ key: setting.key, ...settingWords(setting) }));
  const keyWidth = Math.max(...rows.map(({ key }) => key.length));
  const valueWidth = Math.min(WIDEST_VALUE, Math.max(...rows.map(({ value }) => value.length)));
  return rows
    .map(({ key, value, origin }) => `${key.padEnd(keyWidth)}  ${value.padEnd(valueWidth)}  ${origin}`)
    .join('\n');
}
