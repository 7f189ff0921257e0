/** Strings and calls, read the same way in every language. */
import type { Node, Syntax } from './syntax';

/** Stands for a part of a string that is worked out as the program runs. */
export const UNKNOWN = '\0';

/** The text of a string in either language, or of strings joined with `+`. `undefined` for anything else. */
export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === 'binary_expression' || node?.type === 'binary_operator') {
    let first: Node | undefined = node;
    while (first?.type === node.type) first = first.get('left');
    const start = stringValue(first);
    return start === undefined ? undefined : start + UNKNOWN;
  }
  if (node?.type === 'jsx_expression') return stringValue(node.children[0]);
  if (node?.type !== 'string' && node?.type !== 'template_string') return undefined;
  return node.children
    .filter(({ type }) => type !== 'string_start' && type !== 'string_end')
    .map(({ type, text }) => (type === 'template_substitution' || type === 'interpolation' ? UNKNOWN : text))
    .join('');
}

/** A call in either language: what is called, as written, and with what. */
export interface Call {
  readonly node: Node;
  readonly callee: string;
  readonly args: readonly Node[];
}

export function callsIn(syntax: Syntax): Call[] {
  return syntax.all('call_expression', 'new_expression', 'call').map((node) => ({
    node,
    // The end of a long chain says enough.
    callee: (node.get('function') ?? node.get('constructor'))?.text.slice(-80) ?? '',
    args: node.get('arguments')?.parts ?? [],
  }));
}
