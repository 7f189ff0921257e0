/** Follows every import of the Python files, and says which lead nowhere. */
import type { Codebase } from '../codebase';
import { EVERYTHING, type Import, type Link, type Wiring } from '../module';
import type { Observation } from '../observation';
import { folderOf, foldersAbove, inFolder, stemOf } from '../paths';
import { isBuilt, isTypeStub } from '../roles';
import { isStandard, Requirements } from './requirements';

export function connectPython(codebase: Codebase): Wiring {
  const wiring = new PythonWiring(codebase);
  for (const { file, language, imports } of codebase.modules.values()) {
    if (language === 'python') for (const taken of imports) wiring.follow(file, taken);
  }
  return { links: wiring.links, faults: wiring.faults.filter(({ file }) => codebase.modules.get(file)?.parsed) };
}

class PythonWiring {
  readonly links: Link[] = [];
  readonly faults: Observation[] = [];
  private readonly requirements: Requirements;
  /** Paths without their endings: a module may be compiled, or built from another language. */
  private readonly stems = new Set<string>();
  /** The folders that hold a top-level module or package, by its name. */
  private readonly homes = new Map<string, Set<string>>();

  constructor(private readonly codebase: Codebase) {
    this.requirements = new Requirements(codebase.inventory);
    for (const file of codebase.inventory.files) {
      this.stems.add(inFolder(folderOf(file), stemOf(file)));
      if (!file.endsWith('.py')) continue;
      for (const at of [file, ...foldersAbove(file).slice(0, -1)].filter((one) => !this.isPackage(folderOf(one)))) {
        this.homes.set(stemOf(at), (this.homes.get(stemOf(at)) ?? new Set<string>()).add(folderOf(at)));
      }
    }
  }

  follow(importer: string, taken: Import): void {
    const dots = /^\.*/.exec(taken.from)?.[0].length ?? 0;
    const parts = taken.from.slice(dots).split('.').filter(Boolean);
    const [top = ''] = parts;
    const above = foldersAbove(importer);
    if (dots > 0) {
      const base = above[dots - 1];
      if (base !== undefined) this.descend(importer, taken, base, parts, 'exact');
      return;
    }
    if (isStandard(top)) return;
    // Which folders are on Python's path depends on how it is started, so the nearest that has the name is taken.
    const homes = [...(this.homes.get(top) ?? [])];
    const home =
      above.find((folder) => homes.includes(folder)) ??
      homes[0] ??
      above.find((folder) => this.fileOf(inFolder(folder, top)));
    if (home === undefined) {
      this.checkDeclared(importer, taken, top);
      return;
    }
    const isOnlyHome = homes.length === 1 && (above.includes(home) || /(?:^|\/)src$/.test(home));
    const mayBeInstalled = !this.fileOf(inFolder(home, top)) || stemOf(importer) === top;
    const isGuess = mayBeInstalled || homes.length === 0;
    this.descend(importer, taken, home, parts, isGuess ? 'guess' : isOnlyHome ? 'exact' : 'likely');
  }

  private descend(
    importer: string,
    taken: Import,
    base: string,
    parts: readonly string[],
    certainty: 'exact' | 'likely' | 'guess',
  ): void {
    const report = (kind: 'unresolved-import' | 'missing-export', subject: string, message: string): void => {
      if (certainty === 'guess' || taken.when === 'optional' || isTypeStub(importer)) return;
      // A private module that is not there is often compiled by the build.
      const sure = certainty === 'exact' && taken.when === 'always' && !/(?:^|\.)_/.test(subject);
      this.faults.push({ kind, file: importer, line: taken.line, subject, message, sure });
    };
    let at = base;
    for (const part of parts) {
      const [parent, next] = [this.fileOf(at), inFolder(at, part)];
      if (!this.mayExist(next)) {
        const mayProvide = parent !== undefined && !this.codebase.modules.get(parent)?.exports;
        if (!mayProvide) report('unresolved-import', taken.from, `This imports "${taken.from}", which does not exist.`);
        return;
      }
      if (!this.fileOf(next) && !this.codebase.inventory.folders.has(next)) return;
      this.link(importer, (at = next));
    }
    const target = this.fileOf(at);
    const exports = target === undefined ? new Set() : this.codebase.modules.get(target)?.exports;
    for (const name of taken.names) {
      const isSubmodule = !target?.endsWith(`${at}.py`) && this.mayExist(inFolder(at, name));
      if (isSubmodule) this.link(importer, inFolder(at, name));
      else if (name !== EVERYTHING && !name.startsWith('__') && exports?.has(name) === false) {
        report(
          'missing-export',
          `${name} from ${taken.from}`,
          `${target ?? (at || 'The project')} does not define "${name}".`,
        );
      }
    }
  }

  private checkDeclared(importer: string, { when, line }: Import, name: string): void {
    const isHidden = foldersAbove(importer).some((folder) => this.mayExist(inFolder(folder, name)));
    const list = when === 'always' && !isHidden ? this.requirements.lacking(name, importer) : undefined;
    if (!list) return;
    const message = `This imports "${name}", which is not in the project or listed in ${list}.`;
    this.faults.push({ kind: 'undeclared-package', file: importer, line, subject: name, message });
  }

  private link(importer: string, at: string): void {
    const target = this.fileOf(at);
    if (target) this.links.push({ importer, target, names: [EVERYTHING] });
  }

  private isPackage(folder: string): boolean {
    return folder !== '' && this.codebase.inventory.files.has(`${folder}/__init__.py`);
  }

  private fileOf(at: string): string | undefined {
    return [inFolder(at, '__init__.py'), `${at}.py`].find((file) => this.codebase.inventory.files.has(file));
  }

  private mayExist(at: string): boolean {
    const { inventory } = this.codebase;
    if (this.stems.has(at) || inventory.folders.has(at)) return true;
    return isBuilt(stemOf(at)) || inventory.isHidden(at) || inventory.isHidden(`${at}.py`);
  }
}
