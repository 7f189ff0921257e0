/** The vision as a model gives it, part by part, and as VISION.md has it. */
import * as z from 'zod/mini';
import { Page } from '../books/page';
import { bulletLines, literalLines } from '../edit/literal';
import { described, list, text } from '../edit/schema';
import { DirectorError } from '../error';
import { isUnwritten } from '../markdown';

const MAX_PART = 20_000;

export const VISION_PARTS = z.strictObject({
  name: described(text(200, 1), 'What the project is called.'),
  whatItDoes: described(text(MAX_PART, 1), 'Two or three sentences.'),
  whoItsFor: described(text(MAX_PART, 1), 'Who will use it, and what they do today instead.'),
  keyFeatures: described(list(), 'What the first version must have.'),
  techStack: described(text(MAX_PART, 1), 'What it is built with.'),
  success: described(text(MAX_PART, 1), 'How they will know that it works.'),
  decisions: described(list(), 'What they have settled, each with its reason.'),
  openQuestions: described(list(), 'What is not decided yet.'),
});

export type VisionParts = Partial<z.infer<typeof VISION_PARTS>>;

const HEADINGS: Readonly<Record<keyof VisionParts, string>> = {
  name: 'Project Name',
  whatItDoes: 'What It Does',
  whoItsFor: "Who It's For",
  keyFeatures: 'Key Features',
  techStack: 'Tech Stack',
  success: 'Success Looks Like',
  decisions: 'Decisions Made',
  openQuestions: 'Open Questions',
};

/** VISION.md with these parts replaced, and any other section as it was. */
export function withVision(before: string, parts: VisionParts): string {
  const page = new Page(isUnwritten(before) ? '# Vision\n' : before);
  if (!page.isEditable)
    throw new DirectorError('VISION.md holds a merge conflict or an unclosed block. Ask the user to mend that first.');
  const order = Object.values(HEADINGS);
  for (const [key, heading] of Object.entries(HEADINGS)) {
    const part = parts[key as keyof VisionParts];
    if (part === undefined) continue;
    const lines = typeof part === 'string' ? literalLines(part) : listLines(part, key === 'openQuestions');
    page.setSection(heading, lines, order.slice(order.indexOf(heading) + 1));
  }
  return page.text;
}

function listLines(items: readonly string[], unclear: boolean): string[] {
  const marked = unclear ? items.map((item) => `[UNCLEAR] ${item.replace(/^\[UNCLEAR\]\s*/i, '')}`) : items;
  return marked.length > 0 ? bulletLines(marked) : ['_None yet._'];
}
