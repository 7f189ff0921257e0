/** Gathers all that is untidy, and puts the quick wins first. */
import type { Codebase } from '../codebase';
import type { Effort, TidyFinding } from '../finding';
import type { Wiring } from '../module';
import { toFindings } from '../observation';
import { findOrphans } from '../orphans';
import type { Untidy } from './measure';
import { repeatedBlocks } from './repeats';

const EFFORTS = ['quick', 'moderate', 'large'];
const LEVELS = ['critical', 'high', 'medium'];

export function rankUntidiness(
  codebase: Codebase,
  { links }: Wiring,
  inScope: (file: string) => boolean,
): TidyFinding[] {
  const untidy: Untidy[] = [
    ...codebase.measured.flatMap((measured) => measured.untidy),
    ...repeatedBlocks(codebase.measured).map(({ copy, original }) => (inScope(copy.file) ? copy : original)),
    ...unusedLocally(codebase),
    ...findOrphans(codebase, links).map((orphan): Untidy => ({
      ...orphan,
      kind: 'dead-code',
      level: 'medium',
      measure: orphan.lines,
    })),
  ];
  return toFindings(untidy)
    .map(([finding, seen]) => {
      const { level, measure, confidence } = seen;
      return { ...finding, level, measure, confidence, effort: effortOf(seen) };
    })
    .sort(
      (a, b) =>
        EFFORTS.indexOf(a.effort) - EFFORTS.indexOf(b.effort) ||
        LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) ||
        b.measure - a.measure,
    )
    .map((finding, at) => ({ ...finding, rank: at + 1 }));
}

/** Python lets other files import even a private name. */
function unusedLocally({ measured, modules, names }: Codebase): Untidy[] {
  return measured.flatMap(({ file }) =>
    (modules.get(file)?.declarations ?? []).flatMap(({ name, exportedAs, isUsedHere, line, lines }): Untidy[] => {
      const isPython = file.endsWith('.py');
      if (exportedAs || isUsedHere || (isPython ? names.isRepeated(name) : name.startsWith('_'))) return [];
      const [message, confidence] = [`Nothing uses "${name}".`, isPython ? 'medium' : 'high'] as const;
      return [{ kind: 'dead-code', file, line, subject: name, message, level: 'medium', measure: lines, confidence }];
    }),
  );
}

/** Deleting what is surely dead and naming parts of a condition touch one place. Doubt and size make the rest slower. */
function effortOf({ kind, level, confidence }: Untidy): Effort {
  if (confidence) return ({ high: 'quick', medium: 'moderate', low: 'large' } as const)[confidence];
  if (kind === 'complex-condition') return 'quick';
  return level === 'critical' ? 'large' : 'moderate';
}
