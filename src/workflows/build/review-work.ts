/** Inspection's part in deciding whether work is done: a fix has to have fixed, and a project can have every task reviewed. */
import { measureTidiness, scanProject } from '../../inspect/scan';
import { KINDS, type Kind } from '../../inspect/scan/finding';
import { explain, type Notice } from '../../plan/error';
import { recall } from '../../plan/find';
import { LEVELS, type Condition, type Found } from '../../plan/inspection/model';
import { Project } from '../../project/project';
import type { Run } from '../../project/runs/record';
import { findingsOf, reviewCode } from '../inspect/review';
import { conditionsOf } from '../inspect/scope';

export async function reviewWork(
  root: string,
  run: Run,
  files: string[],
  signal = new AbortController().signal,
): Promise<{ failures: Notice[]; notes: Notice[] }> {
  const failures = await unfixed(root, run, signal);
  const toFix = (run.quick?.fix?.conditions ?? []).map((text): Condition => ({ kind: 'fix', text, source: '' }));
  const conditions = [...toFix, ...(run.rules.reviewer?.always ? usualConditions(new Project(root), run) : [])];
  if (failures.length > 0 || conditions.length === 0 || !run.rules.reviewer) return { failures, notes: [] };

  const consultant = {
    root,
    folder: run.worktree?.folder,
    signal,
    settings: run.rules.reviewer,
    onToolUse: () => undefined,
  };
  try {
    const { verdicts, drift } = await reviewCode({ conditions, files }, consultant);
    const notes: Notice[] = drift ? [{ message: `Worth checking: this may drift from your vision. ${drift}` }] : [];
    for (const { severity, file, line, message, why } of findingsOf(verdicts)) {
      const details = file ? `${file}:${line}: ${why}` : why;
      if (severity === 'needs-attention') failures.push({ message, details });
      else notes.push({ message: `Worth checking. ${message}`, details });
    }
    return { failures, notes };
  } catch (error) {
    signal.throwIfAborted();
    // Like a check, a review that was asked for and cannot run has failed.
    const { message, details } = explain(error);
    return { failures: [{ message: `The work could not be reviewed. ${message}`, details }], notes: [] };
  }
}

function usualConditions(project: Project, { quick, task: mark }: Run): Condition[] {
  if (quick) return quick.fix ? [] : [{ kind: 'done-when', text: quick.text, source: '' }];
  const task = recall(project.plan, mark);
  return task ? conditionsOf(project, [task]) : [];
}

/** A measure of tidiness that has dropped a level counts as tidied. */
async function unfixed(root: string, { quick }: Run, signal: AbortSignal): Promise<Notice[]> {
  const wanted = quick?.fix?.findings ?? [];
  if (wanted.length === 0) return [];
  const isTidying = wanted.some(({ kind }) => KINDS[kind as Kind][0] === 'tidiness');
  const found: readonly Found[] = (await (isTidying ? measureTidiness : scanProject)(root, { signal })).findings;
  const gravity = (level: string | undefined): number => -LEVELS.findIndex((one) => one === level);
  return found
    .filter((now) =>
      wanted.some((was) => was.fingerprint === now.fingerprint && gravity(now.level) >= gravity(was.level)),
    )
    .map(({ file, line, message, why }) => ({
      message: `This is still so, at ${file}:${line}: ${message}`,
      details: why,
    }));
}
