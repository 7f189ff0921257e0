/** Functions, described the same way in every language. */
import type { Node, Syntax } from './syntax';

const FUNCTION_TYPES = [
  'function_declaration',
  'generator_function_declaration',
  'function_expression',
  'generator_function',
  'arrow_function',
  'method_definition',
  'function_definition',
];
const FUNCTIONS = new Set([...FUNCTION_TYPES, 'lambda']);
const ROUTE_CALL = /\.(?:get|post|put|patch|delete|all|route)\(\s*['"`](\/[^'"`\n]*)/;

export interface Callable {
  readonly node: Node;
  /** A route's handler is named by its address. */
  readonly name: string | undefined;
  /** `free` is declared at the top of its file, or handles a route. `other` is a callback or lies inside something. */
  readonly place: 'free' | 'method' | 'other';
  /** The class of a method. */
  readonly owner: Node | undefined;
  readonly isDecorated: boolean;
  readonly parameters: readonly Node[];
  /** Without comments or a docstring. An arrow function's expression is its one statement. */
  readonly statements: readonly Node[];
  /** The comments and docstring directly in its body. */
  readonly notes: readonly Node[];
}

export function isFunction({ type }: Node): boolean {
  return FUNCTIONS.has(type);
}

export function isDocstring(node: Node): boolean {
  return node.type === 'expression_statement' && node.children[0]?.type === 'string';
}

export function functionsIn(syntax: Syntax): Callable[] {
  return syntax.all(...FUNCTION_TYPES).map((node) => {
    const body = node.get('body');
    const inside = body && /block$/.test(body.type) ? body.children : body ? [body] : [];
    const isNote = (child: Node): boolean => child.type === 'comment' || isDocstring(child);
    const single = node.get('parameter');
    return {
      node,
      ...situate(node),
      parameters: single ? [single] : (node.get('parameters')?.parts ?? []),
      statements: inside.filter((child) => !isNote(child)),
      // Python's tree has a comment that opens a body beside that body.
      notes: [...node.children.filter(({ type }) => type === 'comment'), ...inside.filter(isNote)],
    };
  });
}

function situate(node: Node): Pick<Callable, 'name' | 'place' | 'owner' | 'isDecorated'> {
  const holder = node.field === 'value' || node.field === 'right' ? node.parent : undefined;
  const label = holder && (holder.get('name') ?? holder.get('key') ?? holder.get('property') ?? holder.get('left'));
  const name = (label ?? node.get('name'))?.text;
  const isLastArgument =
    node.parent?.type === 'arguments' && node.parent.children.findLast(({ type }) => type !== 'comment') === node;
  const call = isLastArgument ? node.parent.parent : undefined;
  const route = call && ROUTE_CALL.exec(call.text.slice(0, 200))?.[1];
  if (route) return { name: route, place: 'free', owner: undefined, isDecorated: false };

  let declaration = holder ?? node;
  if (declaration.parent?.type === 'decorated_definition') declaration = declaration.parent;
  const siblings = declaration.parent?.children ?? [];
  const before = node.type === 'method_definition' ? siblings[siblings.indexOf(declaration) - 1] : undefined;
  const isDecorated = [...declaration.children, before].some(
    (child) =>
      child?.type === 'decorator' && !ROUTE_CALL.test(child.text) && !/^@(?:static|class)method/.test(child.text),
  );
  const around = declaration.parent?.parent;
  const owner = declaration.parent?.field === 'body' && around?.type.includes('class') ? around : undefined;
  if (owner) return { name, place: 'method', owner, isDecorated };
  return { name, place: name && isAtTop(declaration) ? 'free' : 'other', owner, isDecorated };
}

/** What `let` or `var` holds is a default, to be replaced later. */
function isAtTop(declaration: Node): boolean {
  let statement: Node | undefined = declaration;
  if (declaration.type === 'variable_declarator') {
    statement = declaration.parent?.text.startsWith('const') ? declaration.parent : undefined;
  } else if (declaration.type === 'assignment_expression') {
    statement = /^(?:module\.)?exports\./.test(declaration.text) ? declaration.parent : undefined;
  }
  if (statement?.parent?.type === 'export_statement') statement = statement.parent;
  return statement?.parent?.type === 'file';
}
