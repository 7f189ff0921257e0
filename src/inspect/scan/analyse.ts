/** One pass over a project: read each file, connect them, and report. */
import path from 'node:path';
import { parseDismissals } from '../../plan/dismissals';
import { DISMISSED_FILE, isWithin } from '../../plan/layout';
import { Disk, projectPath } from '../../project/disk';
import { decodeText } from '../../project/encoding';
import { readCodebase, type Codebase } from './codebase';
import { undocumentedSettings } from './environment';
import { needsAttention, type Finding, type Gap, type Report } from './finding';
import { Grammars } from './grammars';
import { Inventory } from './inventory';
import { connectJavaScript } from './javascript/wiring';
import type { Wiring } from './module';
import { toFindings, type Observation } from './observation';
import { findOrphans } from './orphans';
import { connectPython } from './python/wiring';
import { roleOf } from './roles';
import { missingRoutes } from './routes';
import { confirmedStubs } from './stubs';
import { rankUntidiness } from './tidy/rank';

export interface Request {
  readonly job: 'scan' | 'tidiness';
  readonly root: string;
  readonly paths?: readonly string[] | undefined;
  readonly asIf?: ReadonlyMap<string, string | null> | undefined;
}

export async function analyse(request: Request, grammarFolder: string): Promise<Report> {
  const inventory = new Inventory(request.root, request.asIf);
  return reportOn(inventory, await Grammars.for(inventory.files, grammarFolder), request);
}

export function reportOn(
  inventory: Inventory,
  grammars: Grammars,
  { job, paths }: Pick<Request, 'job' | 'paths'>,
): Report {
  const { root } = inventory;
  const scope = paths?.flatMap((given) => projectPath(root, path.resolve(root, given)) ?? []) ?? [''];
  const inScope = (file: string): boolean => scope.some((folder) => !folder || isWithin(folder, file));
  const codebase = readCodebase(inventory, grammars, job);
  const [javascript, python] = [connectJavaScript(codebase), connectPython(codebase)];
  const wiring = { links: [...javascript.links, ...python.links], faults: [...javascript.faults, ...python.faults] };

  const dismissals = new Disk(root).read(DISMISSED_FILE);
  const dismissed = new Set(parseDismissals(dismissals ? decodeText(dismissals) : '').map((one) => one.fingerprint));
  const isDismissed = ({ fingerprint }: Finding): boolean => dismissed.has(fingerprint);
  const all = job === 'scan' ? scan(codebase, wiring) : rankUntidiness(codebase, wiring, inScope);
  const found = all.filter(({ file }) => inScope(file));
  const parsed = [...codebase.modules.values()].filter((module) => module.parsed && inScope(module.file));
  return {
    findings: found
      .filter((finding) => !isDismissed(finding))
      // What is dismissed or out of scope leaves no holes in the ranks.
      .map((finding, at) => ('rank' in finding ? { ...finding, rank: at + 1 } : finding)),
    dismissed: found.filter(isDismissed),
    analysed: { files: parsed.length, lines: parsed.reduce((sum, { lines }) => sum + lines, 0) },
    notAnalysed: gaps(inventory, scope, inScope),
  };
}

function scan(codebase: Codebase, wiring: Wiring): Finding[] {
  const observations: Observation[] = [
    ...codebase.observations,
    ...confirmedStubs([...codebase.modules.values()]),
    ...wiring.faults,
    ...undocumentedSettings(codebase),
    ...missingRoutes(codebase),
    ...findOrphans(codebase, wiring.links),
  ];
  // Tests and examples break things on purpose, so nothing in them is sure. A leaked key is leaked in an example too.
  const hedged = observations.map((seen) => {
    const role = roleOf(seen.file);
    return role === 'source' || (role === 'example' && seen.kind === 'secret') ? seen : { ...seen, sure: false };
  });
  return toFindings(hedged)
    .map(([finding]) => finding)
    .sort((a, b) => Number(needsAttention(b)) - Number(needsAttention(a)));
}

/** What was left out within the scope, and the parts of the scope that lie in something left out. */
function gaps(inventory: Inventory, scope: readonly string[], inScope: (file: string) => boolean): Gap[] {
  const byReason = new Map<string, string[]>();
  const add = (file: string, reason: string): void => {
    if (!byReason.has(reason)) byReason.set(reason, []);
    byReason.get(reason)?.push(file);
  };
  for (const [file, reason] of inventory.gaps) {
    if (inScope(file) || scope.some((wanted) => isWithin(file, wanted))) add(file, reason);
  }
  for (const wanted of scope) if (wanted && inventory.isIgnored(wanted)) add(wanted, 'listed in .gitignore');
  return [...byReason].map(([reason, paths]) => ({ reason, paths: paths.sort() }));
}
