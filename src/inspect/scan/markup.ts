/** Splits Vue, Svelte, Astro and HTML files into script and markup. Both keep every offset and line of the file. */
import type { Text } from './syntax';

const FRONT_MATTER = /^(\s*---[ \t]*\n)([^]*?)^---/my;
const COMMENT_OR_BLOCK =
  /<!--[^]*?(?:-->|$)|<(script|style)\b((?:"[^"]*"|'[^']*'|`[^`]*`|[^>"'`]){0,500}?)(?:\/>|>([^]*?)(?:<\/\1|$))/g;
const NOT_CODE = /\b(?:type=["']?(?!module|ts\b|text\/(?:java|type)script)\w|lang=["']?(?![jt]sx?\b|typescript)\w)/;

export function blank(text: string): string {
  return text.replace(/[^\n]+/g, ({ length }) => ' '.repeat(length));
}

function frontMatter({ file, content }: Text): [start: number, end: number] {
  FRONT_MATTER.lastIndex = 0;
  const [, opening = '', code = ''] = (/\.astro$/i.test(file) && FRONT_MATTER.exec(content)) || [];
  return [opening.length, opening.length + code.length];
}

/** The file with everything but its scripts blanked. */
export function scriptsOf(source: Text): string {
  const { content } = source;
  const [start, end] = frontMatter(source);
  let code = blank(content.slice(0, start)) + content.slice(start, end);
  for (const match of content.slice(end).matchAll(COMMENT_OR_BLOCK)) {
    const [, tag, attributes = '', body] = match;
    if (tag !== 'script' || !body || NOT_CODE.test(attributes)) continue;
    const bodyStart = end + match.index + `<script${attributes}>`.length;
    code += `${blank(content.slice(code.length, bodyStart - 1))};${body}`;
  }
  return code;
}

/** The file with its scripts and styles blanked, and its comments too unless they are asked for. */
export function markupOf(source: Text, { comments } = { comments: false }): string {
  const [, end] = frontMatter(source);
  const rest = source.content
    .slice(end)
    .replace(COMMENT_OR_BLOCK, (whole, tag?: string) => (comments && !tag ? whole : blank(whole)));
  return blank(source.content.slice(0, end)) + rest;
}
