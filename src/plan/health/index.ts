/** Everything that is wrong with a plan, with the repairs on offer. */
import { GAMEPLAN_FILE, lastName, STATE_FILE, taskFile, taskKey } from '../layout';
import { itemsOf, type Item, type Problem } from '../model';
import { findCycles } from '../needs/cycles';
import { Locator } from '../needs/locate';
import { capitalised } from '../words';
import { rewriting, type Examined, type Finding, type Repair } from './finding';
import { lostFiles, type Bygone } from './lost';
import { cycleRepairs, unknownMentions, unknownPin } from './needs';
import { renumbering, separate } from './numbers';
import { missingSections } from './sections';
import { staleItem, staleSummary } from './stale-books';

/** Each suggestion searches the whole plan, so only this many unknown needs get them in one check. */
const MOST_SUGGESTED = 20;

export interface Scope {
  /** What the history has of files that are gone. */
  readonly bygones?: readonly Bygone[];
  /** Look for what is merely worth checking in these files alone, which spares reading all the others. */
  readonly closely?: ReadonlySet<string>;
}

/** What needs attention comes first, and stale books last. */
export function findingsOf(examined: Examined, { bygones = [], closely }: Scope, now: Date): Finding[] {
  const { plan, text } = examined;
  const lost = lostFiles(examined, bygones);
  const lostPaths = new Set(lost.map(({ file }) => file));
  const problems = examined.problems.filter(({ file }) => !lostPaths.has(file));

  const isClose = (file: string): boolean => closely?.has(file) ?? true;
  const items = itemsOf(plan).filter(({ file }) => isClose(file));
  const locator = new Locator(plan);
  return [
    ...lost,
    ...withRepairs(examined, problems),
    ...items.flatMap((item) => (item.kind === 'goal' ? [] : unknownMentions(plan, item, locator))),
    ...items.flatMap((item) => missingSections(item, text)),
    ...items.flatMap((item) => (item.kind === 'task' ? [] : staleItem(item, text(item.file) ?? ''))),
    ...[GAMEPLAN_FILE, STATE_FILE].filter(isClose).flatMap((file) => staleSummary(plan, file, text(file) ?? '', now)),
  ];
}

function withRepairs({ plan, text }: Examined, problems: readonly Problem[]): Finding[] {
  if (problems.length === 0) return [];
  const items = new Map(itemsOf(plan).map((item) => [item.file, item]));
  // Reading a plan reports its cycles in this same order.
  const cycles = problems.some(({ kind }) => kind === 'circular-need') ? findCycles(plan) : [];
  let suggested = 0;
  const remedy = ({ kind, file, pin }: Problem, item: Item | undefined): Partial<Finding> => {
    if (kind === 'twin') return { repairs: [twinRepair(file, text)] };
    if (kind === 'circular-need') return { repairs: cycleRepairs(plan, cycles.shift() ?? []) };
    if (!item) return {};
    if (kind === 'missing-file') return { repairs: [creation(item)] };
    if (kind === 'duplicate-number') return { repairs: [separate(plan, item)] };
    if (kind === 'no-number') return { repairs: [renumbering(plan, item, item.number)] };
    if (kind !== 'unknown-need' || item.kind === 'goal' || suggested++ >= MOST_SUGGESTED) return {};
    return pin && item.source.settings.needs?.includes(pin) ? unknownPin(plan, item, pin, text(file) ?? '') : {};
  };
  return problems.map((problem) => {
    const { file, line = 1, message, kind = 'broken-file' } = problem;
    const finding: Finding = { severity: 'needs-attention', kind, file, line, message, repairs: [] };
    return { ...finding, ...remedy(problem, items.get(file)) };
  });
}

/** A twin that says something of its own is kept, under a name that is no task's. */
function twinRepair(file: string, text: Examined['text']): Repair {
  const own = text(file);
  if (own !== undefined && own === text(taskFile(taskKey(file), true))) {
    return { title: 'Delete this copy of the finished task', automatic: true, edits: () => [{ kind: 'remove', file }] };
  }
  const to = `${file}.old`;
  const title = `Set this version aside as ${lastName(to)}`;
  return { title, automatic: true, edits: () => [{ kind: 'move', file, to }] };
}

function creation({ kind, number, title, file }: Item): Repair {
  const heading = `# ${capitalised(kind)} ${number}: ${title}\n`;
  return rewriting(`Make the file, with the title "${title}"`, file, (text) => text || heading, true);
}
