import { findSection, isUnwritten, outline, sectionText } from '../markdown';
import { oneLine, shorten } from '../words';
import type { OpenQuestion } from './model';

const MARKER = /[*_]{0,2}\[UNCLEAR(?:\][*_]{0,2}:?|:([^\]]*)\])/i;
const BULLET = /^\s*(?:>\s*)?(?:[-*+]|\d+[.)])?\s*(?:\[ \]\s*)?/;
const STARTS_BLOCK = /^\s*(?:$|[#>|]|(?:[-*+]|\d+[.)])\s)/;

/** A line of Markdown as the words that it shows. */
function plainText(markdown: string): string {
  return oneLine(markdown.slice(0, 2000))
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/(\*\*|`)(?=\S)(.+?)\1/g, '$2');
}

export function readVision(text: string): { name: string | undefined; vision: string | undefined } {
  const doc = outline(text.split('\n'));
  const opening = (section: string): string | undefined => {
    const paragraphs = sectionText(doc, findSection(doc, section)).split(/\n\s*\n|\n(?=[-*+] )/);
    const first = paragraphs.find((paragraph) => !isUnwritten(paragraph));
    return first && plainText(first.replace(/^(?:>|[-*+]) /, ''));
  };
  const name = opening('Project Name');
  const sentence = opening('What It Does')?.split(/(?<=\p{L}{2}[.!?])\s+(?=\p{Lu})/u)[0];
  return { name: name && shorten(name, 80), vision: sentence && shorten(sentence, 240) };
}

/** The questions marked `[UNCLEAR]`. A marker in code, in a comment or behind a ticked box asks nothing. */
export function questionsIn(file: string, text: string): OpenQuestion[] {
  if (!MARKER.test(text)) return [];
  const { lines, literal } = outline(text.split('\n'));
  return lines.flatMap((line, at) => {
    const isMarked = MARKER.test(line.replace(/`[^`]*`|<!--.*?-->/g, ''));
    if (!isMarked || literal.has(at) || /^\s*[-*+] \[x\]|^_.*_$/i.test(line)) return [];
    let end = at + 1;
    while (!STARTS_BLOCK.test(lines[end] ?? '') && !MARKER.test(lines[end] ?? '')) end++;
    const words = lines.slice(at, end).join(' ').replace(MARKER, '$1').replace(BULLET, '');
    return { text: plainText(words) || 'Marked as unclear', file, line: at + 1 };
  });
}
