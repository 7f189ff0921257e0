/** Files, components and exports that nothing uses. Something may load them in a way that is not seen: none is sure. */
import path from 'node:path';
import type { Codebase } from './codebase';
import { isLoadedByFramework } from './file-routes';
import type { Confidence } from './finding';
import { EVERYTHING, type Link, type Module } from './module';
import type { Observation } from './observation';
import { folderOf, nameOf, pathFrom } from './paths';
import { isConfig, isTypeStub, roleOf } from './roles';

export interface Orphan extends Observation {
  readonly lines: number;
  readonly confidence: Confidence;
}

const RUN_BY_NAME =
  /(?:^|\/)(?:\.[^/]+|bin|scripts?|tools|bench(?:marks?)?|public|static|migrations?|seed(?:er)?s?|functions|locales?|management\/commands|templatetags)\/|^api\/|\.html?$|(?:^|\/)(?:\.[^/]*|__\w+__\.py|(?:setup|manage|[aw]sgi|settings|admin|apps|models|urls|tasks|noxfile|fabfile|env)\.py)$/;
const MAIN_FILE = /^(?:src\/|lib\/|app\/)?(?:index|main|app|server|cli|worker|sw|service-worker|preload)\.\w+$/i;
const PLATFORM = /\.(?:ios|android|native|web)(?=\.\w+$)/;

export function findOrphans(codebase: Codebase, links: readonly Link[]): Orphan[] {
  const { modules, names } = codebase;
  const incoming = new Map<string, Link[]>();
  for (const link of links) {
    if (link.importer !== link.target && !incoming.get(link.target)?.push(link)) incoming.set(link.target, [link]);
  }
  const loadedByPrefix = [...modules.values()].flatMap(({ file, loadsFrom }) =>
    loadsFrom.map((prefix) => path.posix.join('/', folderOf(file), prefix).slice(1)),
  );
  const isEntry = (file: string): boolean =>
    isEntryByPlace(codebase, file) || names.mentions(file) || loadedByPrefix.some((prefix) => file.startsWith(prefix));

  const isImported = (file: string, name: string, visited = new Set<string>()): boolean => {
    if (visited.has(file)) return false;
    visited.add(file);
    const takes = ({ importer, names: taken, passesOn }: Link): boolean =>
      passesOn ? isImported(importer, name, visited) : taken.includes(name) || taken.includes(EVERYTHING);
    return isEntry(file) || (incoming.get(file)?.some(takes) ?? false);
  };

  return [...modules.values()].flatMap((module): Orphan[] => {
    const { file, language, declarations } = module;
    if (!module.parsed || roleOf(file) !== 'source' || isTypeStub(file) || isEntry(file)) return [];
    const isBlank = module.lines < 2 && declarations.length === 0 && language === 'python';
    const importers = (incoming.get(file) ?? []).map(({ importer }) => importer);
    if (importers.every((importer) => roleOf(importer) === 'test')) {
      return module.isProgram || isBlank ? [] : [unusedFile(module, importers.length > 0)];
    }
    return declarations.flatMap(({ name, exportedAs, line, lines, isUsedHere }) => {
      if (!exportedAs || isUsedHere) return [];
      if (language === 'python' ? names.isRepeated(name) : isImported(file, exportedAs)) return [];
      const kind = isComponent(file, name) ? 'unused-component' : 'unused-export';
      const confidence = language === 'python' ? 'low' : 'medium';
      return { kind, file, line, lines, confidence, subject: name, message: `Nothing uses "${name}".` };
    });
  });
}

function isEntryByPlace({ packages }: Codebase, file: string): boolean {
  const owner = packages.owning(file);
  const inner = pathFrom(owner?.folder, file);
  return (
    isConfig(file) ||
    PLATFORM.test(file) ||
    RUN_BY_NAME.test(inner) ||
    MAIN_FILE.test(file.endsWith('.py') ? nameOf(file) : inner) ||
    (owner?.entries.some((entry) => entry.test(inner)) ?? false) ||
    isLoadedByFramework(packages, file)
  );
}

function isComponent(file: string, name: string): boolean {
  return /\.(?:vue|svelte|astro)$/.test(file) || (/\.[jt]sx$/.test(file) && /^[A-Z][a-z]/.test(name));
}

function unusedFile({ file, lines, language, declarations }: Module, isTested: boolean): Orphan {
  const shown = declarations.find(({ exportedAs }) => exportedAs)?.name ?? nameOf(file);
  const [kind, noun] = isComponent(file, shown)
    ? (['unused-component', 'component'] as const)
    : (['unused-file', 'file'] as const);
  const confidence = isTested || language === 'python' ? 'low' : 'medium';
  const message = isTested ? `Only tests use this ${noun}.` : `Nothing uses this ${noun}.`;
  return { kind, file, line: 1, lines, confidence, subject: '', message };
}
