import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../checkout';
import type { Figure } from './figure';

export function benchPackage(): Figure[] {
  const { size } = fs.statSync(path.join(CHECKOUT, 'director.vsix'));
  return [{ name: 'director.vsix', value: size / 1e6, unit: 'MB', limit: 3 }];
}
