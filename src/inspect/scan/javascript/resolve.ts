/** Works out which file or package an import means. */
import { builtinModules } from 'node:module';
import path from 'node:path';
import type { Codebase } from '../codebase';
import { folderOf, inFolder } from '../paths';
import { isBuilt } from '../roles';
import { AliasTable } from './aliases';
import { asObject, stringsIn } from './json';
import type { Package } from './packages';

export type Resolution =
  /** `exact` is false where the way to the file was a guess, or a loader stands in between. */
  | { readonly to: 'file'; readonly file: string; readonly exact: boolean }
  | { readonly to: 'package'; readonly name: string }
  | { readonly to: 'nothing'; readonly sure: boolean }
  | { readonly to: 'unknown' };

const UNKNOWN: Resolution = { to: 'unknown' };
const CODE = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.vue', '.svelte', '.astro', '.d.ts'];
const PLATFORMS = ['.native', '.web', '.ios', '.android'].flatMap((one) => CODE.slice(0, 4).map((end) => one + end));
const ENDINGS = ['', ...CODE, '.json', ...PLATFORMS];
const BUILT_IN = new Set(builtinModules);
const PACKAGE_NAME = /^(?:@[\w-][\w.-]*\/)?\w[\w.-]*(?=\/|$)/;

export class Resolver {
  private readonly aliases: AliasTable;
  /** Every path up to the first dot of its name, for imports whose ending only a bundler's settings explain. */
  private readonly stems: ReadonlySet<string>;

  constructor(private readonly codebase: Codebase) {
    this.aliases = new AliasTable(codebase.inventory);
    this.stems = new Set([...codebase.inventory.files].map((file) => file.replace(/(?<=[^/.])\.[^/.]*$/, '')));
  }

  resolve(written: string, importer: string): Resolution {
    const from = written.replace(/(?<=.)[?#].*/s, '');
    if (/[:!]|^\//.test(from) || BUILT_IN.has(from)) return UNKNOWN;
    const found = /^\.\.?(?:\/|$)/.test(from) ? this.relative(from, importer) : this.bare(from, importer);
    return found.to === 'file' && from !== written ? { ...found, exact: false } : found;
  }

  private relative(from: string, importer: string): Resolution {
    const target = path.posix.join(folderOf(importer), from);
    // A page's script is relative to the address that it is served at.
    const isSure = !/\.html?$/.test(importer) && !this.aliases.at(importer).some(({ redirects }) => redirects);
    return this.among([target], true) ?? this.absent([target], from, isSure);
  }

  private bare(from: string, importer: string): Resolution {
    const { packages } = this.codebase;
    const aliases = this.aliases.at(importer);
    const aliased = aliases.flatMap(({ match }) => match(from));
    const name = PACKAGE_NAME.exec(from)?.[0];
    const above = packages.above(importer);
    const found = this.among(aliased, true);
    if (found) return found;

    const workspace = name ? packages.named(name) : undefined;
    if (name && workspace) return this.among(workspacePaths(workspace, from.slice(name.length)), false) ?? UNKNOWN;
    if (name && above.some(({ dependencies }) => dependencies.has(name))) return UNKNOWN;
    if (aliases.some(({ claims }) => claims(from))) return this.absent(aliased, from, !name);
    const guessed = this.among(guessedPaths(from, above[0]), false);
    if (guessed) return guessed;
    if (from.startsWith('$lib/') && above[0]?.dependencies.has('@sveltejs/kit')) {
      return this.absent([inFolder(above[0].folder, `src/${from.slice(1)}`)], from, false);
    }
    return name ? { to: 'package', name } : UNKNOWN;
  }

  private among(targets: readonly string[], exact: boolean): Resolution | undefined {
    for (const target of targets) {
      const file = this.spellings(target).find((one) => this.codebase.inventory.files.has(one));
      if (file) return { to: 'file', file, exact };
    }
    return undefined;
  }

  private spellings(target: string): string[] {
    const bare = target.replace(/\/$|^\.\/?$/, '');
    const compiled = /\.([cm]?)jsx?$/.exec(bare);
    const sources = compiled ? [`.${compiled[1]}ts`, '.tsx', '.jsx', `.d.${compiled[1]}ts`] : [];
    return [
      ...(bare === target ? ENDINGS.map((ending) => bare + ending) : []),
      ...sources.map((ending) => bare.slice(0, compiled?.index) + ending),
      ...ENDINGS.slice(1).map((ending) => inFolder(bare, `index${ending}`)),
    ];
  }

  /** A file that is not there may be one that a build writes, or that the scan cannot see. */
  private absent(targets: readonly string[], from: string, sure: boolean): Resolution {
    const { inventory } = this.codebase;
    const mayExist = (target: string): boolean =>
      this.stems.has(target) ||
      this.stems.has(`${target}/index`) ||
      inventory.files.has(path.posix.join(target, 'package.json')) ||
      this.spellings(target).some((one) => inventory.isHidden(one));
    return isBuilt(from) || targets.length === 0 || targets.some(mayExist) ? UNKNOWN : { to: 'nothing', sure };
  }
}

/** The targets that an `exports` or `imports` map gives for a key. */
function mapped(map: unknown, wanted: string): string[] {
  return Object.entries(asObject(map)).flatMap(([key, targets]) => {
    const [start = '', end] = key.split('*');
    if (end === undefined) return key === wanted ? stringsIn(targets) : [];
    if (!wanted.startsWith(start) || !wanted.endsWith(end)) return [];
    return stringsIn(targets).map((target) =>
      target.split('*').join(wanted.slice(start.length, wanted.length - end.length)),
    );
  });
}

function workspacePaths({ folder, manifest }: Package, subpath: string): string[] {
  const main = subpath ? [] : stringsIn([manifest.source, manifest.main]);
  return [...mapped(manifest.exports, `.${subpath}`), ...main, `src${subpath}`, `.${subpath}`].map((target) =>
    path.posix.join(folder, target),
  );
}

/** Where the usual aliases lead, for those that are set in code which the scan does not run. */
function guessedPaths(from: string, owner: Package | undefined): string[] {
  const inner = from.replace(/^(?:[@~#]+\/|[@~#$])/, '');
  const bases = inner === from && !from.includes('/') ? [] : ['src', '', 'app'];
  return [...mapped(owner?.manifest.imports, from), ...bases.map((base) => inFolder(base, inner))].map((target) =>
    path.posix.join(owner?.folder ?? '', target),
  );
}
