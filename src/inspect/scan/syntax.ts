/** A tree-sitter tree, copied out of WebAssembly so that the rules read plain objects. */
import type { Node as ParserNode, Tree, TreeCursor } from '@vscode/tree-sitter-wasm';

/** No one writes code this deep, and the rules that look around a node would take for ever. */
const MAX_DEPTH = 1000;
const LEAVES = new Set([
  'identifier',
  'property_identifier',
  'shorthand_property_identifier',
  'string_fragment',
  'number',
]);
const TYPE_SYNTAX = new Set(['type_annotation', 'type_arguments', 'type_parameters', 'interface_body', 'object_type']);

/** A file's text, which knows the line of each offset. */
export class Text {
  private readonly starts = [0];

  constructor(
    readonly file: string,
    readonly content: string,
  ) {
    for (let at = content.indexOf('\n'); at >= 0; at = content.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** The text of a line, counting from 1. */
  line(number: number): string {
    return number < 1 ? '' : this.content.slice(this.starts[number - 1], this.starts[number]);
  }
}

/** A named node. Keywords and punctuation are not copied. */
export class Node {
  readonly children: Node[] = [];

  constructor(
    private readonly source: Text,
    readonly parent: Node | undefined,
    readonly type: string,
    /** What this node is to its parent, such as `body`. */
    readonly field: string | null,
    readonly start: number,
    readonly end: number,
  ) {}

  get text(): string {
    return this.source.content.slice(this.start, this.end);
  }

  get line(): number {
    return this.source.lineAt(this.start);
  }

  get endLine(): number {
    return this.source.lineAt(this.end - 1);
  }

  /** The children that are not comments. */
  get parts(): Node[] {
    return this.children.filter(({ type }) => type !== 'comment');
  }

  get(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  child(type: string): Node | undefined {
    return this.children.find((child) => child.type === type);
  }

  /** The nearest node around this one that passes the test. */
  closest(test: (node: Node) => boolean): Node | undefined {
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  descendants(): Node[] {
    const found = [...this.children];
    for (const node of found) for (const child of node.children) found.push(child);
    return found;
  }
}

export class Syntax {
  readonly root: Node;
  /** The line of the first thing that could not be parsed. */
  readonly errorLine: number | undefined;
  private readonly byType = new Map<string, Node[]>();

  constructor(
    readonly source: Text,
    tree: Tree,
    namedTypes: readonly (string | undefined)[],
  ) {
    this.errorLine = tree.rootNode.hasError ? firstError(tree.rootNode).startPosition.row + 1 : undefined;
    this.root = new Node(source, undefined, 'file', null, 0, source.content.length);
    const cursor = tree.walk();
    const parents = [this.root];
    for (let more = cursor.gotoFirstChild(); more;) {
      const type = namedTypes[cursor.nodeTypeId];
      const node = type && this.add(type, parents.at(-1) ?? this.root, cursor);
      if (node && parents.length < MAX_DEPTH && isWorthEntering(node) && cursor.gotoFirstChild()) parents.push(node);
      else while (!(more = cursor.gotoNextSibling()) && parents.pop() !== this.root) cursor.gotoParent();
    }
    cursor.delete();
  }

  /** The nodes of these types: type by type, each in the order of the text. */
  all(...types: string[]): Node[] {
    return types.flatMap((type) => this.byType.get(type) ?? []);
  }

  private add(type: string, parent: Node, cursor: TreeCursor): Node {
    const node = new Node(this.source, parent, type, cursor.currentFieldName, cursor.startIndex, cursor.endIndex);
    parent.children.push(node);
    if (!this.byType.get(type)?.push(node)) this.byType.set(type, [node]);
    return node;
  }
}

/** Each step through WebAssembly costs time. Names have nothing inside, and of types the rules read only comments. */
function isWorthEntering(node: Node): boolean {
  return TYPE_SYNTAX.has(node.type) ? /\/[/*]/.test(node.text) : !LEAVES.has(node.type);
}

function firstError(root: ParserNode): ParserNode {
  for (let node = root; ;) {
    const inner = node.children.find((child) => child?.hasError);
    if (!inner) return node;
    node = inner;
  }
}
