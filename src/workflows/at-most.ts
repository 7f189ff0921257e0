/** The first lines of a list, and then one that counts the rest. */
export function atMost(most: number, lines: readonly string[]): readonly string[] {
  return lines.length > most ? [...lines.slice(0, most), `and ${lines.length - most} more`] : lines;
}
