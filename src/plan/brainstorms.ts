/** The summaries in `brainstorms/`. */
import * as z from 'zod/mini';
import { Page } from './books/page';
import { bulletLines, headingLine, literalLine, literalLines } from './edit/literal';
import { described, list, text } from './edit/schema';
import { PLAN_FOLDER } from './layout';
import { dateOf } from './words';

export const BRAINSTORMS_FOLDER = `${PLAN_FOLDER}/brainstorms`;

/** What can come of a brainstorm, the least disruptive first, as its file and its button name it. */
export const FOLLOW_UPS = {
  nothing: 'Nothing for Now',
  idea: 'Save as Idea',
  quick: 'Quick Change',
  blueprint: 'Blueprint',
  pivot: 'Pivot',
} as const;

type Action = keyof typeof FOLLOW_UPS;
const ACTIONS = Object.keys(FOLLOW_UPS) as Action[];

export interface FollowUp {
  readonly action: Exclude<Action, 'nothing'>;
  readonly text: string;
}

export interface Brainstorm {
  readonly file: string;
  readonly topic: string;
  readonly date: string;
  readonly keyIdeas: string;
  readonly next: FollowUp | undefined;
}

export const BRAINSTORM = z.object({
  topic: described(text(120, 1), 'A few plain words.'),
  keyIdeas: list().check(z.minLength(1, 'Give at least one.')),
  decisions: z.optional(described(list(), 'Only what the user settled.')),
  openQuestions: z.optional(list()),
  highlights: described(text(20_000, 1), 'The turns in the conversation that are worth remembering, and why.'),
  next: z.object({
    action: z.enum(ACTIONS, `This must be one of: ${ACTIONS.join(', ')}.`),
    text: described(text(4000, 1), 'What to note, change or plan, complete by itself. For "nothing", why not.'),
  }),
});

const NEXT = 'Suggested Next Action';

/** A brainstorm's file with this summary, and any section that the user added as it was. */
export function withBrainstorm(before: string, given: z.infer<typeof BRAINSTORM>, now: Date): string {
  const top = `${headingLine('# Brainstorm: ', literalLine(given.topic))}\n\n**Date:** ${dateOf(now)}\n`;
  const page = new Page(before.trim() ? before : top);
  const lists = {
    'Key Ideas': given.keyIdeas,
    'Decisions Made': given.decisions,
    'Open Questions': given.openQuestions,
  };
  const summary = Object.entries(lists).flatMap(([heading, items = []]) => {
    return items.length > 0 ? ['', `### ${heading}`, '', ...bulletLines(items)] : [];
  });
  page.setSection('Summary', summary.slice(1), ['Highlights', NEXT]);
  page.setSection('Highlights', literalLines(given.highlights), [NEXT]);
  page.setSection(NEXT, literalLines(`**${FOLLOW_UPS[given.next.action]}:** ${literalLine(given.next.text)}`));
  return page.text;
}

/** A next action in anyone else's words has no button. */
export function parseBrainstorm(file: string, content: string): Brainstorm {
  const page = new Page(content);
  const name = file.slice(file.lastIndexOf('/') + 1, -'.md'.length);
  const [, label, words] = /^\*\*([^*]+):\*\* (.+)/s.exec(page.section(NEXT)) ?? [];
  const action = ACTIONS.find((one) => FOLLOW_UPS[one] === label);
  return {
    file,
    topic: /^# +(?:Brainstorm: *)?(.+?)(?: #+)?$/im.exec(content)?.[1] ?? name,
    date: /\d{4}-\d\d-\d\d/.exec(`${page.field(undefined, 'Date') ?? ''} ${name}`)?.[0] ?? '',
    keyIdeas: page.section('Key Ideas'),
    next: action && action !== 'nothing' && words ? { action, text: words } : undefined,
  };
}
