import fs from 'node:fs';
import { DirectorError } from '../../plan/error';
import { Disk, resolveInside } from '../disk';
import { writeLocalFile } from '../local';
import { withLock } from '../lock';
import { isAgentRun, readRun, runFile, type AgentRun, type Run, type Worktree } from './record';
import { runShape } from './shape';

export function loadRun(root: string, id: string): Run {
  const run = readRun(root, new Disk(root), id);
  if (run) return run;
  throw new DirectorError('The record of this build is gone. The work is still in your files: build the task again.');
}

/** Through the shape, since a record that cannot be read back would be taken for one that is gone. */
export function serializeRun(run: Run): Buffer {
  return Buffer.from(JSON.stringify(runShape().parse({ ...run, updatedAt: Date.now() }), null, 2));
}

export async function storeRun(root: string, run: Run): Promise<Run> {
  await writeRunFile(root, run.id, 'run.json', serializeRun(run));
  return run;
}

export async function updateRun(root: string, id: string, edit: (run: Run) => Partial<Run>): Promise<Run> {
  return withLock(root, () => {
    const run = loadRun(root, id);
    return storeRun(root, { ...run, ...edit(run) });
  });
}

export function loadAgentRun(root: string, id: string): AgentRun {
  const run = loadRun(root, id);
  if (isAgentRun(run)) return run;
  throw new DirectorError('The record of this agent is damaged. Build the task again.');
}

export type AgentEdit = Partial<Omit<Run, 'worktree'>> & { readonly worktree?: Partial<Worktree> };

export function updateAgentRun(
  root: string,
  id: string,
  edit: AgentEdit | ((run: AgentRun) => AgentEdit),
): Promise<AgentRun> {
  return withLock(root, async () => {
    const run = loadAgentRun(root, id);
    const changes = typeof edit === 'function' ? edit(run) : edit;
    const updated = { ...run, ...changes, worktree: { ...run.worktree, ...changes.worktree } };
    await storeRun(root, updated);
    return updated;
  });
}

/** Writes one of a build's files, and gives its absolute path. */
export function writeRunFile(root: string, id: string, name: string, content: string | Buffer): Promise<string> {
  return writeLocalFile(root, `runs/${id}/${name}`, content);
}

export function deleteRun(root: string, id: string): void {
  fs.rmSync(resolveInside(root, runFile(id, '.')), { recursive: true, force: true, maxRetries: 3 });
}
