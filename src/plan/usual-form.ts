import { keyLine, readFrontMatter } from './front-matter';
import type { ItemFile, Size } from './model';

const TOP = /^(---\n(?:[a-z -].*\n)*?---\n)?\n?# (?:Task|Step \d+|Goal \d+): (\S.*[^\s#])\n/;
/** Anything after the title that a line scanner would have to think about: every heading here is a plain `##`. */
const UNUSUAL = /\n(?: {1,3}#|#(?!##? [A-Za-z][A-Za-z ]*[a-z]\n)| {0,3}(?:[`~<>=]|-(?! [^`~])|(?:[*+]|\d+[.)]) [`~]))/;
const NEEDS = /\n(#+) needs {1,9}first\n/i;
const SIZE = /\n(#+) size\n(?:\n\*\*Estimate:\*\* (small|medium|large))?/i;

/**
 * Reads a file in the very form that Director and the plugin write, without taking it apart into lines, which is
 * most of the cost of loading a plan. Gives `undefined` for any other, and never another result than the scanner.
 */
export function parseUsualForm(text: string): ItemFile | undefined {
  const top = TOP.exec(text);
  const body = top ? text.slice(top[0].length - 1) : '';
  if (!top || UNUSUAL.test(body)) return undefined;
  const size = SIZE.exec(body);
  const needs = NEEDS.exec(body);
  if ((size && !size[2]) || (needs && needs[1] !== '##')) return undefined;

  const front = top[1] === undefined ? NO_FRONT : readFront(top[1]);
  if (!front) return undefined;
  const titleLine = lineAt(text, top[0].length - 1);
  const proseAt = needs ? needs.index + needs[0].length - 1 : body.length;
  const proseEnd = body.indexOf('\n## ', proseAt);
  const proseLine = needs ? titleLine + lineAt(body, needs.index) : 1;
  return {
    title: top[2],
    titleLine,
    labelled: true,
    size: (size?.[2]?.toLowerCase() as Size | undefined) ?? null,
    settings: front.settings,
    needsProse: body.slice(proseAt, proseEnd < 0 ? undefined : proseEnd).trim(),
    needsLine: front.needsLine ?? proseLine,
    flaw: undefined,
  };
}

interface Front {
  readonly settings: ItemFile['settings'];
  readonly needsLine?: number;
}

const NO_FRONT: Front = { settings: {} };
/** A lone `needs` line is most of all front matter. */
const ONLY_NEEDS = /^---\nneeds: \[((?:[a-z][\w-]*\/[\w/-]*\w(?:, (?=[a-z])|(?=\])))*)\]\n---\n$/;

function readFront(block: string): Front | undefined {
  const needs = ONLY_NEEDS.exec(block)?.[1];
  if (needs !== undefined) return { settings: { needs: needs ? needs.split(', ') : [] }, needsLine: 2 };
  const lines = block.split('\n');
  const { settings, bodyAt, flaw } = readFrontMatter(lines);
  if (flaw || bodyAt !== lines.length - 1) return undefined;
  return settings.needs ? { settings, needsLine: keyLine(lines, 'needs') } : { settings };
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
