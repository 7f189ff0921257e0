/** Keeps a user's text from being read as markup by the parts of VS Code that show it. */
import { MarkdownString } from 'vscode';

const ZERO_WIDTH = '\u200b';

/** For labels, where `$(name)` would become an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', `$${ZERO_WIDTH}(`);
}

/** For notifications, where `[text](command:...)` would become a link that runs a command. */
export function withoutLinks(text: string): string {
  return withoutIcons(text).replaceAll('](', `]${ZERO_WIDTH}(`);
}

/** A tooltip: a bold first line, then paragraphs, all as plain text. */
export function tooltip(title: string, ...paragraphs: readonly (string | undefined | false)[]): MarkdownString {
  const escaped = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\n[ \t]*/g, '  \n');
  const body = paragraphs.flatMap((text) => (text ? escaped(text.trim()) : []));
  return new MarkdownString([`**${escaped(title.trim())}**`, ...body].join('\n\n'));
}
