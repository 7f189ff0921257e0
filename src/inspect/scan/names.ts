/** Which words and file names a project's text mentions, for the uses that no import shows. */
import { stemOf } from './paths';

const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;
/** `worker.js` anywhere, the end of a path or of a dotted name in quotes, or a module in a command or entry point. */
const FILE_NAME =
  /(?<![\w$-])([\w$-]+)(?:\.[\w-]+)?\.(?:[cm]?[jt]sx?|py|vue|svelte|astro)\b|\/([\w$-]+)['"`]|-m +(?:\w*\.)*(\w+)(?![\w.])|(?<![\w.])(?:\w+\.)*(\w+):[a-z_]+\b(?![:(])/g;
const DOTTED_NAME = /['"](\w+(?:\.\w+)+)['":]/g;
const IMPORT_LINE = /\b(?:from|import|require\()\s?['"][^'"\n]*['"]|^[ \t]*(?:\/\/|\/?\*|#).*/gm;

export class Names {
  private readonly words = new Map<string, number>();
  /** For each stem, up to two of the files that mention it: enough to find one that is not the file itself. */
  private readonly stems = new Map<string, string[]>();

  add(file: string, content: string): void {
    countWords(content, this.words);
    // Imports in code are followed exactly. MDX, styles and the like are not parsed, so theirs count here.
    const text = /\.(?:[cm]?[jt]sx?|py)$/.test(file) ? content.replace(IMPORT_LINE, '') : content;
    for (const match of text.matchAll(FILE_NAME))
      this.mention(match[1] ?? match[2] ?? match[3] ?? match[4] ?? '', file);
    for (const [, dotted = ''] of text.matchAll(DOTTED_NAME)) {
      for (const part of dotted.split('.')) this.mention(part, file);
    }
  }

  /** True if a word is there more often than its declaration explains. */
  isRepeated(word: string): boolean {
    return (this.words.get(word) ?? 0) > 1;
  }

  has(word: string): boolean {
    return this.words.has(word);
  }

  /** True if another file seems to name this one. */
  mentions(file: string): boolean {
    return this.stems.get(stemOf(file))?.some((other) => other !== file) ?? false;
  }

  mention(stem: string, by: string): void {
    const files = this.stems.get(stem) ?? [];
    if (files.length < 2 && files[0] !== by) this.stems.set(stem, [...files, by]);
  }
}

/** How often each word is in a text, on top of any `counts` so far. */
export function countWords(text: string, counts = new Map<string, number>()): Map<string, number> {
  for (const word of text.match(WORD) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}
