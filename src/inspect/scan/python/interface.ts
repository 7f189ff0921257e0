/** What a Python file imports and defines. */
import { stringValue, UNKNOWN, type Call } from '../expressions';
import { isFunction } from '../functions';
import { EVERYTHING, type Declaration, type Import, type Interface } from '../module';
import { countWords } from '../names';
import type { Node, Syntax } from '../syntax';

/** Ways for a module to gain names that its text does not show. */
const GAINS_NAMES =
  /^def __getattr__|\bglobals\(\)|\b(?:locals|vars)\(\)[.[]|\bsys\.modules\b|\bexec\(|\b__path__\b|global_enum|\._convert_\(/m;
const LOADS = /(?:^|\.)(?:import_module|__import__|iter_modules|walk_packages)$/;

export function pythonInterface(syntax: Syntax, calls: readonly Call[]): Interface {
  const { content } = syntax.source;
  const imports = syntax.all('import_statement', 'import_from_statement').flatMap(importsOf);
  const isOpen = GAINS_NAMES.test(content) || syntax.all('wildcard_import').length > 0;
  const loadsByName = calls.some(
    ({ callee, args }) => LOADS.test(callee) && (stringValue(args[0]) ?? UNKNOWN).includes(UNKNOWN),
  );
  return {
    imports,
    exports: isOpen ? undefined : namesAtTop(syntax),
    declarations: declarationsIn(syntax),
    loadsFrom: loadsByName ? ['./'] : [],
    isProgram:
      content.startsWith('#!') ||
      /^if __name__ ?==/m.test(content) ||
      syntax.root.children.some((node) => node.children[0]?.type === 'call' || /^(?:for|while|with)_/.test(node.type)),
  };
}

function importsOf(statement: Node): Import[] {
  const names = statement.children
    .filter(({ field }) => field === 'name')
    .map((name) => (name.get('name') ?? name).text);
  const isCaught = statement.closest(
    ({ type, children }) =>
      type === 'try_statement' || (type === 'with_statement' && /suppress|raises/.test(children[0]?.text ?? '')),
  );
  const when = isCaught ? 'optional' : statement.parent?.type === 'file' ? 'always' : 'later';
  const { line } = statement;
  const from = statement.get('module_name')?.text;
  if (from === undefined) return names.map((name) => ({ from: name, line, when, names: [EVERYTHING] }));
  return [{ from, line, when, names: statement.child('wildcard_import') ? [EVERYTHING] : names }];
}

/** Every name outside the bodies of functions and classes. That is more than the module defines, and never less. */
function namesAtTop(syntax: Syntax): Set<string> {
  const names = new Set(syntax.all('global_statement').flatMap(({ children }) => children.map(({ text }) => text)));
  const pending = [syntax.root];
  for (const node of pending) {
    const isDefinition = isFunction(node) || node.type === 'class_definition';
    if (isDefinition || node.type === 'identifier') names.add((node.get('name') ?? node).text);
    else for (const child of node.children) pending.push(child);
  }
  return names;
}

/** A decorator or a base class often registers what it marks, so those are left out. */
function declarationsIn(syntax: Syntax): Declaration[] {
  const counts = countWords(syntax.source.content);
  return syntax.root.children.flatMap((node) => {
    const name = node.get('name')?.text;
    if (!name || !/^(?:function|class)_definition$/.test(node.type) || node.get('superclasses')) return [];
    if (name.startsWith('__')) return [];
    const [exportedAs, isUsedHere] = [name.startsWith('_') ? undefined : name, (counts.get(name) ?? 0) > 1];
    return { name, exportedAs, isUsedHere, line: node.line, lines: node.endLine - node.line + 1 };
  });
}
