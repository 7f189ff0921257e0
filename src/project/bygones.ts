/** Fetches plan files that the history has and the disk does not. */
import fs from 'node:fs';
import path from 'node:path';
import { mayBeLost, type Bygone } from '../plan/health/lost';
import { GOALS_FOLDER, isWithin } from '../plan/layout';
import type { Plan } from '../plan/model';
import { decodeText } from './encoding';
import type { Repository } from './git/repository';
import { stage, withScratchFolder } from './git/trees';
import { ownEdits } from './own-edits';
import type { PlanLog } from './past';

interface Trace {
  readonly file: string;
  readonly object: string;
  readonly removedIn: string | undefined;
}

/** For as long as a history stays the same, so does each file in it. */
const histories = new WeakMap<PlanLog['versions'], { traces: readonly Trace[]; fetched: Map<string, Bygone> }>();

/** The newest first. */
export async function readBygones(root: string, plan: Plan, { repository, versions }: PlanLog): Promise<Bygone[]> {
  const history = histories.get(versions) ?? { traces: tracesIn(versions), fetched: new Map<string, Bygone>() };
  histories.set(versions, history);
  const { traces, fetched: known } = history;
  const isWanted = mayBeLost(plan, ownEdits(root).removed, (file) => fs.existsSync(path.join(root, file)));
  const wanted = traces
    .filter(({ file }) => (isWithin(GOALS_FOLDER, file) || file.split('/').length === 2) && isWanted(file))
    .sort((a, b) => Number(a.removedIn !== undefined) - Number(b.removedIn !== undefined));
  const missing = wanted.filter(({ file }) => !known.has(file));
  for (const bygone of missing.length > 0 ? await checkOut(repository, missing) : []) known.set(bygone.file, bygone);
  return wanted.flatMap(({ file }) => known.get(file) ?? []);
}

/** The last that was heard of each file. */
function tracesIn(versions: PlanLog['versions']): Trace[] {
  const traces = new Map<string, Trace>();
  for (const { commit, changes } of versions.toReversed()) {
    for (const { file, object, status } of changes) {
      if (!traces.has(file)) traces.set(file, { file, object, removedIn: status === 'removed' ? commit : undefined });
    }
  }
  return [...traces.values()];
}

/** As files, so that each comes back byte for byte, whatever its encoding. */
function checkOut(repository: Repository, traces: readonly Trace[]): Promise<Bygone[]> {
  return withScratchFolder(async (folder) => {
    const index = path.join(folder, 'index');
    const entries = traces.map(({ file, object }) => {
      return { path: repository.prefix + file, file, status: 'added' as const, mode: '100644', object };
    });
    await stage(repository, entries, index);
    const prefix = `--prefix=${folder.replaceAll(path.sep, '/')}/files/`;
    await repository.attempt(['checkout-index', '--all', prefix], { index });
    return traces.flatMap(({ file, removedIn }) => {
      const copy = path.join(folder, 'files', repository.prefix, file);
      const bytes = fs.statSync(copy, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(copy) : undefined;
      return bytes ? { file, bytes, text: decodeText(bytes), removedIn } : [];
    });
  });
}
