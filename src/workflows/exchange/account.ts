/** What became of each record of an import, in words. */
import type { Fate } from '../../exchange/convert';
import { count, grouped, listed, shorten } from '../../plan/words';

export type Totals = Readonly<Record<Fate['outcome'] | 'records', number>>;

const OUTCOMES = { brought: 'new', updated: 'updated', unchanged: 'unchanged', skipped: 'skipped' } as const;

export function totalsOf(fates: readonly Fate[]): Totals {
  const of = (outcome: Fate['outcome']): number => fates.filter((fate) => fate.outcome === outcome).length;
  return {
    records: fates.length,
    brought: of('brought'),
    updated: of('updated'),
    unchanged: of('unchanged'),
    skipped: of('skipped'),
  };
}

/** `182 records from Beads: 180 new and 2 skipped.` */
export function totalsWords(tool: string, fates: readonly Fate[]): string {
  const totals = totalsOf(fates);
  const parts = (Object.keys(OUTCOMES) as Fate['outcome'][])
    .filter((one) => totals[one] > 0)
    .map((one) => `${grouped(totals[one])} ${OUTCOMES[one]}`);
  return `${count(totals.records, 'record')} from ${tool}${parts.length > 0 ? `: ${listed(parts, Infinity)}` : ''}.`;
}

/** A line for each reason, the commonest first. */
export function reasonLines(fates: readonly Fate[]): string[] {
  const amounts = new Map<string, number>();
  for (const { reason } of fates) if (reason) amounts.set(reason, (amounts.get(reason) ?? 0) + 1);
  return [...amounts].sort(([, a], [, b]) => b - a).map(([reason, amount]) => `${grouped(amount)} skipped: ${reason}`);
}

export function noteLines(fates: readonly Fate[], most = Infinity): string[] {
  const lines = fates.flatMap(({ source, title, notes }) =>
    notes.map((note) => shorten(`"${shorten(title, 60)}" (${source}): ${note}`, 900)),
  );
  return lines.length > most
    ? [...lines.slice(0, most), `And ${count(lines.length - most, 'more note')}, which a dry run lists.`]
    : lines;
}

/** Every record, by what became of it. */
export function accountText(fates: readonly Fate[]): string {
  const line = ({ id, source, title, reason }: Fate): string =>
    `  ${[id, source, title, reason && `(${reason})`].filter(Boolean).join('  ')}`;
  const parts: [string, string[]][] = [
    ['Worth checking', noteLines(fates).map((note) => `  ${note}`)],
    ...Object.entries({ New: 'brought', Updated: 'updated', Skipped: 'skipped', Unchanged: 'unchanged' }).map(
      ([heading, outcome]): [string, string[]] => [heading, fates.filter((fate) => fate.outcome === outcome).map(line)],
    ),
  ];
  return parts.flatMap(([heading, lines]) => (lines.length > 0 ? `${heading}:\n${lines.join('\n')}` : [])).join('\n\n');
}
