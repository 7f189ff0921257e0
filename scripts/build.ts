/** Bundles the extension, the `director` command and its MCP server into `dist/`. */
import { chmodSync, rmSync } from 'node:fs';
import { build, type BuildOptions, type Plugin } from 'esbuild';

const forDebugging = process.argv.includes('--debug');

/** The MCP library is as large as all the rest, and only `director mcp` should have to load it. */
const separateMcpServer: Plugin = {
  name: 'separate-mcp-server',
  setup(bundler): void {
    bundler.onResolve({ filter: /^\.\/mcp-server$/ }, () => ({ path: './mcp.js', external: true }));
  },
};

const forNode: BuildOptions = {
  bundle: true,
  outdir: 'dist',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  // jsonc-parser's CommonJS entry hides its own imports from bundlers.
  mainFields: ['module', 'main'],
  supported: { 'dynamic-import': false },
  loader: { '.md': 'text' },
  minify: !forDebugging,
  sourcemap: forDebugging,
  logLevel: 'warning',
};

async function main(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  await Promise.all([
    build({ ...forNode, entryPoints: { extension: 'src/extension/extension.ts' }, external: ['vscode'] }),
    build({ ...forNode, entryPoints: { mcp: 'src/cli/mcp-server.ts' } }),
    build({
      ...forNode,
      entryPoints: { cli: 'src/cli/main.ts' },
      plugins: [separateMcpServer],
      banner: { js: '#!/usr/bin/env node' },
    }),
  ]);
  chmodSync('dist/cli.js', 0o755);
}

void main();
