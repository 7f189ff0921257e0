/** Where a project and its builds stand, in the words that every door uses. */
import { HOLD_LABELS } from '../plan/agents';
import type { TaskMark } from '../plan/find';
import { VISION_FILE } from '../plan/layout';
import { isUnwritten } from '../plan/markdown';
import { oneLine, shorten, waitingWords } from '../plan/words';
import type { Build, Project } from '../project/project';
import { isAsking, isLive, type Run } from '../project/runs/record';
import { textOf } from './text-of';

/** Claude Code starts our server once its own first questions, such as whether to trust the folder, are answered. */
const SLOW_START_MS = 10_000;

const STAGES = {
  preparing: { label: 'Preparing', reason: 'Director is setting up its copy of the project.' },
  terminal: { label: 'Starting', reason: 'Its terminal is about to open.' },
  queued: { label: 'Queued', reason: 'It passed, and waits for its turn to be saved.' },
  landing: { label: 'Saving', reason: 'Director is checking it together with the latest work.' },
} as const;

export interface BuildWords {
  readonly state: 'building' | 'needs-you' | 'stopped';
  readonly label: string;
  readonly reason: string;
}

export function buildWords({ run, live }: Build): BuildWords {
  const { hold, stage = 'agent' } = run.worktree ?? {};
  if (hold && !live) return { state: 'needs-you', label: HOLD_LABELS[hold], reason: run.news?.message ?? '' };
  if (run.worktree && !live)
    return { state: 'stopped', label: 'Begun', reason: 'It goes on when an agent is free to take it.' };
  if (stage !== 'agent') return { state: 'building', ...STAGES[stage] };
  if (!live) {
    const reason = (run.phase === 'stopped' && run.news?.message) || 'The build stopped before it was finished.';
    return { state: 'stopped', label: 'Stopped', reason };
  }
  if (run.worktree && (run.passed || isAsking(run)))
    return { state: 'building', label: 'Finishing', reason: 'Claude is wrapping up.' };
  if (run.phase === 'waiting') return { state: 'needs-you', label: 'Needs you', reason: run.news?.message ?? '' };
  if (run.phase === 'starting' && !run.headless && Date.now() - run.updatedAt > SLOW_START_MS) {
    return {
      state: 'needs-you',
      label: 'Needs you',
      reason: 'Claude Code may be asking you something in its terminal.',
    };
  }
  if (run.phase === 'checking')
    return { state: 'building', label: 'Checking', reason: 'Director is checking the work.' };
  const builder = run.outside ?? 'Claude';
  return run.failures > 0
    ? { state: 'building', label: 'Fixing', reason: `${builder} is fixing what the checks found.` }
    : { state: 'building', label: 'Building', reason: `${builder} is working on it.` };
}

/** The quick change that is going on, or has stopped and can be continued. */
export function quickBuild({ runs }: Project): Build | undefined {
  const run = runs.findLast(({ quick, phase }) => quick && phase !== 'done');
  return run && { run, live: isLive(run) };
}

/** The unfinished builds of tasks and of a quick change, each with the key and title that it has now. */
export function buildsOf(project: Project): (Build & Pick<TaskMark, 'key' | 'title'>)[] {
  const quick = quickBuild(project);
  const all = [...project.builds, ...(quick ? [[quick.run.task, quick] as const] : [])];
  return all.map(([{ key, title }, build]) => ({ ...build, key, title }));
}

/** What the terminal and the conversation are called. */
export function buildName({ task: { id, title }, quick, worktree }: Pick<Run, 'task' | 'quick' | 'worktree'>): string {
  return `${quick ? 'Quick' : `Build ${id}${worktree?.way?.letter ?? ''}`}: ${shorten(oneLine(title), 50)}`;
}

export function hasVision(project: Project): boolean {
  return !isUnwritten(textOf(project, VISION_FILE));
}

export function whyNothingIsReady({ plan }: Project): string {
  const waiting = plan.tasks.find((task) => !task.done);
  if (plan.tasks.length === 0) return 'The gameplan has no tasks yet. Plan some with Blueprint, or add one yourself.';
  if (!waiting) return 'Every task is done. Add more to the gameplan when you are ready.';
  return `No task is ready: "${waiting.title}" ${waitingWords(plan, waiting) ?? 'is being built'}.`;
}
