import fs from 'node:fs';
import path from 'node:path';
import { DirectorError } from '../plan/error';
import { CONFIG_FILE, LOCAL_CONFIG_FILE } from '../plan/layout';
import { changePlan } from '../project/change-plan';
import { keepLocalSettingsOutOfGit, userSettingsFile } from '../project/settings';
import { assertIsUser } from './user';

const EMPTY = '{\n}\n';

export type SettingsFile = 'user' | 'project' | 'local';

/** The absolute path of a file of settings, which is made if it is not there. */
export async function ensureSettingsFile(root: string, which: SettingsFile): Promise<string> {
  assertIsUser('change the settings');
  if (which !== 'user') {
    const file = which === 'local' ? LOCAL_CONFIG_FILE : CONFIG_FILE;
    await changePlan(root, (draft) => void (draft.read(file) ?? draft.write(file, EMPTY)));
    keepLocalSettingsOutOfGit(root);
    return path.join(root, file);
  }
  const file = userSettingsFile();
  if (!file) throw new DirectorError('Director cannot find your home folder. Name a file in DIRECTOR_USER_CONFIG.');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (!fs.existsSync(file)) fs.writeFileSync(file, EMPTY, { flag: 'wx' });
  return file;
}
