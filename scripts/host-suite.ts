import path from 'node:path';
import { build } from 'esbuild';
import { CHECKOUT } from './checkout';

/** Bundles the tests that run inside the extension host, and returns the file to give VS Code. */
export async function bundleHostSuite(): Promise<string> {
  const outfile = path.join(CHECKOUT, 'out/host/index.js');
  await build({
    entryPoints: [path.join(CHECKOUT, 'test/host/index.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    external: ['vscode', 'mocha'],
    sourcemap: true,
    logLevel: 'silent',
  });
  return outfile;
}
