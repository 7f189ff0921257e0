/** Blocks of code that are the same, apart from spaces and comments. */
import { shorten } from '../../../plan/words';
import { levelOf, type Measured, type Untidy } from './measure';

/** The shortest block that counts. */
const WINDOW = 11;

interface Line {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** The same for lines with the same text. */
  readonly id: number;
}

/** Each copy is reported against the first. Both ends are given, for a scope that holds only one of them. */
export function repeatedBlocks(files: readonly Measured[]): { copy: Untidy; original: Untidy }[] {
  const lines = linesOf(files);
  const firstSeen = new Map<string, number>();
  const found: { copy: Untidy; original: Untidy }[] = [];
  for (let at = 0, reportedUntil = 0; at + WINDOW <= lines.length; at++) {
    const window = lines.slice(at, at + WINDOW);
    const key = window.map(({ id }) => id).join();
    const earlier = firstSeen.get(key);
    if (earlier === undefined) firstSeen.set(key, at);
    if (earlier === undefined || at < reportedUntil || !hasSubstance(window)) continue;
    let length = 0;
    while (earlier + length < at && lines[earlier + length]?.id === lines[at + length]?.id) length++;
    const [copy, original, level] = [lines[at], lines[earlier], levelOf('repeated-block', length)];
    if (!copy || !original || !level) continue;
    const report = ({ file, line, text }: Line, other: Line): Untidy => {
      const message = `These ${length} lines are also at ${other.file}:${other.line}.`;
      return { kind: 'repeated-block', file, line, subject: shorten(text, 80), message, level, measure: length };
    };
    found.push({ copy: report(copy, original), original: report(original, copy) });
    reportedUntil = at + length;
  }
  return found;
}

/** The lines of all files in a row. Each file ends in a line like no other, so that no block runs past it. */
function linesOf(files: readonly Measured[]): Line[] {
  const ids = new Map<string, number>();
  return files.flatMap(({ file, code }) =>
    [...code, `\n${file}`].flatMap((text, at) => {
      if (!ids.has(text)) ids.set(text, ids.size);
      return text ? { file, line: at + 1, text, id: ids.get(text) ?? 0 } : [];
    }),
  );
}

/** Closing brackets and lists of single values repeat without anyone having copied them. */
function hasSubstance(window: readonly Line[]): boolean {
  return (
    new Set(window.map(({ text }) => text).filter((text) => /\w.*[(=:.]|[(=:.].*\w/.test(text.slice(0, 200)))).size >
    WINDOW / 2
  );
}
