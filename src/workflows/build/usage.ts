import { transcriptUsage } from '../../agent/usage';
import { addUsage, type Usage } from '../../plan/usage';
import type { Run } from '../../project/runs/record';

/** What all of a build's conversations have used so far. */
export async function usageOf(run: Run, rate: number): Promise<Usage | undefined> {
  const known: Usage[] = [];
  for (const { usage, transcript } of run.conversations) {
    const used = usage ?? (transcript ? await transcriptUsage(transcript, rate) : undefined);
    if (used) known.push(used);
  }
  return known.length > 0 ? known.reduce(addUsage) : undefined;
}
