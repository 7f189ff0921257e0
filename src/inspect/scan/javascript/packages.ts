/** The project's package.json files: what each declares, and what it offers to others. */
import fs from 'node:fs';
import path from 'node:path';
import { UNPARSED, type Inventory } from '../inventory';
import { folderOf, foldersAbove, inFolder, MAX_PATH, nameOf, upwardFrom } from '../paths';
import { asObject, readJson, stringsIn, type Json } from './json';

export interface Package {
  readonly file: string;
  readonly folder: string;
  readonly text: string;
  readonly manifest: Json;
  readonly dependencies: ReadonlySet<string>;
  /** Match the paths, from its folder, of the sources behind what it publishes. */
  readonly entries: readonly RegExp[];
}

const DEPENDENCIES = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const ENTRIES = ['main', 'module', 'browser', 'types', 'source', 'svelte', 'bin', 'exports'];
const LOCKFILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

export class Packages {
  private readonly byFolder = new Map<string, Package>();
  private readonly byName = new Map<unknown, Package>();
  private readonly broken = new Set<string>();
  private readonly locks = new Map<string, string | undefined>();

  constructor(private readonly inventory: Inventory) {
    for (const file of inventory.files) {
      if (nameOf(file) !== 'package.json') continue;
      const text = inventory.text(file) ?? '';
      const { json: manifest, isSound } = readJson(text);
      // One that cannot be read says nothing about what is declared.
      if (!isSound) {
        inventory.gaps.set(file, UNPARSED);
        this.broken.add(folderOf(file));
      }
      const dependencies = new Set(DEPENDENCIES.flatMap((field) => Object.keys(asObject(manifest[field]))));
      const entries = ENTRIES.flatMap((field) => stringsIn(manifest[field]))
        .filter(({ length }) => length <= MAX_PATH)
        .map(sourcesOf);
      const found = { file, folder: folderOf(file), text, manifest, dependencies, entries };
      // One that only sets `type` belongs to the package around it.
      if (found.folder && !manifest.name && dependencies.size === 0) continue;
      this.byFolder.set(found.folder, found);
      this.byName.set(manifest.name, found);
    }
  }

  /** Nearest first. */
  above(file: string): Package[] {
    return foldersAbove(file).flatMap((folder) => this.byFolder.get(folder) ?? []);
  }

  owning(file: string): Package | undefined {
    return this.above(file)[0];
  }

  named(name: string): Package | undefined {
    return this.byName.get(name);
  }

  /** True only if a package is known not to come along with the declared ones. */
  isSurelyAbsent(name: string, importer: string): boolean {
    if (foldersAbove(importer).some((folder) => this.broken.has(folder))) return false;
    const { root, files } = this.inventory;
    const upward = upwardFrom(path.join(root, folderOf(importer)));
    const isThere = (folder: string, ...parts: string[]): boolean => {
      try {
        return fs.lstatSync(path.join(folder, ...parts), { throwIfNoEntry: false }) !== undefined;
      } catch {
        return false;
      }
    };
    if (upward.some((folder) => isThere(folder, 'node_modules', name))) return false;
    const packages = this.above(importer);
    const locks = packages
      .flatMap(({ folder }) => LOCKFILES.map((lockfile) => inFolder(folder, lockfile)))
      .filter((file) => files.has(file))
      .map((file) => this.lock(file));
    if (locks.length > 0) return locks.every((text) => text !== undefined && !isLocked(name, text));
    if (
      upwardFrom(root)
        .slice(1)
        .some((folder) => isThere(folder, 'package.json'))
    )
      return false;
    return (
      packages.some(({ folder }) => isThere(root, folder, 'node_modules')) ||
      packages.every(({ dependencies }) => dependencies.size === 0)
    );
  }

  private lock(file: string): string | undefined {
    if (!this.locks.has(file)) this.locks.set(file, this.inventory.text(file));
    return this.locks.get(file);
  }
}

function isLocked(name: string, lockfile: string): boolean {
  return new RegExp(`[\\s"'/]${escaped(name)}["'@]`).test(lockfile);
}

function escaped(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

/** `./dist/esm/a/*.js` is built from something like `src/a/*.ts`. */
function sourcesOf(entry: string): RegExp {
  const inner = entry
    .replace(/^(?:\.\/)?(?:(?:dist|build|out|lib|src|esm?|cjs|types)\/)*/, '')
    .replace(/(?:\.d)?\.\w+$/, '');
  return new RegExp(`^(?:(?:src|source|lib)/)*${inner.split('*', 2).map(escaped).join('.*')}(?:/index)?\\.\\w+$`);
}
