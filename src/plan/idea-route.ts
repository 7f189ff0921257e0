export const ROUTES = { quick: 'Quick Change', blueprint: 'Blueprint', brainstorm: 'Brainstorm' } as const;

export type Route = keyof typeof ROUTES;

const QUESTION = /\?|^\s*(?:what|how|why|should|could|would|is there|are there|do we|can we)\b/i;
const HEDGE =
  /\b(?:maybe|perhaps|might|what if|wonder(?:ing)?|not sure|think about|consider|explore|somehow|someday|want to see)\b/i;
const BIG =
  /\b(?:redesign|rework|rewrite|rebuild|refactor|overhaul|migrat(?:e|ion)|system|platform|integrat(?:e|ion)|authentication|accounts|payments|dashboard|architecture|multi-\w+)\b/i;
const LONGEST_QUICK = 40;

/** Where an idea is best taken next, and why. */
export function routeOf(text: string): { route: Route; reason: string } {
  if (QUESTION.test(text)) return { route: 'brainstorm', reason: 'It asks a question.' };
  if (HEDGE.test(text)) return { route: 'brainstorm', reason: 'It is still undecided.' };
  const reason = whyBig(text);
  return reason ? { route: 'blueprint', reason } : { route: 'quick', reason: 'It is one small change.' };
}

/** Why a change may be too much to make without a plan, if it is. */
export function whyBig(text: string): string | undefined {
  const word = BIG.exec(text)?.[0];
  if (word) return `"${word}" sounds like rework or a new part.`;
  const parts = text.split(/,\s*and\b|[,;]|\band\b|\n[ \t]*[-*]/i).length;
  return parts > 2 || text.split(/\s+/).length > LONGEST_QUICK ? 'It holds several changes.' : undefined;
}
