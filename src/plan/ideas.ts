import { isBlank } from './markdown';
import { oneLine, timestamp } from './words';

export interface Idea {
  readonly text: string;
  /** `YYYY-MM-DD HH:MM`, local time. */
  readonly savedAt: string;
  readonly line: number;
}

export const EMPTY_IDEAS = '# Ideas\n\n_Captured ideas wait here until they join the gameplan._\n';

/** Text that was pasted from a web page or a word processor has no-break spaces. */
const ENTRY =
  /^[-*+]\p{Zs}+\*\*\[?(\d{4}-\d\d-\d\d(?:[\p{Zs}T]\d\d?:\d\d(?::\d\d)?)?)\]?\*\*[\p{Zs}\t]*(?:--|[-–—:])?\p{Zs}?/u;

/** A line of an idea that would read as the start of another is stored indented. */
const INDENT = '  ';

function looksLikeEntry(line: string): boolean {
  return ENTRY.test(line.replace(/^ +/, ''));
}

function stampIn(line: string): string {
  return oneLine(ENTRY.exec(line)?.[1] ?? '');
}

/** The ideas in IDEAS.md, newest first. */
export function parseIdeas(text: string): Idea[] {
  const entries: { savedAt: string; line: number; lines: string[] }[] = [];
  text.split('\n').forEach((line, at) => {
    const match = ENTRY.exec(line);
    if (match) entries.push({ savedAt: stampIn(line), line: at + 1, lines: [line.slice(match[0].length)] });
    else entries.at(-1)?.lines.push(line.startsWith(INDENT) && looksLikeEntry(line) ? line.slice(INDENT.length) : line);
  });
  return entries
    .map(({ savedAt, line, lines }) => ({ savedAt, line, text: withoutBlankEnd(lines).join('\n') }))
    .sort((a, b) => Number(a.savedAt < b.savedAt) - Number(a.savedAt > b.savedAt));
}

/** Names an idea wherever it is in the list, for as long as it is not reworded. */
export function ideaKey({ savedAt, text }: Idea): string {
  return `${savedAt} ${text}`;
}

/** True if the text has every one of the words, whatever their case and accents. */
export function mentions(text: string, words: string): boolean {
  const plain = (one: string): string => one.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const searched = plain(text);
  return plain(words)
    .split(/\s+/)
    .every((word) => searched.includes(word));
}

/** IDEAS.md with a new entry on top. */
export function addIdea(text: string, idea: string, savedAt: Date | string): string {
  return withEntry(text, entryLines(idea, typeof savedAt === 'string' ? savedAt : timestamp(savedAt)), () => true);
}

/** IDEAS.md with an idea back among those of its time. */
export function restoreIdea(text: string, idea: Idea): string {
  return withEntry(text, entryLines(idea.text, idea.savedAt), (savedAt) => savedAt <= idea.savedAt);
}

/** IDEAS.md with one of its ideas reworded or, without a `replacement`, taken out. */
export function replaceIdea(text: string, idea: Idea, replacement: string | undefined): string {
  const lines = text.split('\n');
  const [at, length] = [idea.line - 1, idea.text.split('\n').length];
  if (replacement !== undefined)
    return lines.toSpliced(at, length, ...entryLines(replacement, idea.savedAt)).join('\n');
  const next = lines.findIndex((line, other) => other > at && ENTRY.test(line));
  return (next < 0 ? [...withoutBlankEnd(lines.slice(0, at)), ''] : lines.toSpliced(at, next - at)).join('\n');
}

function entryLines(idea: string, savedAt: string): string[] {
  const [first = '', ...rest] = withoutBlankEnd(idea.split(/\r\n?|\n/));
  return [`- **[${savedAt}]** -- ${first}`, ...rest.map((line) => (looksLikeEntry(line) ? INDENT + line : line))];
}

function withEntry(text: string, entry: readonly string[], goesAhead: (savedAt: string) => boolean): string {
  const lines = (isBlank(text) ? EMPTY_IDEAS : text).split('\n');
  const at = lines.findIndex((line) => ENTRY.test(line) && goesAhead(stampIn(line)));
  const [before, after] = at < 0 ? [[...withoutBlankEnd(lines), ''], []] : [lines.slice(0, at), lines.slice(at)];
  return [...before, ...entry, '', ...after].join('\n');
}

function withoutBlankEnd(lines: readonly string[]): readonly string[] {
  return lines.slice(0, lines.findLastIndex((line) => !isBlank(line)) + 1);
}
