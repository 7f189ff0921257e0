/** Bundles the extension, its dashboard and the `director` command into `dist/`. With `--debug`, readable and with source maps. */
import fs from 'node:fs';
import path from 'node:path';
import { build as bundle, transform, type BuildOptions, type OutputFile, type Plugin } from 'esbuild';
import { thirdPartyNotices } from './notices';
import { runScript } from './run-script';

const EXTENSION = 'src/extension/extension.ts';
const forDebugging = process.argv.includes('--debug');
const output = { minify: !forDebugging, sourcemap: forDebugging && ('inline' as const), target: 'node20' };

/** The files that have something in a bundle. */
const shipped: string[] = [];

async function build(options: BuildOptions): Promise<OutputFile[]> {
  const { metafile, outputFiles = [] } = await bundle({ ...options, metafile: true });
  for (const { inputs } of Object.values(metafile.outputs)) shipped.push(...Object.keys(inputs));
  return outputFiles;
}

/**
 * Modules that bring much code along, and are called from synchronous code, where `import()` cannot serve.
 * Each is loaded when one of its functions is first called, so it may export nothing but functions.
 */
const ON_FIRST_CALL: Readonly<Record<string, string>> = {
  config: 'src/plan/config.ts',
  health: 'src/workflows/health.ts',
  yaml: 'src/plan/yaml.ts',
  journal: 'src/project/journal.ts',
  liveness: 'src/project/liveness.ts',
  lock: 'src/project/lock.ts',
  shape: 'src/project/runs/shape.ts',
};

/** Each door has copies of its own, named after it. */
const onFirstCall = (door: string): Plugin => ({
  name: 'on-first-call',
  setup(bundler): void {
    bundler.onResolve({ filter: /^\./, namespace: 'stand-in' }, (args) => ({ path: args.path, external: true }));
    bundler.onResolve({ filter: /^\./, namespace: 'file' }, (args) => {
      const name = path.basename(args.path);
      const isListed = path.resolve(args.resolveDir, `${args.path}.ts`) === path.resolve(ON_FIRST_CALL[name] ?? '');
      return isListed ? { path: name, namespace: 'stand-in' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path: name }) => {
      const source = fs.readFileSync(ON_FIRST_CALL[name] ?? '', 'utf8');
      const functions = [...source.matchAll(/^export (?:async )?function (\w+)/gm)].map(
        ([, one]) => `export const ${one} = (...args) => (loaded ??= require('./${door}-${name}.js')).${one}(...args);`,
      );
      return { contents: ['let loaded;', ...functions].join('\n') };
    });
  },
});

/**
 * esbuild makes a file for each set of entries that share code, and loading forty small files takes twice as long as one.
 * When all that is loaded later also imports the door's entry, what the entry needs is shared by all, and so is one file.
 * The command does without this, as its quick answer uses those later parts and must not load the rest.
 */
const afterEntry = (entry: string): Plugin => ({
  name: 'after-entry',
  setup(bundler): void {
    bundler.onResolve({ filter: /^(?:\.|src\/)/ }, ({ kind, path: name, resolveDir }) => {
      const file = path.resolve(resolveDir, name.replace(/(?<!\.ts)$/, '.ts'));
      const isLater = kind === 'dynamic-import' || (kind === 'entry-point' && file !== path.resolve(entry));
      return isLater && fs.existsSync(file) ? { path: path.relative('.', file), namespace: 'later' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'later' }, ({ path: file }) => ({
      contents: `import ${JSON.stringify(`./${entry}`)}; export * from ${JSON.stringify(`./${file}`)};`,
      resolveDir: '.',
    }));
  },
});

/** Leaves a module of ours to the bundle of the same name. */
function apart(name: string): Plugin {
  return {
    name: `${name}-apart`,
    setup(bundler): void {
      bundler.onResolve({ filter: new RegExp(`/${name}$`) }, () => ({ path: `./${name}.js`, external: true }));
    },
  };
}

const forNode = { ...output, outdir: 'dist', bundle: true, platform: 'node' } as const;

/**
 * Each `import()` becomes a file that is loaded on first use. esbuild splits only ES modules, so they are turned into
 * CommonJS afterwards, which VS Code requires and Node starts faster. Doors that were split together would each load
 * several times as many files.
 */
async function buildDoor(door: string, entry: string, ...plugins: Plugin[]): Promise<void> {
  const lazy = Object.entries(ON_FIRST_CALL).map(([name, file]) => ({ in: file, out: `${door}-${name}` }));
  const outputFiles = await build({
    ...forNode,
    entryPoints: [{ in: entry, out: door }, ...lazy],
    chunkNames: `${door}-[name]-[hash]`,
    splitting: true,
    format: 'esm',
    external: ['vscode'],
    // jsonc-parser's CommonJS entry hides its own imports from bundlers.
    mainFields: ['module', 'main'],
    loader: { '.md': 'text' },
    // The MCP library uses all of zod, which every command would load if the two shared a copy.
    plugins: [apart('mcp-library'), ...plugins, onFirstCall(door)],
    write: false,
  });
  for (const file of outputFiles) {
    const { code } = await transform(requiringWhole(file.text), {
      ...output,
      format: 'cjs',
      supported: { 'dynamic-import': false },
      sourcefile: file.path,
    });
    fs.writeFileSync(file.path, code);
  }
}

/** Turning an import of a whole module into CommonJS would copy each of its hundreds of exports, once for every importer. */
function requiringWhole(code: string): string {
  return code.replace(/\bimport ?(?:\* ?as)? ([\w$]+) from ?("vscode"|"node:[\w/]+");/g, 'const $1 = require($2);');
}

async function buildCommand(): Promise<void> {
  await buildDoor('program', 'src/cli/program.ts');
  await build({ ...forNode, entryPoints: ['src/cli/mcp-library.ts'] });
  // The command's entry answers `ready --json` by itself, which is quickest from a single file.
  await build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts' },
    supported: { 'dynamic-import': false },
    loader: { '.md': 'text' },
    plugins: [apart('program'), onFirstCall('program')],
    banner: { js: '#!/usr/bin/env node' },
  });
}

async function buildDashboard(): Promise<void> {
  await build({
    ...output,
    entryPoints: ['webview/main.tsx'],
    outdir: 'dist/webview',
    bundle: true,
    target: 'chrome122',
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.ttf': 'dataurl' },
  });
}

/** The scan runs on a thread of its own, with the grammars that it needs beside it. */
async function buildScan(): Promise<void> {
  await build({
    ...output,
    entryPoints: { scan: 'src/inspect/scan/worker.ts' },
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
  });
  for (const grammar of ['', '-javascript', '-typescript', '-tsx', '-python']) {
    const name = `tree-sitter${grammar}.wasm`;
    fs.copyFileSync(`node_modules/@vscode/tree-sitter-wasm/wasm/${name}`, `dist/${name}`);
  }
}

runScript(async () => {
  fs.rmSync('dist', { recursive: true, force: true });
  fs.mkdirSync('dist');
  await Promise.all([
    buildDoor('extension', EXTENSION, afterEntry(EXTENSION)),
    buildCommand(),
    buildDashboard(),
    buildScan(),
  ]);
  fs.chmodSync('dist/cli.js', 0o755);
  fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(shipped));
});
