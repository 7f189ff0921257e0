/** The design of one feature, in `docs/design/`. */
import * as z from 'zod/mini';
import { described } from '../edit/schema';
import { bullets, field, heading, page, paragraphs, points, prose, TITLE } from './prose';

export const DESIGN_FOLDER = 'docs/design';

const APPROACH = z.object({
  title: TITLE,
  how: prose('How it would work.'),
  costs: prose('What it takes to build and to keep, and what could go wrong.'),
  unconventional: z.optional(z.boolean()),
  chosen: z.optional(described(z.boolean(), 'True for the one that the user chose.')),
});

export const DESIGN = z.object({
  title: TITLE,
  problem: prose("Who has it, the evidence for it, and today's workaround."),
  requirements: points('What the smallest useful version has to do, each one observable.', 1),
  nonGoals: points('What is left out on purpose.'),
  isHard: z.optional(described(z.boolean(), 'True for a hard problem, which takes six approaches.')),
  approaches: z.array(APPROACH),
  why: prose('Why the chosen approach is the best one here.'),
  design: z
    .array(z.object({ title: TITLE, text: prose('Markdown without headings. Name files from the project folder.') }))
    .check(z.minLength(1, 'Give at least one piece.'), z.maxLength(20, 'Give at most 20 pieces.')),
  spikes: z.optional(points('What each spike tested, and what it showed.')),
  openQuestions: points('What is still unsettled, and what you had to assume.'),
  handOver: described(
    z.enum(['quick', 'blueprint'], 'This must be quick or blueprint.'),
    'quick for one sitting of work, blueprint for more.',
  ),
});

export type Design = z.infer<typeof DESIGN>;

/** Each says what to correct. */
export function designFaults({ approaches, isHard }: Design): string[] {
  const { length } = approaches;
  const unconventional = approaches.filter((one) => one.unconventional).length;
  return [
    isHard && (length !== 6 || unconventional < 3) && 'A hard problem takes six approaches, three unconventional.',
    !isHard && (length < 2 || length > 3) && 'Give two or three approaches, or six for a hard problem.',
    approaches.filter(({ chosen }) => chosen).length !== 1 && 'Mark exactly one approach as chosen.',
  ].filter((fault) => typeof fault === 'string');
}

export function designText(design: Design, date: string): string {
  const { approaches, spikes = [] } = design;
  return page([
    heading(1, design.title),
    field('Date', date),
    ...['## Problem', paragraphs(design.problem)],
    ...['## Requirements', bullets(design.requirements)],
    ...['## Non-Goals', bullets(design.nonGoals, 'None.')],
    '## Approaches',
    ...approaches.flatMap(({ title, how, costs, chosen, unconventional }) => {
      const remarks = [chosen && 'chosen', unconventional && 'unconventional'].filter(Boolean).join(', ');
      return [
        heading(3, remarks ? `${title} (${remarks})` : title),
        paragraphs(how),
        field('Costs', costs),
        chosen && field('Why this one', design.why),
      ];
    }),
    '## Design',
    ...design.design.flatMap(({ title, text }) => [heading(3, title), paragraphs(text)]),
    ...(spikes.length > 0 ? ['### What the Spikes Showed', bullets(spikes)] : []),
    ...['## Open Questions', bullets(design.openQuestions, 'None.')],
  ]);
}
