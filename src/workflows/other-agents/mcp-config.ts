/** Director's entry in a project's `.mcp.json`. */
import { findNodeAtLocation, getNodeValue, parseTree, type Node, type ParseError } from 'jsonc-parser';
import { SERVER_NAME } from '../../agent/hooks';
import { DirectorError } from '../../plan/error';

export const MCP_FILE = '.mcp.json';
const SERVERS = 'mcpServers';

export interface ServerEntry {
  readonly command: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

/** The library's own edits would reformat the lines around ours. Settings that the user added to the entry stay. */
export function withServer(text: string, entry: ServerEntry): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const start = text.trim() ? text : `${text}{}${lineEnd}`;
  const settings: [string[], unknown][] = [
    [['command'], entry.command],
    [['args'], entry.args],
    ...Object.entries(entry.env ?? {}).map(([name, value]): [string[], unknown] => [['env', name], value]),
  ];
  return settings.reduce((json, [path, value]) => set(json, [SERVERS, SERVER_NAME, ...path], value, lineEnd), start);
}

function set(text: string, path: readonly string[], value: unknown, lineEnd: string): string {
  const refuse = (offset: number, fault: string): never => {
    const line = text.slice(0, offset).split(/\r\n?|\n/).length;
    throw new DirectorError(`${MCP_FILE}:${line}: ${fault} Correct it, then try again.`);
  };
  const errors: ParseError[] = [];
  let top: Node | undefined;
  try {
    top = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    return refuse(0, 'This is nested too deeply to read.');
  }
  if (!top || errors[0]) return refuse(errors[0]?.offset ?? 0, 'This is not valid JSON.');

  let node: Node = top;
  for (const [depth, key] of path.entries()) {
    if (node.type !== 'object') refuse(node.offset, `This should be an object, in which "${key}" can go.`);
    const inner = findNodeAtLocation(node, [key]);
    if (!inner) return insert(text, node, path.slice(depth), value, { depth, lineEnd });
    node = inner;
  }
  if (ascii(getNodeValue(node)) === ascii(value)) return text;
  return text.slice(0, node.offset) + ascii(value) + text.slice(node.offset + node.length);
}

/** After the last property, so that a comment beside it is the only thing that moves. */
function insert(
  text: string,
  parent: Node,
  path: readonly string[],
  value: unknown,
  { depth, lineEnd }: { depth: number; lineEnd: string },
): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const line = (level: number): string => lineEnd + indent.repeat(level);
  const property = path.reduceRight(
    (inner, key, at) =>
      `${line(depth + at + 1)}${ascii(key)}: ${at === path.length - 1 ? inner : `{${inner}${line(depth + at + 1)}}`}`,
    ascii(value),
  );
  const last = parent.children?.at(-1);
  const at = last ? last.offset + last.length : parent.offset + 1;
  const closing = text[at] === '}' ? line(depth) : '';
  return `${text.slice(0, at)}${last ? ',' : ''}${property}${closing}${text.slice(at)}`;
}

function ascii(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
