import { readFrontMatter } from '../front-matter';
import { findSection, isBlank, outline, plainName, sectionText, type Outline } from '../markdown';

const FIELD = /^(\s*(?:[-*+] )?(?:\*\*|__)?([a-z][a-z ]{0,30})(?::(?:\*\*|__)?|(?:\*\*|__):))[ \t]*(.*)$/is;
const PLACEHOLDER = /^_?(?:no\b[^.]{0,40}\byet\b.*|none\.?_?|none yet\.?_?)$/i;

/** A book being edited line by line. Lines that are not edited stay exactly as they were. */
export class Page {
  private readonly lines: string[];
  private scanned: Outline | undefined;

  constructor(text: string) {
    this.lines = text.split('\n');
  }

  get text(): string {
    return this.lines.join('\n');
  }

  /** Nobody can tell which side of a merge conflict to edit, or what an unclosed block holds. */
  get isEditable(): boolean {
    return this.doc.conflictAt === undefined && this.doc.unclosedAt === undefined;
  }

  private get doc(): Outline {
    return (this.scanned ??= outline(this.lines, this.bodyAt));
  }

  /** The index of the first line after the front matter. */
  get bodyAt(): number {
    return readFrontMatter(this.lines).bodyAt;
  }

  has(section: string): boolean {
    return findSection(this.doc, section) !== undefined;
  }

  line(at: number): string {
    return this.lines[at] ?? '';
  }

  /** Indexes of the lines with text in a section, or before the first section, leaving out code. */
  linesIn(name: string | undefined): number[] {
    const top = { bodyAt: 0, end: this.doc.headings.find(({ level }) => level > 1)?.at ?? this.lines.length };
    const { bodyAt, end } = name ? (findSection(this.doc, name) ?? { bodyAt: 0, end: 0 }) : top;
    return Array.from({ length: end - bodyAt }, (_, offset) => bodyAt + offset).filter(
      (at) => !isBlank(this.lines[at]) && !this.doc.literal.has(at),
    );
  }

  /** Replaces a line's text. The edit must not turn it into a heading or a fence. */
  setLine(at: number, line: string): void {
    this.lines[at] = line;
  }

  insert(at: number, lines: readonly string[], replacing = 0): void {
    this.lines.splice(at, replacing, ...lines);
    this.scanned = undefined;
  }

  remove(lines: readonly number[]): void {
    for (const at of lines.toSorted((a, b) => b - a)) this.insert(at, [], 1);
  }

  /** Adds lines to a section, in place of a "Nothing yet" line. A missing section is added at the end. */
  add(name: string, lines: readonly string[], where: 'first' | 'last' = 'last'): void {
    if (lines.length === 0) return;
    const section = findSection(this.doc, name);
    const filled = this.linesIn(name);
    const [first] = filled;
    const body = isBlank(lines[0]) ? lines.slice(1) : lines;
    if (!section) {
      this.insert(this.endOf(this.lines.length), ['', `## ${name}`, '', ...body]);
    } else if (first === undefined) {
      this.insert(section.bodyAt, ['', ...body, ...(isBlank(this.lines[section.bodyAt]) ? [] : [''])]);
    } else if (filled.length === 1 && PLACEHOLDER.test(this.line(first).trim())) {
      this.insert(first, body, 1);
    } else if (where === 'first') {
      this.insert(first, isListItem(this.line(first)) ? lines : [...lines, '']);
    } else {
      const end = this.endOf(section.end);
      const startsList = isListItem(lines[0] ?? '') && !isListItem(this.line(end - 1));
      this.insert(end, startsList ? ['', ...lines] : lines);
    }
  }

  section(name: string): string {
    return sectionText(this.doc, findSection(this.doc, name));
  }

  /** Replaces a section's text. A missing one is added ahead of those that should follow it, or last in its parent. */
  setSection(name: string, lines: readonly string[], followers: readonly string[] = [], parent?: string): void {
    const section = findSection(this.doc, name);
    const isTight = section && section.bodyAt < section.end && !isBlank(this.lines[section.bodyAt]);
    const body = lines.every(isBlank) ? [] : [...(isTight ? [] : ['']), ...lines];
    if (section && this.section(name) === lines.join('\n').trim()) return;
    const outer = parent === undefined ? undefined : findSection(this.doc, parent);
    const next = followers.map((follower) => findSection(this.doc, follower)?.at).find((at) => at !== undefined);
    const limit = section?.end ?? next ?? outer?.end ?? this.doc.unclosedAt ?? this.lines.length;
    const end = Math.max(this.endOf(limit), section?.bodyAt ?? 0);
    const gap = end === limit ? [''] : [];
    if (section) this.insert(section.bodyAt, [...body, ...gap], end - section.bodyAt);
    else this.insert(end, ['', `${'#'.repeat((outer?.level ?? 1) + 1)} ${name}`, ...body, ...gap]);
  }

  removeSection(name: string): void {
    const section = findSection(this.doc, name);
    if (section) this.insert(section.at, [], section.end - section.at);
  }

  /** The lines under a heading, which of them are code, and the index of the first. */
  sectionLines(name: string): { lines: string[]; code: boolean[]; at: number } {
    const { bodyAt, end } = findSection(this.doc, name) ?? { bodyAt: 0, end: 0 };
    const lines = this.lines.slice(bodyAt, end);
    return { lines, code: lines.map((_, offset) => this.doc.literal.has(bodyAt + offset)), at: bodyAt };
  }

  /** The value of a `**Label:** value` line. */
  field(section: string | undefined, label: string): string | undefined {
    return this.findField(section, label)?.value;
  }

  setField(section: string | undefined, label: string, value: string): void {
    const found = this.findField(section, label);
    const line = `**${label}:** ${value}`;
    if (found) {
      // Trailing spaces are a line break in Markdown.
      const end = found.value.slice(found.value.trimEnd().length);
      if (found.value.trim() !== value) this.setLine(found.at, `${found.prefix} ${value}${end}`);
      this.remove(this.repeatsOfField(found.at, label));
      return;
    }
    const filled = this.linesIn(section);
    const lastField = filled.findLast((at) => this.line(at).startsWith('**') && FIELD.test(this.line(at)));
    if (lastField !== undefined) this.insert(lastField + 1, [line]);
    else if (section) this.add(section, [line], 'first');
    else this.insert((filled.at(-1) ?? -1) + 1, ['', line]);
  }

  /** A merge that keeps both sides leaves a field twice in one block of fields. */
  private repeatsOfField(first: number, label: string): number[] {
    const repeats = [];
    for (let at = first + 1, field; (field = FIELD.exec(this.line(at))); at++) {
      if (this.line(at).startsWith('**') && plainName(field[2] ?? '') === plainName(label)) repeats.push(at);
    }
    return repeats;
  }

  private findField(
    section: string | undefined,
    label: string,
  ): { at: number; prefix: string; value: string } | undefined {
    for (const at of this.linesIn(section)) {
      const [, prefix = '', name = '', value = ''] = FIELD.exec(this.line(at)) ?? [];
      if (plainName(name) === plainName(label)) return { at, prefix, value };
    }
    return undefined;
  }

  /** The index after the last line with text before `end`. */
  private endOf(end: number): number {
    let at = end;
    while (at > 0 && isBlank(this.lines[at - 1])) at--;
    return at;
  }
}

function isListItem(line: string): boolean {
  return /^\s*(?:[-*+]|\d+[.)])\s/.test(line);
}
