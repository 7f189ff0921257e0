import fs from 'node:fs';
import readline from 'node:readline';
import * as z from 'zod/mini';
import { addUsage, type Usage } from '../plan/usage';
import { parseJson } from '../project/local';

/** Reading from the cache is billed at about a tenth of fresh input. */
const CACHE_READ_SHARE = 0.1;

const amount = (): z.ZodMiniDefault<z.ZodMiniNumber<number>> => z._default(z.number(), 0);

export const MODEL_USAGE = z.lazy(() => {
  const counts = z.object({
    inputTokens: amount(),
    outputTokens: amount(),
    cacheReadInputTokens: amount(),
    cacheCreationInputTokens: amount(),
  });
  return z._default(z.record(z.string(), counts), {});
});

/** Claude Code's own total for a whole conversation. */
export function reportedUsage(dollars: number, models: z.infer<typeof MODEL_USAGE>): Usage {
  const tokens = Object.values(models)
    .flatMap((counts) => Object.values(counts))
    .reduce((sum, count) => sum + count, 0);
  return { tokens, dollars, estimated: false };
}

/**
 * What a conversation has used so far. Claude Code writes its cost only when it exits, so the tokens of the messages
 * since then are priced at `rate` dollars per million, as an estimate.
 */
export async function transcriptUsage(file: string, rate: number): Promise<Usage | undefined> {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  const total = z.object({ type: z.literal('cost-state'), totalCostUSD: z.number(), modelUsage: MODEL_USAGE });
  const counts = z.object({
    input_tokens: amount(),
    output_tokens: amount(),
    cache_creation_input_tokens: amount(),
    cache_read_input_tokens: amount(),
  });
  const message = z.object({ type: z.literal('assistant'), message: z.object({ id: z.string(), usage: counts }) });
  const schema = z.union([total, message]);

  // A message is written once for each of its parts.
  const parts = new Map<string, Usage>();
  for await (const line of readline.createInterface({ input: fs.createReadStream(file) })) {
    const entry = /"usage"|"cost-state"/.test(line) ? parseJson(line, schema) : undefined;
    if (entry?.type === 'cost-state') {
      parts.clear();
      parts.set('reported', reportedUsage(entry.totalCostUSD, entry.modelUsage));
    } else if (entry) {
      const { id, usage } = entry.message;
      const fresh = usage.input_tokens + usage.output_tokens + usage.cache_creation_input_tokens;
      const dollars = ((fresh + usage.cache_read_input_tokens * CACHE_READ_SHARE) * rate) / 1e6;
      parts.set(id, { tokens: fresh + usage.cache_read_input_tokens, dollars, estimated: true });
    }
  }
  return parts.size > 0 ? [...parts.values()].reduce(addUsage) : undefined;
}
