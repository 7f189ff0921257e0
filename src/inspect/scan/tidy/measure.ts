/** What can be measured in one file's syntax tree. */
import { oneLine, shorten } from '../../../plan/words';
import type { Confidence, Level } from '../finding';
import { functionsIn, isDocstring, isFunction, type Callable } from '../functions';
import { blank, scriptsOf } from '../markup';
import type { Observation } from '../observation';
import { isMarkup } from '../roles';
import type { Node, Syntax } from '../syntax';

export interface Untidy extends Observation {
  readonly level: Level;
  readonly measure: number;
  readonly confidence?: Confidence;
}

export interface Measured {
  readonly file: string;
  readonly untidy: readonly Untidy[];
  /** Each line without its comments, imports and spaces. */
  readonly code: readonly string[];
}

/** A measure over the first is medium, over the second high, and over the third critical. */
const LIMITS = {
  'long-function': [30, 50, 100],
  'many-branches': [5, 10, 15],
  'deep-nesting': [3, 4],
  'many-parameters': [4, 6],
  'complex-condition': [3, 5],
  'repeated-block': [10, 25, 50],
} as const;
const LEVELS = ['medium', 'high', 'critical'] as const;

const BRANCH =
  /^(?:(?:if|for|for_in|while|do)_statement|(?:elif|catch|except|case)_clause|switch_case|(?:ternary|conditional)_expression)$/;
const NESTS = /^(?:if|for|for_in|while|do|switch|match|try)_statement$/;
const LEAVES = ['return_statement', 'throw_statement', 'raise_statement', 'break_statement', 'continue_statement'];
/** Declarations take effect wherever they stand, and a `break` or `yield` after the end is a habit or a marker. */
const COUNTS_ANYWHERE =
  /function_declaration$|^(?:variable|type_alias|interface)_declaration$|^(?:empty|break)_statement$/;

export function levelOf(kind: keyof typeof LIMITS, measured: number): Level | undefined {
  return LEVELS[LIMITS[kind].findLastIndex((limit) => measured > limit)];
}

export function measure(syntax: Syntax): Measured {
  const { file } = syntax.source;
  const code = codeLines(syntax);
  const over = (kind: keyof typeof LIMITS, amount: number, node: Node, subject: string, message: string): Untidy[] => {
    const level = levelOf(kind, amount);
    return level ? [{ kind, file, line: node.line, subject, message, level, measure: amount }] : [];
  };
  const functions = functionsIn(syntax).flatMap((callable) => {
    const { node, name = '' } = callable;
    const called = name ? `"${name}"` : 'This function';
    const length = code.slice(node.line - 1, node.endLine).filter(Boolean).length;
    const { branches, depth } = flowOf(node);
    const parameters = parametersOf(callable);
    return [
      ...over('long-function', length, node, name, `${called} has ${length} lines of code.`),
      ...over('many-branches', branches, node, name, `${called} has ${branches} branches.`),
      ...over('deep-nesting', depth, node, name, `${called} is nested ${depth} levels deep.`),
      ...over('many-parameters', parameters, node, name, `${called} takes ${parameters} parameters.`),
    ];
  });
  const conditions = conditionsIn(syntax).flatMap(([node, operators]) =>
    over(
      'complex-condition',
      operators,
      node,
      opening(node),
      `This condition has ${operators} "and" or "or" operators.`,
    ),
  );
  return { file, code, untidy: [...functions, ...conditions, ...unreachable(syntax)] };
}

function opening({ text }: Node): string {
  return shorten(oneLine(text.slice(0, 400)), 80);
}

function codeLines(syntax: Syntax): string[] {
  const { source } = syntax;
  const text = isMarkup(source.file) ? scriptsOf(source) : source.content;
  const asides = [
    ...syntax.all('comment', 'import_statement', 'import_from_statement'),
    ...syntax.all('expression_statement').filter(isDocstring),
  ].sort((a, b) => a.start - b.start);
  let code = '';
  for (const { start, end } of asides) {
    if (start >= code.length) code += text.slice(code.length, start) + blank(text.slice(start, end));
  }
  return (code + text.slice(code.length)).split('\n').map((line) => line.replace(/\s+/g, ''));
}

/** A function inside another is measured by itself. */
function flowOf(callable: Node): { branches: number; depth: number } {
  const flow = { branches: 0, depth: 0 };
  const pending = callable.children.map((node): [Node, number] => [node, 0]);
  for (const [node, around] of pending) {
    if (isFunction(node)) continue;
    const isElseIf = node.type === 'if_statement' && node.parent?.type === 'else_clause';
    const depth = around + Number(NESTS.test(node.type) && !isElseIf);
    flow.branches += Number(BRANCH.test(node.type));
    flow.depth = Math.max(flow.depth, depth);
    for (const child of node.children) pending.push([child, depth]);
  }
  return flow;
}

function parametersOf({ parameters }: Callable): number {
  return parameters.filter(({ type, text }) => !type.endsWith('_separator') && !/^(?:self|cls|this)\b/.test(text))
    .length;
}

/** Each outermost chain of "and" and "or", with how many of them it has. */
function conditionsIn(syntax: Syntax): [Node, number][] {
  const isLogical = (node: Node): boolean =>
    node.type === 'boolean_operator' ||
    /&&|\|\|/.test(syntax.source.content.slice(node.get('left')?.end, node.get('right')?.start));
  const chainOf = new Map<Node, Node>();
  const operators = new Map<Node, number>();
  for (const node of syntax.all('binary_expression', 'boolean_operator').filter(isLogical)) {
    const outer = node.closest(
      ({ type }) => !/^(?:parenthesized_expression|unary_expression|not_operator)$/.test(type),
    );
    const chain = (outer && chainOf.get(outer)) ?? node;
    chainOf.set(node, chain);
    operators.set(chain, (operators.get(chain) ?? 0) + 1);
  }
  return [...operators];
}

function unreachable(syntax: Syntax): Untidy[] {
  const blocks = new Set(
    syntax.all(...LEAVES).flatMap(({ parent }) => (parent && /block$|^switch_/.test(parent.type) ? parent : [])),
  );
  return [...blocks].flatMap(({ parts }) => {
    const after = parts.slice(parts.findIndex(({ type }) => LEAVES.includes(type)) + 1);
    const dead = after.filter(({ type, text }) => !COUNTS_ANYWHERE.test(type) && text !== 'yield');
    const [first] = dead;
    if (!first) return [];
    return {
      kind: 'dead-code',
      file: syntax.source.file,
      line: first.line,
      subject: opening(first),
      message: 'This code can never be reached.',
      level: 'medium',
      measure: (dead.at(-1) ?? first).endLine - first.line + 1,
      confidence: 'high',
    };
  });
}
