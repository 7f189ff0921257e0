import { DirectorError } from '../plan/error';

const MAX_BRIEF_TOKENS = 60_000;
const CHARACTERS_PER_TOKEN = 4;
const SHORTENED = '\n[The rest is left out to keep this brief short.]';

/** The order in which parts give way. */
const TRIM_ORDER = ['history', 'step', 'notes'] as const;

export interface BriefPart {
  readonly tag: string;
  /** The file that the text is from. */
  readonly source?: string;
  readonly text: string | undefined;
  /** Without it, the part is never shortened. */
  readonly trim?: (typeof TRIM_ORDER)[number];
}

/** Joins the parts, shortening those that allow it until the brief is under its limit. */
export function composeBrief(given: readonly BriefPart[]): string {
  const parts = given.flatMap((part) => (part.text?.trim() ? { ...part, text: part.text.trim() } : []));
  const render = (): string => `${parts.flatMap((part) => (part.text ? renderPart(part) : [])).join('\n\n')}\n`;
  const excess = (): number => render().length - (MAX_BRIEF_TOKENS - 1) * CHARACTERS_PER_TOKEN;

  for (const part of TRIM_ORDER.flatMap((trim) => parts.filter((one) => one.trim === trim).reverse())) {
    const over = excess();
    if (over <= 0) break;
    const kept = part.text
      .slice(0, Math.max(0, part.text.length - over - SHORTENED.length))
      .replace(/[\ud800-\udbff]$/, '');
    part.text = kept && kept + SHORTENED;
  }
  if (excess() <= 0) return render();
  const [longest] = parts.toSorted((a, b) => b.text.length - a.text.length);
  throw new DirectorError(
    `The vision, decisions and task alone are over the brief's limit of 60,000 tokens. Shorten ${longest?.source ?? 'them'}, then try again.`,
  );
}

function renderPart({ tag, source, text = '' }: BriefPart): string {
  return `<${tag}${source ? ` from=${JSON.stringify(source)}` : ''}>\n${text}\n</${tag}>`;
}
