/** The path aliases of tsconfig.json and jsconfig.json. */
import path from 'node:path';
import { createPathsMatcher } from 'get-tsconfig';
import type { Inventory } from '../inventory';
import { folderOf, foldersAbove, inFolder } from '../paths';
import { asObject, readJson, stringsIn, type Json } from './json';

export interface Aliases {
  /** Where an import could be, as paths in the project. */
  readonly match: (from: string) => string[];
  /** True if `paths` has an entry of its own for an import, which then cannot be meant as a package. */
  readonly claims: (from: string) => boolean;
  /** With `rootDirs` or `moduleSuffixes`, a relative import can lead elsewhere than it says. */
  readonly redirects: boolean;
}

interface Config {
  readonly file: string;
  readonly json: Json;
}

/** Stands in for the project's folder, so that the matcher's results do not depend on where that is. */
const TOP = path.resolve('/project');

export class AliasTable {
  private readonly byFolder = new Map<string, Aliases[]>();

  constructor(private readonly inventory: Inventory) {}

  /** Those of the nearest config, and of the configs that it refers to. */
  at(file: string): Aliases[] {
    const folder = folderOf(file);
    let aliases = this.byFolder.get(folder);
    if (!aliases) {
      const own = ['tsconfig.json', 'jsconfig.json'].flatMap((name) => this.read(inFolder(folder, name)))[0];
      const referred = own ? this.follow(own, own.json.references) : [];
      const inherited = foldersAbove(file).length > 1 ? this.at(folder) : [];
      aliases = own ? [own, ...referred].map((config) => aliasesOf(this.lineage(config))) : inherited;
      this.byFolder.set(folder, aliases);
    }
    return aliases;
  }

  /** Configs are read through the inventory: the library's own reader would follow `extends` out of the project. */
  private read(file: string): Config[] {
    return this.inventory.files.has(file) ? [{ file, json: readJson(this.inventory.text(file) ?? '').json }] : [];
  }

  private follow({ file }: Config, targets: unknown): Config[] {
    return stringsIn(targets)
      .map((target) => path.posix.join(folderOf(file), target))
      .flatMap((target) => [target, `${target}.json`, `${target}/tsconfig.json`].flatMap((one) => this.read(one)));
  }

  /** A config and all that it extends, the one that wins first. */
  private lineage(config: Config): Config[] {
    const found = new Map([[config.file, config]]);
    for (const child of found.values()) {
      for (const parent of this.follow(child, child.json.extends).reverse()) found.set(parent.file, parent);
    }
    return [...found.values()];
  }
}

function aliasesOf(lineage: readonly Config[]): Aliases {
  const option = (name: string): { folder: string; value: unknown } | undefined =>
    lineage
      .map(({ file, json }) => ({ folder: folderOf(file), value: asObject(json.compilerOptions)[name] }))
      .find(({ value }) => value !== undefined);
  const [base, mapping] = [option('baseUrl'), option('paths')];
  const isValid = (pattern: string): boolean => pattern.split('*').length <= 2 && !pattern.includes('${');
  const paths = Object.fromEntries(
    Object.entries(asObject(mapping?.value))
      .filter(([pattern]) => isValid(pattern))
      .map(([pattern, targets]) => [pattern, stringsIn(targets).filter(isValid)]),
  );
  const baseUrl = path.join(TOP, (base ?? mapping)?.folder ?? '', stringsIn(base?.value)[0] ?? '');
  const config = { compilerOptions: { baseUrl, paths } };
  const matcher = (base ?? mapping) && createPathsMatcher({ path: path.join(TOP, 'tsconfig.json'), config });
  return {
    match: (from) => (matcher?.(from) ?? []).map((found) => path.relative(TOP, found).replaceAll('\\', '/')),
    claims: (from) =>
      Object.keys(paths).some((key) => (key.endsWith('/*') ? from.startsWith(key.slice(0, -1)) : from === key)),
    redirects: (option('rootDirs') ?? option('moduleSuffixes')) !== undefined,
  };
}
