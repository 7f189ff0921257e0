/** A line scanner for the little Markdown structure that plans need. A full parser is too slow for loading them. */

export interface Heading {
  readonly level: number;
  readonly title: string;
  /** Index of the heading's line, and of the first line after the heading. */
  readonly at: number;
  readonly bodyAt: number;
}

/** A heading with the lines under it, up to but not including `end`. */
export interface Section extends Heading {
  readonly end: number;
}

export interface Outline {
  readonly lines: readonly string[];
  readonly headings: readonly Heading[];
  /** Line indexes inside code fences and comments, where nothing is structure. */
  readonly literal: ReadonlySet<number>;
  readonly unclosedAt: number | undefined;
  readonly conflictAt: number | undefined;
}

const HEADING = /^ {0,3}(#{1,6})(?:[ \t\u00a0]+(.*))?$/s;
const FENCE = /^( {0,3}(?:(?:[-*+]|\d{1,9}[.)]) )?)(`{3,}(?=[^`]*$)|~{3,})/;
const UNDERLINE = /^ {0,3}(?:=+|-+)[ \t]*$/;
const NOT_A_PARAGRAPH = /^(?: {4}|\t| {0,3}(?:[>|<]|[-*+][ \t]|\d+[.)][ \t]|[-*_ ]*$))/;
const CONFLICT_MARKER = /^(?:<{7}|>{7})(?: |$)/;
const MAY_BE_STRUCTURE = /^ {0,3}(?:[#`~<>=]|-(?! [^`~])|(?:[*+]|\d+[.)]) [`~])/;

export function outline(lines: readonly string[], from = 0): Outline {
  const headings: Heading[] = [];
  const literal = new Set<number>();
  let unclosedAt: number | undefined;
  let conflictAt: number | undefined;
  let blockEnd = from;
  for (let at = from; at < lines.length; at++) {
    const line = lines[at] ?? '';
    if (line === '' || !MAY_BE_STRUCTURE.test(line)) continue;
    if (CONFLICT_MARKER.test(line)) conflictAt ??= at;
    const heading = hashHeading(line, at) ?? underlinedHeading(lines, at, blockEnd);
    if (heading) {
      headings.push(heading);
      blockEnd = at + 1;
      continue;
    }
    const close = closingLine(lines, at);
    if (close === undefined) continue;
    if (close === lines.length) unclosedAt = at;
    for (; at < close; at++) literal.add(at);
    literal.add(close);
    blockEnd = close + 1;
  }
  return { lines, headings, literal, unclosedAt, conflictAt };
}

function hashHeading(line: string, at: number): Heading | undefined {
  const match = HEADING.exec(line);
  if (!match?.[1]) return undefined;
  const title = (match[2] ?? '').trim();
  const bare = title.endsWith('#') ? title.replace(/(?:^|[ \t])#+$/, '').trim() : title;
  return { level: match[1].length, title: bare, at, bodyAt: at + 1 };
}

function underlinedHeading(lines: readonly string[], at: number, blockEnd: number): Heading | undefined {
  const line = lines[at] ?? '';
  if (at <= blockEnd || !UNDERLINE.test(line)) return undefined;
  const title = lines[at - 1] ?? '';
  const standsAlone = at - 1 === blockEnd || isBlank(lines[at - 2]);
  if (!standsAlone || isBlank(title) || NOT_A_PARAGRAPH.test(title)) return undefined;
  return { level: line.includes('=') ? 1 : 2, title: title.trim(), at: at - 1, bodyAt: at + 1 };
}

/** Where the fence or comment opened at `at` closes; `lines.length` if it never does. */
function closingLine(lines: readonly string[], at: number): number | undefined {
  const line = lines[at] ?? '';
  const [, lead = '', fence] = FENCE.exec(line) ?? [];
  if (!fence && !/^ {0,3}<!--/.test(line)) return undefined;
  const indent = lead.trim() ? lead.length + 3 : 3;
  const closer = fence ? new RegExp(`^ {0,${indent}}${fence.charAt(0)}{${fence.length},}[ \\t]*$`) : /-->/;
  let close = fence ? at + 1 : at;
  while (close < lines.length && !closer.test(lines[close] ?? '')) close++;
  return close;
}

export function isBlank(line: string | undefined): boolean {
  return !line?.trim();
}

/** A heading or label as people vary it: case, emphasis, spacing and a closing colon do not count. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[*_:`'’]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Plans repeat the same few headings thousands of times. */
const plainHeadings = new Map<string, string>();

function plainHeading(title: string): string {
  let plain = plainHeadings.get(title);
  if (plain === undefined) {
    if (plainHeadings.size > 1000) plainHeadings.clear();
    plainHeadings.set(title, (plain = plainName(title)));
  }
  return plain;
}

export function findSection({ headings, lines }: Outline, name: string): Section | undefined {
  const wanted = plainHeading(name);
  const index = headings.findIndex(({ title }) => title.length <= name.length + 8 && plainHeading(title) === wanted);
  const heading = headings[index];
  if (!heading) return undefined;
  const { level, title, at, bodyAt } = heading;
  const next = headings.find((other, position) => position > index && other.level <= level);
  return { level, title, at, bodyAt, end: next?.at ?? lines.length };
}

export function sectionText(doc: Outline, section: Section | undefined): string {
  return section ? doc.lines.slice(section.bodyAt, section.end).join('\n').trim() : '';
}

/** True while a vision or gameplan holds only headings, italic hints and the plugin's placeholder. */
export function isUnwritten(text: string): boolean {
  const doc = outline(text.split('\n'));
  const filler = /^(?:$|#|_.*_$|\*[^*].*\*$|> This file will be populated|<!--.*-->$)/;
  return doc.lines.every((line) => filler.test(line.trim()));
}
