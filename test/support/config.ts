import { configFrom, readSettings } from '../../src/plan/config';

/** One file by itself. With a flaw, the config holds the defaults. */
export function parseConfig(text: string) {
  const { given, flaw } = readSettings(text);
  return { config: configFrom(given), flaw };
}
