/** A part of someone else's Markdown file that Director keeps, between two comments. */
import { DirectorError } from './error';
import { outline } from './markdown';

const LINE_END = /\r\n?|\n/;

function markers(name: string): [begin: string, end: string] {
  return [`<!-- director:${name} begin -->`, `<!-- director:${name} end -->`];
}

/** Markers that are only quoted in a code block do not count. */
function linesOf(marker: string, lines: readonly string[]): number[] {
  const { literal } = outline(lines.map((line) => (line.trim() === marker ? '' : line)));
  return lines.flatMap((line, at) => (line.trim() === marker && !literal.has(at) ? at : []));
}

export function hasMarkedSection(text: string, name: string): boolean {
  return linesOf(markers(name)[0], text.split(LINE_END)).length > 0;
}

/** The text with `body` between the markers, which are added at its end if need be. Nothing else changes. */
export function withMarkedSection(file: string, text: string, name: string, body: string): string {
  const [begin, end] = markers(name);
  const lines = text.split(LINE_END);
  const ended = (added: string): string => added.replaceAll('\n', LINE_END.exec(text)?.[0] ?? '\n');
  const [[from, ...otherBegins], [to, ...otherEnds]] = [linesOf(begin, lines), linesOf(end, lines)];
  if (from === undefined && to === undefined) {
    const { unclosedAt } = outline(lines);
    if (unclosedAt !== undefined)
      throw new DirectorError(`${file}:${unclosedAt + 1}: This block is never closed. Close it, then try again.`);
    const gap = lines.at(-1) ? '\n\n' : lines.at(-2) ? '\n' : '';
    return text + ended(`${gap}${begin}\n\n${body}\n\n${end}\n`);
  }
  if (from === undefined || to === undefined || to < from || otherBegins.length + otherEnds.length > 0) {
    throw new DirectorError(
      `${file}:${(from ?? to ?? 0) + 1}: Director's section needs one line "${begin}" and, below it, one line "${end}". Correct that, then try again.`,
    );
  }
  const whole = text.split(/(?<=\n|\r(?!\n))/);
  return [...whole.slice(0, from + 1), ended(`\n${body}\n\n`), ...whole.slice(to)].join('');
}
