/** What agents write on a task, in the Notes section of its file. */
import { Page } from './books/page';
import { literalLine } from './edit/literal';
import { DirectorError } from './error';
import { timestamp } from './words';

const SECTION = 'Notes';

export const NOTE_KINDS = { plan: 'Plan', progress: 'Progress', 'hand-over': 'Hand-over' } as const;

/** The task file with one more note. */
export function withNote(text: string, label: string, note: string, now: Date): string {
  const page = new Page(text);
  if (!page.isEditable) throw new DirectorError("That task's file needs a fix before it can take a note.");
  page.add(SECTION, [`- **${literalLine(label)}** (${timestamp(now)}): ${literalLine(note)}`]);
  return page.text;
}

export function notesIn(text: string): string {
  return new Page(text).section(SECTION);
}
