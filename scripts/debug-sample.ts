// Makes the project that F5 opens. It is kept between runs: delete the folder to start afresh.
import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from './checkout';
import { runScript } from './run-script';
import { copySample } from './sample';

runScript(() => {
  const project = path.join(CHECKOUT, 'out/debug/tabsplit');
  if (!fs.existsSync(project)) copySample(project);
});
