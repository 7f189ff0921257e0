import { grouped } from './words';

/** What a piece of work cost. `estimated` is set unless Claude Code itself reported the dollars. */
export interface Usage {
  readonly tokens: number;
  readonly dollars: number;
  readonly estimated: boolean;
}

export function addUsage(a: Usage, b: Usage): Usage {
  return { tokens: a.tokens + b.tokens, dollars: a.dollars + b.dollars, estimated: a.estimated || b.estimated };
}

export function usageSince(before: Usage | undefined, now: Usage): Usage {
  return { ...now, tokens: now.tokens - (before?.tokens ?? 0), dollars: now.dollars - (before?.dollars ?? 0) };
}

/** `$0.31`, or `~$0.12` for an estimate. */
export function priceWords({ dollars, estimated }: Usage): string {
  return `${estimated ? '~' : ''}$${dollars.toFixed(dollars > 0 && dollars < 0.01 ? 4 : 2)}`;
}

/** `12,400 tokens ($0.31)`, or `12,400 tokens (~$0.12, estimated)`. */
export function usageWords(usage: Usage): string {
  return `${grouped(usage.tokens)} tokens (${priceWords(usage)}${usage.estimated ? ', estimated' : ''})`;
}

/** Reads a cost as we or the plugin wrote it. Tokens without a price are priced at `rate` dollars per million. */
export function parseUsage(text: string, rate: number): Usage | undefined {
  const [, digits, unit] = /(\d[\d,.]{0,20})\s*(?:([km])\s*)?tokens/i.exec(text) ?? [];
  const price = /\$\s?(\d[\d,]{0,20}(?:\.\d+)?)/.exec(text)?.[1];
  if (!digits && !price) return undefined;
  const amount = (written: string): number => Number.parseFloat(written.replaceAll(',', ''));
  const tokens = amount(digits ?? '0') * (unit ? (/k/i.test(unit) ? 1e3 : 1e6) : 1);
  const dollars = price ? amount(price) : (tokens * rate) / 1e6;
  return { tokens, dollars, estimated: dollars > 0 && (!price || /~|estimate/i.test(text)) };
}
