import { readFrontMatter } from './front-matter';
import { doneWhen, splitStepFile } from './item-file';
import { outline, plainName } from './markdown';
import { shorten } from './words';

/** A goal, step or task as a person reads it. Texts are Markdown. */
export interface ItemText {
  readonly sections: readonly { readonly heading: string; readonly text: string }[];
  readonly doneWhen: readonly string[];
  /** Those of its step. */
  readonly decisions: string;
}

/** These are shown from the plan itself, which is never stale. */
const SHOWN_ELSEWHERE = new Set(['size', 'needs first', 'decisions', 'tasks', 'steps', 'status']);
const LONGEST = 20_000;
const MOST_ENTRIES = 100;

export function readItemText(text: string, stepText: string): ItemText {
  const lines = text.split('\n');
  const { bodyAt } = readFrontMatter(lines);
  const starts = outline(lines, bodyAt).headings.filter(({ level }) => level <= 2);
  const conditions = doneWhen(text).slice(0, MOST_ENTRIES);
  const sections = (starts.length > 0 ? starts : [{ level: 1, title: '', at: 0, bodyAt }]).flatMap((start, at, all) => {
    const name = plainName(start.title);
    const body = lines
      .slice(start.bodyAt, all[at + 1]?.at)
      .join('\n')
      .trim();
    const isHidden = SHOWN_ELSEWHERE.has(name) || (name === 'done when' && conditions.length > 0);
    return body && !isHidden ? { heading: start.level === 1 ? '' : start.title, text: shorten(body, LONGEST) } : [];
  });
  return {
    sections: sections.slice(0, MOST_ENTRIES),
    doneWhen: conditions.map((condition) => shorten(condition, LONGEST)),
    decisions: shorten(splitStepFile(stepText).decisions, LONGEST),
  };
}
