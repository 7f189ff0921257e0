/** Writes one key of a file's front matter, and leaves its other lines as they are. */
import type { Page } from '../books/page';
import { readFrontMatter } from '../front-matter';
import { isBlank } from '../markdown';

type Setting = string | number | boolean | readonly string[] | ReadonlyMap<string, readonly string[]>;

/** `undefined` takes the key out, and the block with it if that was its last. */
export function setSetting(page: Page, key: string, value: Setting | undefined): void {
  const lines = page.text.split('\n');
  const written = value === undefined ? [] : yamlLines(key, value);
  const { bodyAt } = readFrontMatter(lines);
  if (bodyAt === 0) {
    if (written.length > 0) page.insert(0, ['---', ...written, '---', '']);
    return;
  }
  const close = bodyAt - 1;
  const opening = new RegExp(`^["']?${key}["']?[ \\t]*:`);
  const found = lines.slice(0, close).findIndex((line) => opening.test(line));
  const start = found < 0 ? close : found;
  let end = found < 0 ? close : found + 1;
  for (let at = end; at < close && /^(?:[\s#\]-]|$)/.test(lines[at] ?? ''); at++) {
    if (!/^\s*(?:#|$)/.test(lines[at] ?? '')) end = at + 1;
  }
  const isEmptied = written.length === 0 && found === 1 && end === close;
  if (isEmptied) page.insert(0, [], isBlank(lines[bodyAt]) ? bodyAt + 1 : bodyAt);
  else page.insert(start, written, end - start);
}

function yamlLines(key: string, value: Setting): string[] {
  if (typeof value === 'number' || typeof value === 'boolean') return [`${key}: ${value}`];
  if (typeof value === 'string') return [`${key}: ${scalar(value)}`];
  if ('size' in value) {
    return [
      `${key}:`,
      ...[...value].map(([name, entries]) => `  ${scalar(name)}: [${entries.map(scalar).join(', ')}]`),
    ];
  }
  return value.length === 0 ? [`${key}: []`] : [`${key}:`, ...value.map((entry) => `  - ${scalar(entry)}`)];
}

function scalar(text: string): string {
  if (/^\p{L}[\p{L}\p{M}\p{N}_./-]*$/u.test(text) && !/^(?:true|false|null|yes|no|on|off)$/i.test(text)) return text;
  // JSON is YAML, but for a few characters that YAML wants spelled out.
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
