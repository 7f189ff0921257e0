/** The pieces that design documents are made of. What is put into one cannot break out of its section. */
import * as z from 'zod/mini';
import { bulletLines, headingLine, literalLine, literalLines } from '../edit/literal';
import { described, text } from '../edit/schema';

export const TITLE = described(text(120, 1), 'A few plain words.');

/** `encodeURIComponent` leaves these as they are. */
const BRACKETS: Readonly<Record<string, string>> = { '(': '%28', ')': '%29' };

export function prose(description: string): z.ZodMiniString<string> {
  return described(text(20_000, 1), description);
}

export function points(description: string, least = 0): z.ZodMiniArray<z.ZodMiniString<string>> {
  const rule = `This must be a list of ${least} to 50 texts.`;
  return described(z.array(text(2000, 1), rule).check(z.minLength(least, rule), z.maxLength(50, rule)), description);
}

export function heading(level: number, title: string): string {
  return headingLine(`${'#'.repeat(level)} `, literalLine(title));
}

export function paragraphs(words: string): string {
  return literalLines(words).join('\n');
}

export function bullets(items: readonly string[], whenNone = ''): string {
  return bulletLines(items).join('\n') || whenNone;
}

export function field(label: string, value: string): string {
  return `**${label}:** ${literalLine(value)}`;
}

export function link(title: string, file: string): string {
  const target = file.replace(/[\s()<>#?%|]/g, (one) => BRACKETS[one] ?? encodeURIComponent(one));
  return `[${literalLine(title).replace(/[\\[\]]/g, '\\$&')}](${target})`;
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((one) => one.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

export function page(blocks: readonly (string | false | undefined)[]): string {
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
