/** DISMISSED.md: the findings that the user never wants to hear of again, one to a line. */
import { isBlank } from './markdown';
import { dateOf, oneLine } from './words';

export interface Dismissal {
  readonly fingerprint: string;
  /** The rest of the line, which is only for people. */
  readonly text: string;
}

const EMPTY = '# Dismissed Findings\n\n_Director no longer reports these. Delete a line to hear of it again._\n\n';
const ENTRY = /^\s*[-*+] +`?([0-9a-f]{10})\b`?[ \t]*(?:--|[-–—:])? ?(.*)/;

export function parseDismissals(text: string): Dismissal[] {
  return text.split('\n').flatMap((line) => {
    const [, fingerprint, rest = ''] = ENTRY.exec(line) ?? [];
    return fingerprint ? { fingerprint, text: rest } : [];
  });
}

export function addDismissal(
  text: string,
  { fingerprint, file, message }: { fingerprint: string; file: string; message: string },
  reason: string,
  now: Date,
): string {
  if (parseDismissals(text).some((entry) => entry.fingerprint === fingerprint)) return text;
  const note = [dateOf(now), oneLine(reason)].filter(Boolean).join(': ');
  const before = isBlank(text) ? EMPTY : text.replace(/(?<!\n)$/, '\n');
  return `${before}- \`${fingerprint}\` -- ${oneLine(`${file}: ${message}`)} (${note})\n`;
}

export function removeDismissal(text: string, fingerprint: string): string {
  return text
    .split('\n')
    .filter((line) => ENTRY.exec(line)?.[1] !== fingerprint)
    .join('\n');
}
