/** What a JavaScript or TypeScript file imports, exports and declares. */
import { stringValue, UNKNOWN, type Call } from '../expressions';
import { isFunction } from '../functions';
import { EVERYTHING, type Declaration, type Import, type Interface } from '../module';
import { countWords } from '../names';
import { isMarkup, isTypeStub } from '../roles';
import type { Node, Syntax } from '../syntax';

const LOADS_MANY = /^(?:import\.meta\.glob\w*|require\.context|Astro\.glob)$/;
const READS_FOLDER = /(?:^|\.)(?:readdir|glob)(?:Sync)?$/;

export function javaScriptInterface(syntax: Syntax, calls: readonly Call[]): Interface {
  const { file, content } = syntax.source;
  const loads = calls.filter(({ callee }) => callee === 'import' || callee === 'require');
  const statements = syntax.root.children.filter(({ type }) => type === 'export_statement');
  const exported = statements.flatMap(exportsOf);
  const isCommonJs = /\bmodule\.exports\b|(?<![.\w])exports[.[]|^export =/m.test(content);
  const mayExportMore = isCommonJs || isMarkup(file) || isTypeStub(file) || /@(?:typedef|callback)\b/.test(content);
  return {
    imports: [
      ...syntax.all('import_statement', 'export_statement').flatMap(staticImport),
      ...loads.flatMap(loadedImport),
    ],
    exports: mayExportMore || statements.length === 0 ? undefined : new Set(exported.map(({ as }) => as)),
    declarations: isMarkup(file) ? [] : declarationsIn(syntax, exported, statements.length > 0 || isCommonJs),
    loadsFrom: loadedPrefixes(calls, loads),
    isProgram: content.startsWith('#!') || (!isMarkup(file) && statements.length === 0 && !isCommonJs && runs(syntax)),
  };
}

function runs({ root }: Syntax): boolean {
  return root.children.some(({ type }) => /^(?:expression|if|try|for|for_in|ambient)_/.test(type));
}

function nameIn(node: Node | undefined): string {
  return stringValue(node) ?? node?.text ?? '';
}

function staticImport(statement: Node): Import[] {
  const source = statement.get('source') ?? statement.child('import_require_clause')?.get('source');
  const from = stringValue(source);
  // Within `declare module`, an import describes someone else's package.
  if (!from || statement.parent?.type !== 'file') return [];
  const clause = statement.child('import_clause') ?? statement;
  const specifiers = (clause.child('named_imports') ?? clause.child('export_clause'))?.parts ?? [];
  const takesAll = clause.children.some(({ type }) => /^(?:namespace_|import_require)/.test(type));
  const isType = ({ text }: Node): boolean => /^type\s/.test(text);
  const importedName = (specifier: Node): string => nameIn(specifier.get('name'));
  const types = specifiers.filter(isType).map(importedName);
  const names = [
    ...(clause.child('identifier') ? ['default'] : []),
    ...(takesAll ? [EVERYTHING] : []),
    ...specifiers.filter((one) => !isType(one)).map(importedName),
  ];
  const passesOn = statement.type === 'export_statement' && !takesAll && !statement.child('export_clause');

  const typesOnly = /^\w+ type\s/.test(statement.text) || (types.length > 0 && names.length === 0);
  const line = source?.line ?? statement.line;
  return [{ from, line, names: [...names, ...types], types, when: 'always', typesOnly, passesOn }];
}

function loadedImport({ node, callee, args }: Call): Import[] {
  const from = stringValue(args[0]);
  if (!from || from.includes(UNKNOWN)) return [];
  const isCaught =
    node.closest(({ type }) => type === 'try_statement') ??
    node.closest((outer) => outer.get('property')?.text === 'catch');
  const isConditional = node.closest((outer) => isFunction(outer) || /^(?:if|ternary|binary|switch)_/.test(outer.type));
  const when = isCaught ? 'optional' : isConditional || callee === 'import' ? 'later' : 'always';
  return [{ from, line: node.line, names: [EVERYTHING], when }];
}

function loadedPrefixes(calls: readonly Call[], loads: readonly Call[]): string[] {
  const patterns = calls
    .filter(({ callee }) => LOADS_MANY.test(callee))
    .flatMap(({ args: [first] }) => (first?.type === 'array' ? first.parts : [first]))
    .flatMap((pattern) => stringValue(pattern) ?? []);
  const computed = loads.map(({ args }) => stringValue(args[0]) ?? UNKNOWN).filter((from) => from.includes(UNKNOWN));
  const listsFolder = computed.length > 0 && calls.some(({ callee }) => READS_FOLDER.test(callee));
  return [...patterns, ...computed, ...(listsFolder ? ['./'] : [])]
    .filter((pattern) => pattern.startsWith('.'))
    .map((pattern) => pattern.replace(/[*{\0].*/s, ''));
}

interface Exported {
  readonly as: string;
  /** Its name within the file, if it is the file's own. */
  readonly local: string | undefined;
  /** How often the export itself spells that name, besides the declaration. */
  readonly spelt: number;
}

function exportsOf(statement: Node): Exported[] {
  const declaration = statement.get('declaration');
  const value = statement.get('value');
  if (statement.child('default')) {
    const local = value?.type === 'identifier' ? value.text : declaration?.get('name')?.text;
    return [{ as: 'default', local, spelt: value ? 1 : 0 }];
  }
  if (declaration) return namesDeclaredBy(declaration).map((local) => ({ as: local, local, spelt: 0 }));
  const namespace = statement.child('namespace_export');
  if (namespace) return [{ as: nameIn(namespace.children[0]), local: undefined, spelt: 0 }];
  return (statement.child('export_clause')?.parts ?? []).map((specifier) => ({
    as: nameIn(specifier.get('alias') ?? specifier.get('name')),
    local: statement.get('source') ? undefined : nameIn(specifier.get('name')),
    spelt: 1,
  }));
}

function namesDeclaredBy(declaration: Node): string[] {
  if (/^(?:ambient|lexical|variable)_declaration$/.test(declaration.type)) {
    return declaration.parts.flatMap(namesDeclaredBy);
  }
  const name = declaration.type === 'import_alias' ? declaration.children[0] : declaration.get('name');
  if (!name) return [];
  if (name.children.length === 0) return [name.text];
  return name.descendants().flatMap(({ type, text }) => (/^(?:identifier|shorthand_\w+)$/.test(type) ? text : []));
}

/** A plain script's names are global, so its own text does not tell whether they are used. */
function declarationsIn(syntax: Syntax, exported: readonly Exported[], isModule: boolean): Declaration[] {
  if (!isModule) return [];
  const counts = countWords(syntax.source.content);
  const byLocal = new Map(exported.map((one) => [one.local, one]));
  return syntax.root.children.flatMap((statement) => {
    const declaration = statement.type === 'export_statement' ? statement.get('declaration') : statement;
    if (!declaration?.type.endsWith('_declaration') || declaration.type === 'ambient_declaration') return [];
    if (declaration.child('decorator') ?? statement.child('decorator')) return [];
    return namesDeclaredBy(declaration).map((name) => ({
      name,
      exportedAs: byLocal.get(name)?.as,
      line: statement.line,
      lines: statement.endLine - statement.line + 1,
      isUsedHere: (counts.get(name) ?? 0) > 1 + (byLocal.get(name)?.spelt ?? 0),
    }));
  });
}
