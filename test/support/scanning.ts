import path from 'node:path';
import { CHECKOUT } from '../../scripts/checkout';
import { analyse, type Request } from '../../src/inspect/scan/analyse';
import type { Finding } from '../../src/inspect/scan/finding';
import { Folder } from './folder';

export type Files = Record<string, string | Buffer>;

/** Has the shape of a key, and is put together here so that this file holds none. */
export const KEY = `sk-ant-api03-${'qW7'.repeat(20)}`;

export const GRAMMAR_FOLDER = path.join(CHECKOUT, 'node_modules/@vscode/tree-sitter-wasm/wasm');

/** The worker's own code on a real folder, without the cost of a thread for each test. */
export function analyseHere(files: Files | Folder, request: Partial<Request> = {}) {
  const { root } = files instanceof Folder ? files : Folder.scratch().write(files);
  return analyse({ job: 'scan', root, ...request }, GRAMMAR_FOLDER);
}

/** `kind file:line`, after a `!` if it needs attention. */
export function brief({ severity, kind, file, line }: Finding) {
  return `${severity === 'needs-attention' ? '!' : ''}${kind} ${file}:${line}`;
}

export async function found(files: Files | Folder, request: Partial<Request> = {}) {
  return (await analyseHere(files, request)).findings.map(brief);
}

export function manifest(...dependencies: string[]) {
  return JSON.stringify({ name: 'app', dependencies: Object.fromEntries(dependencies.map((name) => [name, '1'])) });
}
