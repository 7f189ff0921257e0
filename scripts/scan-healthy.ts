/** Scans published codebases that are known to work, and fails if the scan says that any needs attention. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { scanProject } from '../src/inspect/scan';
import { needsAttention } from '../src/inspect/scan/finding';
import { runProgram } from './programs';
import { runScript } from './run-script';

const FROM_NPM = [
  'express@5.3.0',
  'fastify@5.12.10',
  'eslint@9.39.5',
  '@node-red/editor-api@5.0.7',
  'rxjs@7.8.2',
  '@trpc/server@11.25.2',
  'ra-ui-materialui@5.15.7',
  '@sveltejs/kit@2.70.4',
  'bits-ui@2.22.0',
  '@astrojs/starlight@0.43.1',
  'vitepress@1.6.4',
  'docus@5.12.3',
  'svelte@5.61.1',
  'react-native-paper@5.15.4',
  'element-ui@2.15.14',
  'mongoose@9.13.6',
  'ungit@1.5.30',
];
const FROM_DEBIAN = [
  'python3-django',
  'python3-flask',
  'python3-sqlalchemy',
  'python3-scrapy',
  'httpie',
  'mkdocs',
  'python3-tornado',
  'python3-celery',
];

/** These publish readable sources in dist/, which the scan would skip. */
const SOURCES_IN_DIST = /^(?:bits-ui|@astrojs\/starlight|vitepress)@/;

function fetchFromNpm(name: string, cwd: string): string {
  const archive = runProgram('npm', ['pack', name, '--silent', '--ignore-scripts'], { cwd }).trim();
  runProgram('tar', ['-xzf', archive], { cwd });
  const root = path.join(cwd, 'package');
  if (SOURCES_IN_DIST.test(name)) fs.renameSync(path.join(root, 'dist'), path.join(root, 'src'));
  return root;
}

function fetchFromDebian(name: string, cwd: string): string {
  runProgram('apt-get', ['download', name], { cwd });
  runProgram('dpkg-deb', ['--extract', ...fs.readdirSync(cwd), 'package'], { cwd });
  return path.join(cwd, 'package/usr/lib/python3/dist-packages');
}

runScript(async () => {
  console.log('| Codebase | Files | Lines | Needs attention | Markers | Others worth checking |');
  for (const name of [...FROM_NPM, ...FROM_DEBIAN]) {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'director-healthy-'));
    try {
      const { findings, analysed } = await scanProject(
        (FROM_NPM.includes(name) ? fetchFromNpm : fetchFromDebian)(name, scratch),
      );
      const alarms = findings.filter(needsAttention);
      const markers = findings.filter(({ kind }) => kind === 'marker').length;
      const figures = [
        analysed.files,
        analysed.lines,
        alarms.length,
        markers,
        findings.length - alarms.length - markers,
      ];
      console.log(`| ${name} | ${figures.map((figure) => figure.toLocaleString('en-US')).join(' | ')} |`);
      for (const { file, line, message } of alarms) console.log(`  ${file}:${line} ${message}`);
      if (alarms.length > 0 || analysed.files === 0) process.exitCode = 1;
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }
});
