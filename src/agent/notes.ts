import { PLAN_FOLDER, VISION_FILE } from '../plan/layout';
import { isUnwritten } from '../plan/markdown';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import type { BriefPart } from './brief';

/** The notes in `codebase/`, most useful first, each with the words that make it fit a task. */
const NOTES: readonly (readonly [string, RegExp])[] = [
  ['CONVENTIONS', /./],
  ['STRUCTURE', /./],
  ['TESTING', /\b(?:tests?|testing|specs?|coverage|verify|ci)\b/i],
  [
    'ARCHITECTURE',
    /\b(?:architecture|api|endpoints?|routes?|database|schema|models?|pipeline|services?|wire|refactor)\b/i,
  ],
  ['INTEGRATIONS', /\b(?:api|webhooks?|integrat\w+|third.party|external|oauth|payments?|e-?mails?|deploy\w*)\b/i],
  ['STACK', /\b(?:install\w*|dependenc\w+|packages?|librar\w+|frameworks?|upgrade|set ?up|config\w*|deploy\w*)\b/i],
  ['CONCERNS', /\b(?:fix\w*|bugs?|refactor\w*|secur\w+|performance|slow|debt|clean ?up)\b/i],
];

/** The `codebase/` notes that fit some work, or the summary if none does. */
export function codebaseNotes(project: Project, work: string): BriefPart[] {
  const note = (name: string): BriefPart[] =>
    optionalNote(project, 'codebase-notes', `${PLAN_FOLDER}/codebase/${name}.md`);
  const fitting = NOTES.filter(([, words]) => words.test(work)).flatMap(([name]) => note(name));
  return fitting.length > 0 ? fitting : note('SUMMARY');
}

export function optionalNote(project: Project, tag: string, source: string): BriefPart[] {
  const text = ifReadable(() => project.text(source));
  return text ? [{ tag, source, text, trim: 'notes' }] : [];
}

export function visionPart(project: Project): BriefPart {
  const text = project.text(VISION_FILE) ?? '';
  return { tag: 'vision', source: VISION_FILE, text: isUnwritten(text) ? undefined : text };
}
