/** How the command sets out lists and changes. */

export function indented(text: string, by = 2): string {
  return text.replace(/^(?=.)/gm, ' '.repeat(by));
}

/** Nothing, if it has no entries. */
export function section(heading: string, entries: readonly string[]): string {
  return entries.length > 0 ? `${heading}:\n${indented(entries.join('\n'))}` : '';
}

/** The lines that go, and then those that come. */
export function changedLines(before: string, after: string): string[] {
  const only = (sign: string, text: string, other: string): string[] => {
    const shared = new Set(other.split('\n'));
    return text.split('\n').flatMap((line) => (line && !shared.has(line) ? `  ${sign} ${line}` : []));
  };
  return [...only('-', before, after), ...only('+', after, before)];
}
