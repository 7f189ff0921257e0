// To install globally from a git address, npm clones into its cache and, by mistake, links that clone in place of the
// package. It then unpacks through the link and deletes the clone. Run while packing, this puts the folder back.
import fs from 'node:fs';
import path from 'node:path';

const {
  npm_config_global_prefix: prefix = '',
  npm_package_name: name = '',
  _PACOTE_NO_PREPARE_: isTooEarly,
} = process.env;
const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
const isNpmsClone = /_cacache[\\/]tmp[\\/]git-clone/.test(process.cwd());

if (isNpmsClone && !isTooEarly && fs.existsSync(installed) && fs.realpathSync(installed) === fs.realpathSync('.')) {
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}
