import { isBlank } from './markdown';
import { timestamp } from './words';

export interface Idea {
  readonly text: string;
  /** `YYYY-MM-DD HH:MM`, local time. */
  readonly savedAt: string;
  readonly line: number;
}

export const EMPTY_IDEAS = '# Ideas\n\n_Captured ideas wait here until they join the gameplan._\n';

const ENTRY = /^[-*+] +\*\*\[?(\d{4}-\d\d-\d\d(?:[ T]\d\d?:\d\d(?::\d\d)?)?)\]?\*\*[ \t]*(?:--|[-–—:])? ?/;

/** A line of an idea that would read as the start of another is stored indented. */
const INDENT = '  ';

function looksLikeEntry(line: string): boolean {
  return ENTRY.test(line.replace(/^ +/, ''));
}

/** The ideas in IDEAS.md, newest first. */
export function parseIdeas(text: string): Idea[] {
  const entries: { savedAt: string; line: number; lines: string[] }[] = [];
  text.split('\n').forEach((line, at) => {
    const match = ENTRY.exec(line);
    if (match) entries.push({ savedAt: match[1] ?? '', line: at + 1, lines: [line.slice(match[0].length)] });
    else entries.at(-1)?.lines.push(line.startsWith(INDENT) && looksLikeEntry(line) ? line.slice(INDENT.length) : line);
  });
  return entries
    .map(({ savedAt, line, lines }) => ({ savedAt, line, text: withoutBlankEnd(lines).join('\n') }))
    .sort((a, b) => Number(a.savedAt < b.savedAt) - Number(a.savedAt > b.savedAt));
}

/** IDEAS.md with a new entry on top. */
export function addIdea(text: string, idea: string, now: Date): string {
  const [first = '', ...rest] = withoutBlankEnd(idea.split(/\r\n?|\n/));
  const entry = [`- **[${timestamp(now)}]** -- ${first}`, ...rest.map((l) => (looksLikeEntry(l) ? INDENT + l : l))];
  const lines = (isBlank(text) ? EMPTY_IDEAS : text).split('\n');
  const at = lines.findIndex((line) => ENTRY.test(line));
  const [before, after] = at < 0 ? [[...withoutBlankEnd(lines), ''], []] : [lines.slice(0, at), lines.slice(at)];
  return [...before, ...entry, '', ...after].join('\n');
}

function withoutBlankEnd(lines: readonly string[]): readonly string[] {
  return lines.slice(0, lines.findLastIndex((line) => !isBlank(line)) + 1);
}
