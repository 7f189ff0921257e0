/** Where settings are kept. */
import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_FILE, IGNORE_FILE, IGNORED_SETTINGS, LOCAL_CONFIG_FILE, PLAN_FOLDER } from '../plan/layout';
import { environmentLayers, fileLayer, type Layer } from '../plan/settings-layers';
import { Disk, ifReadable, realPath, resolveInside, type Files } from './disk';
import { decodeText, encodingFlaw } from './encoding';

/** By the environment alone, so that a process that is given no home reads nobody's settings. */
export function userSettingsFile(): string | undefined {
  const { DIRECTOR_USER_CONFIG, XDG_CONFIG_HOME, APPDATA, HOME } = process.env;
  if (DIRECTOR_USER_CONFIG) return path.resolve(DIRECTOR_USER_CONFIG);
  const folders = [XDG_CONFIG_HOME, process.platform === 'win32' ? APPDATA : HOME && path.join(HOME, '.config')];
  const folder = folders.find((one) => one && path.isAbsolute(one));
  return folder && path.join(folder, 'director', 'config.json');
}

/** The weakest first. */
export function readLayers(files: Files): Layer[] {
  const user = userSettingsFile();
  // Where the disk ignores case, another spelling would get past the guard on the books.
  const hasLocal = ifReadable(() => files.list(PLAN_FOLDER))?.some(
    ({ name }) => `${PLAN_FOLDER}/${name}` === LOCAL_CONFIG_FILE,
  );
  return [
    ...(user && fs.existsSync(user) ? [readLayer('user', user, () => readAnywhere(user))] : []),
    readLayer('project', CONFIG_FILE, () => files.read(CONFIG_FILE)),
    ...(hasLocal ? [readLayer('local', LOCAL_CONFIG_FILE, () => files.read(LOCAL_CONFIG_FILE))] : []),
    ...environmentLayers(process.env),
  ];
}

function readLayer(from: Layer['from'], source: string, read: () => Buffer | undefined): Layer {
  let flaw: Layer['flaw'];
  const bytes = ifReadable(read, ({ reason }) => (flaw = { message: reason })) ?? Buffer.alloc(0);
  flaw ??= encodingFlaw(bytes);
  return flaw ? { from, source, given: {}, flaw } : fileLayer(from, source, decodeText(bytes));
}

/** People link such files in from elsewhere. */
function readAnywhere(file: string): Buffer | undefined {
  const real = realPath(file);
  return new Disk(path.dirname(real)).read(path.basename(real));
}

/** Has git ignore config.local.json, if there is one. */
export function keepLocalSettingsOutOfGit(root: string): void {
  if (!fs.existsSync(path.join(root, LOCAL_CONFIG_FILE))) return;
  const text = decodeText(new Disk(root).read(IGNORE_FILE) ?? Buffer.alloc(0));
  if (text.split('\n').includes(IGNORED_SETTINGS)) return;
  fs.appendFileSync(resolveInside(root, IGNORE_FILE), `${/[^\n]$/.test(text) ? '\n' : ''}${IGNORED_SETTINGS}\n`);
}
