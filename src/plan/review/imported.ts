/**
 * What each imported record said when it was last brought in. Only with this can a repeated import tell what changed
 * in the other tool from what the user did here.
 */
import * as z from 'zod/mini';
import { PLAN_FOLDER } from '../layout';

export const IMPORTED_FILE = `${PLAN_FOLDER}/imported.jsonl`;

export const IMPRINT = z.object({
  source: z.string(),
  /** A short hash of each field that was not empty. */
  fields: z.record(z.string(), z.string()),
  needs: z.array(z.string()),
});

export type Imprint = z.infer<typeof IMPRINT>;

/** By source. A line that is not ours, such as the marker of a merge conflict, is passed over. */
export function parseImprints(text: string): Map<string, Imprint> {
  const imprints = new Map<string, Imprint>();
  for (const line of text.split('\n')) {
    try {
      const imprint = IMPRINT.parse(JSON.parse(line));
      imprints.set(imprint.source, imprint);
    } catch {
      continue;
    }
  }
  return imprints;
}

/** Sorted, a record a line, so that two branches merge. */
export function withImprints(text: string, latest: readonly Imprint[]): string {
  const imprints = parseImprints(text);
  for (const imprint of latest) imprints.set(imprint.source, imprint);
  return [...imprints.values()]
    .map((imprint) => `${JSON.stringify(imprint)}\n`)
    .sort()
    .join('');
}
