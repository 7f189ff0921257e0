import { isBlank, outline } from '../markdown';
import { oneLine } from '../words';

const HEADING_OR_CONFLICT = /^ {0,3}#{1,6}(?:[ \t]|$)|^(?:<{7}|>{7})(?: |$)/;
const UNDERLINE = /^ {0,3}(?:=+|-+)[ \t]*$/;
/** Each block that is never closed costs a pass over the text. Past this many, none is taken as a block. */
const MAX_PASSES = 20;

/** Text for the inside of a section. Whatever would end the section, or hide the next one, gets a backslash. */
export function literalLines(text: string): string[] {
  const lines = printable(text.replace(/\r\n?/g, '\n')).trim().split('\n');
  let doc = outline(lines);
  for (let pass = 0; doc.unclosedAt !== undefined; pass++) {
    for (const at of pass < MAX_PASSES ? [doc.unclosedAt] : lines.keys()) {
      lines[at] = (lines[at] ?? '').replace(/```|~~~|<!--/, '\\$&');
    }
    doc = outline(lines);
  }
  return lines.map((line, at) => {
    const isStructure = HEADING_OR_CONFLICT.test(line) || (UNDERLINE.test(line) && !isBlank(lines[at - 1]));
    return isStructure && !doc.literal.has(at) ? line.replace(/\S/, '\\$&') : line;
  });
}

export function literalLine(text: string): string {
  return oneLine(printable(text));
}

export function bulletLines(entries: readonly string[]): string[] {
  return literalLines(entries.map((entry) => `- ${literalLine(entry)}`).join('\n'));
}

/** A `#` at the end of a heading would be read as decoration, unless another follows it. */
export function headingLine(start: string, title: string): string {
  return `${start}${title}${/(?:^| )#+$/.test(title) ? ' #' : ''}`;
}

function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\r\t]|\p{Cs}/gu, '');
}
