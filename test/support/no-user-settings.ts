/** Runs before every test file, so that none sees the settings of whoever runs it. */
import path from 'node:path';
import { CHECKOUT } from '../../scripts/checkout';

const KEPT = ['DIRECTOR_CACHE'];

for (const name of Object.keys(process.env)) {
  if (name.startsWith('DIRECTOR_') && !KEPT.includes(name)) Reflect.deleteProperty(process.env, name);
}
process.env.DIRECTOR_USER_CONFIG = path.join(CHECKOUT, 'out/no-user-settings.json');
