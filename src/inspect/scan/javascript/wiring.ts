/** Follows every import of the JavaScript and TypeScript files, and says which lead nowhere. */
import type { Codebase } from '../codebase';
import { EVERYTHING, type Import, type Link, type Wiring } from '../module';
import type { Observation } from '../observation';
import { nameOf, stemOf } from '../paths';
import { isTypeStub } from '../roles';
import { Resolver, type Resolution } from './resolve';

/** Modules that the program around the code provides. */
const PROVIDED =
  /^(?:vscode|electron|atom|bun|k6|meteor|pnpapi|uxp|aws-sdk|@(?:aws-sdk|theme|theme-original|site|generated|docusaurus|ember|glimmer|wordpress|salesforce)\/.*)$/;

const COMES_WITH_NUXT = /^(?:vue|vue-router|h3|nitropack|ofetch|@nuxt\/.*)$/;

type Fault = Omit<Observation, 'file' | 'line'>;

interface Resolved {
  readonly taken: Import;
  readonly found: Resolution;
}

interface Graph {
  readonly codebase: Codebase;
  /** Each file's imports. */
  readonly resolved: ReadonlyMap<string, readonly Resolved[]>;
}

export function connectJavaScript(codebase: Codebase): Wiring {
  const resolver = new Resolver(codebase);
  const resolved = new Map<string, Resolved[]>();
  for (const { file, language, imports } of codebase.modules.values()) {
    if (language !== 'javascript') continue;
    resolved.set(
      file,
      imports.map((taken) => ({ taken, found: resolver.resolve(taken.from, file) })),
    );
  }

  const links: Link[] = [];
  const faults: Observation[] = [];
  for (const [file, imports] of resolved) {
    for (const { taken, found } of imports) {
      const { from, names, passesOn, line, when } = taken;
      if (found.to === 'file') links.push({ importer: file, target: found.file, names, passesOn });
      // An alias that could not be followed still says which file is meant.
      else if (/^[@~#$]?\w*\/|^[~#$]/.test(from)) codebase.names.mention(stemOf(from), file);
      if (when === 'optional' || isTypeStub(file) || !codebase.modules.get(file)?.parsed) continue;
      for (const fault of faultsOf({ codebase, resolved }, file, { taken, found }))
        faults.push({ ...fault, file, line });
    }
  }
  return { links, faults: withoutEchoes(faults) };
}

function faultsOf(graph: Graph, file: string, { taken, found }: Resolved): Fault[] {
  if (found.to === 'package') return undeclared(graph.codebase, file, taken, found.name);
  if (found.to === 'nothing') {
    const [subject, sure] = [taken.from, found.sure && taken.when === 'always' && !taken.typesOnly];
    return [{ kind: 'unresolved-import', subject, sure, message: `This imports "${subject}", which does not exist.` }];
  }
  if (found.to === 'unknown' || taken.from.includes('?') || /\.worker\./.test(found.file)) return [];
  const isType = (name: string): boolean => taken.typesOnly === true || (taken.types?.includes(name) ?? false);
  const hasTypes = /\.[cm]?tsx?$/.test(found.file);
  return taken.names
    .filter((name) => name !== EVERYTHING && (hasTypes || !isType(name)) && !mayExport(graph, found.file, name))
    .map((name) => ({
      kind: 'missing-export',
      subject: `${name} from ${taken.from}`,
      sure: found.exact && !isType(name),
      message: `${found.file} ${name === 'default' ? 'has no default export' : `does not export "${name}"`}.`,
    }));
}

function mayExport(graph: Graph, file: string, name: string, visited = new Set<string>()): boolean {
  const { codebase, resolved } = graph;
  const exports = codebase.modules.get(file)?.exports;
  const hasTypesBeside = codebase.inventory.files.has(file.replace(/\.([cm]?)jsx?$/, '.d.$1ts')) && /jsx?$/.test(file);
  if (!exports || exports.has(name) || hasTypesBeside) return true;
  if (name === 'default' || visited.has(file)) return false;
  visited.add(file);
  return (resolved.get(file) ?? []).some(
    ({ taken, found }) => taken.passesOn && (found.to !== 'file' || mayExport(graph, found.file, name, visited)),
  );
}

/** A package that may be undeclared is worth one mention, however many files import it. */
function withoutEchoes(faults: readonly Observation[]): Observation[] {
  const said = new Set<string>();
  return faults.filter(
    ({ kind, sure, message }) => kind !== 'undeclared-package' || sure || (!said.has(message) && said.add(message)),
  );
}

function undeclared({ packages, configs, inventory }: Codebase, file: string, taken: Import, name: string): Fault[] {
  const above = packages.above(file);
  const types = `@types/${name.replace('@', '').replace('/', '__')}`;
  const [owner] = above;
  if (!owner || PROVIDED.test(name) || /\.html?$/.test(file)) return [];
  const declares = (other: string): boolean => above.some(({ dependencies }) => dependencies.has(other));
  if (declares(types) || (declares('nuxt') && COMES_WITH_NUXT.test(name))) return [];

  // A name that the settings mention, or that a folder has, may be an alias.
  const settings = [
    ...above.map(({ text }) => text),
    ...[...configs].flatMap(([at, text]) => (at === file ? [] : text)),
  ];
  const [scope = name] = name.split('/');
  const isMentioned = settings.some((text) =>
    [`${name}"`, `${name}'`, `${scope}:`, `${scope}"`, `${scope}'`].some((form) => text.includes(form)),
  );
  const mayBeAlias = isMentioned || [...inventory.folders].some((folder) => nameOf(folder) === scope.replace('@', ''));
  const isNeeded = taken.when === 'always' && !taken.typesOnly;
  const sure = isNeeded && !mayBeAlias && packages.isSurelyAbsent(name, file);
  const message = `This imports the package "${name}", which ${owner.file} does not list.`;
  return [{ kind: 'undeclared-package', subject: name, sure, message }];
}
