/** Takes the prose of Needs First apart, without knowing the plan. */

/** A mention by number or position. A level that is left out means the one the reader is in. */
export type Reference =
  | { readonly kind: 'number'; readonly goal?: number; readonly step?: number; readonly task?: number }
  | { readonly kind: 'previous'; readonly level: Level; readonly count: number };

export type Level = 'goal' | 'step' | 'task';

/** One thing that is needed: by reference, or else by description. */
export interface Phrase {
  readonly words: string;
  readonly references: readonly Reference[];
  /** In "A and B from Step 1", A may be in Step 1 too: these are the references that follow it. */
  readonly maybeIn: readonly Reference[];
}

/** Past these, prose is not taken apart, and the reader assumes that everything earlier is needed. */
const MAX_PROSE = 4000;
const MAX_RANGE = 200;

/** Letters and digits of any script, near enough: compiling `\p{L}` takes longer than reading a plan's needs. */
export const LETTER = String.raw`a-zA-Z\d\u00c0-\u1fff\u3040-\ud7ff`;

const HAS_WORD = new RegExp(`[${LETTER}]`);
const NOTHING = new RegExp(
  String.raw`^[^${LETTER}]*(?:(?:needs|requires)\s+)?(?:nothing|none\b(?! of)|n/a\b|no (?:other )?(?:dependenc|prerequisite|blocker|needs|requirement)|(?:this )?(?:task |step )?can start (?:right away|immediately|now)|$)`,
  'i',
);
const EXCEPTION =
  /^\W*(?:nothing|none)(?: else| more)?,? (?:but|except(?: for)?|beyond|besides|other than|apart from) /i;
const REASON = /(?:,\s*(?:so|as|which)|\b(?:so that|since|because|in order to))\b.*$|\bso (?:we|you|it|the|they)\b.*$/i;

const NUMBER = String.raw`\d{1,9}(?:\.\d{1,9}){0,2}`;
const JOINER = String.raw`(?:\s*(?:,\s*(?:and\s+)?|&|[-–])\s*|\s+(?:and|to|through)\s+)`;
const NUMBERED = String.raw`(?:(?:goal|step|task)s\s*#?${NUMBER}(?:${JOINER}${NUMBER})*|(?:goal|step|task)\s*#?${NUMBER}(?:${JOINER}${NUMBER}(?!\s*(?!and\b|in\b|of\b|from\b|first\b|done\b|complete)[a-z\d]))*)`;
const POSITION = String.raw`(?:(?:all|both|every)\s+(?:of\s+)?)?(?:the\s+)?(?:(?:two|three)\s+)?(?:previous|prior|preceding|earlier|last)\s+(?:(?:two|three|\d)\s+)?(?:goal|step|task)s?\b|the\s+(?:goal|step|task)s?\s+(?:before|above)\b`;
const LINK = String.raw`(?:'s|’s)?(?:\s*[,>/]\s*|\s+(?:(?:in|of|from)\s+)?)`;
const MENTION = new RegExp(String.raw`\b(?:${NUMBERED}(?:${LINK}${NUMBERED})*|${POSITION})`, 'gi');
const PART = new RegExp(NUMBERED, 'gi');
const MARK = /\0(\d+)\0/g;
const LEVELS: readonly Level[] = ['goal', 'step', 'task'];

export function parseNeeds(prose: string): Phrase[] {
  const text = prose
    .slice(0, MAX_PROSE)
    .replace(/<!--.*?-->|[*_`\0]/gs, '')
    .trim()
    .replace(EXCEPTION, '');
  if (NOTHING.test(text)) return [];
  if (prose.length > MAX_PROSE) return [{ words: '', references: [], maybeIn: [] }];

  const mentions: Reference[][] = [];
  const marked = text.replace(MENTION, (mention: string, at: number) => {
    if (isContent(text.slice(at + mention.length))) return mention;
    return `\0${mentions.push(readMention(mention)) - 1}\0`;
  });
  return marked
    .split(/\n\s*(?:[-+]|\d+[.)])\s+(?:\[.\]\s*)?|\n\s*\n|;|(?<=[.!?])\s+/)
    .map((sentence) => withoutAsides(sentence.replace(/\s+/g, ' ')))
    .flatMap((sentence) => phrasesOf(sentence, mentions));
}

/** Rewords the mentions by number or position for which `reword` gives text. What stands in quotes is a title. */
export function replaceMentions(prose: string, reword: (references: Reference[]) => string | undefined): string {
  if (prose.length > MAX_PROSE) return prose;
  return prose.replace(MENTION, (mention: string, at: number) => {
    const isQuoted = prose.slice(0, at).split('"').length % 2 === 0;
    return isQuoted || isContent(prose.slice(at + mention.length))
      ? mention
      : (reword(readMention(mention)) ?? mention);
  });
}

/** "Step 2 of the checkout wizard" is content, not a step of the plan. */
function isContent(afterMention: string): boolean {
  return /^\s+of\s+the\s+(?!plan|gameplan|current|same)/i.test(afterMention);
}

/** A bracket or a reason can name something that is not needed. A bracket that only says where a thing is, stays. */
function withoutAsides(sentence: string): string {
  const locates = /^(?:(?:\w+ )?(?:in|from) |see |needs )?\0\d+\0(?:(?:, | and )\0\d+\0)*$/i;
  const [main = '', ...asides] = sentence
    .replace(/\(([^()]*)\)/g, (_, inner: string) => (locates.test(inner.trim()) ? ` from ${inner}` : ''))
    .replace(REASON, '')
    .split(/ (?:--|[–—]) |—/);
  const kept = asides.flatMap((aside) => {
    if (/^\s*(?:and|also|plus|needs)\b/i.test(aside)) return `, ${aside}`;
    return /\b(?:will|later)\b/i.test(aside) ? [] : (aside.match(MARK) ?? []).map((mark) => ` from ${mark}`);
  });
  return main + kept.join('');
}

function phrasesOf(sentence: string, mentions: readonly Reference[][]): Phrase[] {
  const parts = sentence
    .split(/,|\b(?:and|plus|as well as|along with)\b|&/i)
    .filter((part) => HAS_WORD.test(part))
    .map((part) => ({
      words: part.replace(MARK, ' ').trim(),
      references: [...part.matchAll(MARK)].flatMap((mark) => mentions[Number(mark[1])] ?? []),
    }));
  return parts.map((part, index) => ({
    ...part,
    maybeIn: parts.slice(index + 1).find(({ references }) => references.length > 0)?.references ?? [],
  }));
}

function levelOf(text: string): Level {
  return (/goal|step|task/i.exec(text)?.[0].toLowerCase() ?? 'task') as Level;
}

function readMention(mention: string): Reference[] {
  const parts = mention.match(PART);
  if (!parts) {
    const stated = /two|both|three|\d/i.exec(mention)?.[0].toLowerCase();
    const many = /(?:goal|step|task)s|every/i.test(mention) ? Infinity : 1;
    const count = stated ? Number(stated) || (stated === 'three' ? 3 : 2) : many;
    return [{ kind: 'previous', level: levelOf(mention), count }];
  }
  const references: Reference[] = [];
  let group: Partial<Record<Level, number>>[] = [{}];
  const close = (): void => void references.push(...group.map((numbers) => ({ kind: 'number' as const, ...numbers })));
  for (const part of parts) {
    const level = levelOf(part);
    // "Step 1, Step 2" is two references, while "Goal 1, Step 2" is one.
    if (group[0]?.[level] !== undefined) {
      close();
      const goal = level !== 'goal' && levelOf(mention) === 'goal' ? group[0].goal : undefined;
      group = [goal === undefined ? {} : { goal }];
    }
    const named = numbersIn(part).map((id) => placeAt(level, id));
    group = group.flatMap((known) => named.map((numbers) => ({ ...known, ...numbers }))).slice(0, MAX_RANGE);
  }
  close();
  return references;
}

/** "Step 1.2" gives the goal too, and "Task 2.1" the step. */
function placeAt(level: Level, id: readonly number[]): Partial<Record<Level, number>> {
  const first = Math.max(0, LEVELS.indexOf(level) + 1 - id.length);
  return Object.fromEntries(id.map((number, index) => [LEVELS[first + index] ?? level, number]));
}

function numbersIn(part: string): number[][] {
  const ids: number[][] = [];
  for (const [, range, text = ''] of part.matchAll(/([-–]|to|through)?\s*(\d[\d.]*)/gi)) {
    const id = text.split('.').map(Number);
    const from = ids.at(-1)?.at(-1);
    const to = id.at(-1) ?? 0;
    for (let between = (from ?? to) + 1; range && between < to && ids.length < MAX_RANGE; between++) {
      ids.push([...id.slice(0, -1), between]);
    }
    ids.push(id);
  }
  return ids;
}
