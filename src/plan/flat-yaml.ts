/**
 * Reads the flat YAML that nearly all front matter is, several times faster than a YAML library loads and runs.
 * Gives up, with `undefined`, on anything whose meaning is not plain.
 */
export function parseFlatYaml(lines: readonly string[]): Record<string, unknown> | undefined {
  const data = new Map<string, unknown>();
  let list: { key: string; indent?: string; entries: unknown[] } | undefined;
  for (const line of lines) {
    if (line === '') continue;
    const [, key, rest] = /^([a-z]+):(?: (.+))?$/.exec(line) ?? [];
    if (key) {
      const value = rest === undefined ? null : inlineValue(rest);
      if (value === undefined || data.has(key) || RESERVED.test(key)) return undefined;
      data.set(key, value);
      list = value === null ? { key, entries: [] } : undefined;
      continue;
    }
    const [, indent, text] = /^( *)- (.+)$/.exec(line) ?? [];
    const entry = scalar(text ?? '');
    if (!list || entry === undefined || (list.indent ??= indent) !== indent) return undefined;
    list.entries.push(entry);
    data.set(list.key, list.entries);
  }
  return Object.fromEntries(data);
}

const RESERVED = /^(?:true|false|null)$/i;

function inlineValue(text: string): unknown {
  if (text === '[]') return [];
  if (!text.startsWith('[') || !text.endsWith(']')) return scalar(text);
  const entries = text.slice(1, -1).split(/, ?/).map(scalar);
  return entries.includes(undefined) ? undefined : entries;
}

function scalar(text: string): string | number | undefined {
  if (/^\d$/.test(text)) return Number(text);
  if (/^(?:"[ !#-[\]-~]*"|'[ -&(-~]*')$/.test(text)) return text.slice(1, -1);
  return /^[a-z][\w ./*-]*$/i.test(text) && !text.endsWith(' ') && !RESERVED.test(text) ? text : undefined;
}
