import { keyLine, readFrontMatter } from './front-matter';
import { findSection, outline, sectionText, type Outline } from './markdown';
import type { Flaw, ItemFile, Size } from './model';
import { parseUsualForm } from './usual-form';

const CONFLICT = 'This file holds two versions of some lines, left by a merge. Keep one and delete the markers.';

const LABEL = /^(?:task|step|goal)(?:\s*\d+(?:\.\d+)*)?\s*(?::|\s(?:--?|[–—])\s)\s*/i;

/** Reads a GOAL.md, STEP.md or task file. */
export function parseItemFile(text: string): ItemFile {
  return parseUsualForm(text) ?? scanItemFile(text);
}

export function scanItemFile(text: string): ItemFile {
  const lines = text.split('\n');
  const front = readFrontMatter(lines);
  const doc = outline(lines, front.bodyAt);
  const heading = doc.headings.find(({ level, title }) => level === 1 || LABEL.test(title));
  const needs = findSection(doc, 'Needs First');
  return {
    title: heading?.title.replace(LABEL, '') || undefined,
    titleLine: (heading?.at ?? 0) + 1,
    labelled: LABEL.test(heading?.title ?? ''),
    size: readSize(doc),
    settings: front.settings,
    needsProse: sectionText(doc, needs),
    needsLine: front.settings.needs ? keyLine(lines, 'needs') : (needs?.at ?? 0) + 1,
    flaw: conflictIn(doc) ?? front.flaw ?? flawInBody(doc, needs !== undefined),
  };
}

/** Stands in for a file that is missing or cannot be read. */
export function absentItemFile(flaw?: Flaw): ItemFile {
  return {
    title: undefined,
    titleLine: 1,
    labelled: false,
    size: null,
    settings: {},
    needsProse: '',
    needsLine: 1,
    flaw,
  };
}

export function conflictIn(doc: Outline): Flaw | undefined {
  return doc.conflictAt === undefined ? undefined : { line: doc.conflictAt + 1, message: CONFLICT };
}

function flawInBody(doc: Outline, hasNeeds: boolean): Flaw | undefined {
  if (doc.unclosedAt !== undefined && !hasNeeds) {
    return { line: doc.unclosedAt + 1, message: 'This block is never closed, so it hides the rest. Close it.' };
  }
  if (doc.headings.length === 0 && doc.lines.every((line) => !line.trim())) {
    return { line: 1, message: 'This file is empty. Describe the work in it, or delete it.' };
  }
  return undefined;
}

function readSize(doc: Outline): Size | null {
  const text = sectionText(doc, findSection(doc, 'Size'));
  const match = /(?:^|estimate)[\s*_:`-]{0,12}(small|medium|large)/i.exec(text);
  return (match?.[1]?.toLowerCase() as Size | undefined) ?? null;
}

/** A step file in the parts that a brief treats differently. */
export function splitStepFile(text: string): { prose: string; decisions: string } {
  const lines = text.split('\n');
  const { bodyAt } = readFrontMatter(lines);
  const doc = outline(lines, bodyAt);
  const section = findSection(doc, 'Decisions');
  const prose = section ? [...lines.slice(bodyAt, section.at), ...lines.slice(section.end)] : lines.slice(bodyAt);
  return { prose: prose.join('\n').trim(), decisions: sectionText(doc, section) };
}

/** The entries of a task's Done When list. */
export function doneWhen(text: string): string[] {
  const lines = text.split('\n');
  const doc = outline(lines, readFrontMatter(lines).bodyAt);
  return sectionText(doc, findSection(doc, 'Done When'))
    .split('\n')
    .flatMap((line) => /^\s*(?:[-*+]|\d+[.)])\s+(?:\[.?\]\s*)?(\S.*)$/.exec(line)?.[1]?.trim() ?? []);
}
