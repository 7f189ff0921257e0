/** What the command prints for people. */
import { archivedGoals, inView } from '../plan/archive';
import type { Notice } from '../plan/error';
import { isFinished, isMet, type Item, type Progress, type Step, type Task } from '../plan/model';
import { needsElsewhereOf, needsOf, unlockedBy } from '../plan/readiness';
import { capitalised, count, isGuess, progressWords, waitingWords } from '../plan/words';
import { ifReadable } from '../project/disk';
import { describeProblem, type Project } from '../project/project';
import { isAgentRun } from '../project/runs/record';
import { buildWords, quickBuild, whyNothingIsReady } from '../workflows/standing';
import { draftsText, type WaitingDraft } from './drafts';
import { indented, section } from './layout';

const BAR_WIDTH = 12;
const MARKS = { done: '✓', building: '▶', ready: '○', waiting: '·' } as const;

/** A plan's text must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\n\t -~\u00a0-\uffff]/g, '\uFFFD');
}

export function noticeText({ message, details }: Notice): string {
  return details ? `${message}\n${indented(details.replaceAll('\r', ''))}` : message;
}

function bar({ done, total }: Progress): string {
  const share = total === 0 ? 0 : (BAR_WIDTH * done) / total;
  const filled = done === 0 ? 0 : Math.max(1, Math.floor(share));
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${`${done}/${total}`.padEnd(7)}`;
}

export function taskLine(project: Project, task: Task): string {
  const status = project.statusOf(task);
  const build = project.runOf(task);
  const standing = build
    ? buildWords(build).label.toLowerCase()
    : status === 'waiting' && waitingWords(project.plan, task);
  const remarks = [task.source.size, standing].filter(Boolean).join(', ');
  return `${MARKS[status]} ${task.id}  ${task.title}${remarks && ` (${remarks})`}`;
}

export function statusText(project: Project, drafts: readonly WaitingDraft[]): string {
  const { plan, problems } = project;
  const archived = archivedGoals(plan).length;
  const overall = { done: plan.tasks.filter(({ done }) => done).length, total: plan.tasks.length };
  const goals = inView(plan).goals.map((goal) =>
    [
      `${bar(goal.progress)} Goal ${goal.id}: ${goal.title}`,
      ...(isFinished(goal) ? [] : goal.steps).map((step) => `${bar(step.progress)}   ${step.id}  ${step.title}`),
    ].join('\n'),
  );
  const quick = quickBuild(project);
  const agents = project.runs.some(isAgentRun) && 'Agents have work under way: see "director agents".';
  const [next, ...alsoReady] = project.ready();
  const more = alsoReady.length > 0 ? `\n${count(alsoReady.length, 'more task')} ready: see "director ready".` : '';
  return [
    overall.total > 0 &&
      `${capitalised(progressWords(overall))} (${Math.floor((100 * overall.done) / overall.total)}%)`,
    ...goals,
    archived > 0 && `${count(archived, 'goal')} archived: see "director archive".`,
    [...project.builds.keys()].map((task) => taskLine(project, task)).join('\n'),
    quick && `Quick change: ${quick.run.task.title} (${buildWords(quick).label.toLowerCase()})`,
    agents ||
      (next ? `Next: ${next.id}  ${next.title}\nRun "director build" to start it.${more}` : whyNothingIsReady(project)),
    draftsText(drafts),
    section('Needs attention', problems.map(describeProblem)),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function itemText(project: Project, item: Item): string {
  const needs = (owner: Step | Task): string[] => [
    ...needsOf(project.plan, owner).map(
      (need) =>
        `${isMet(need.target) ? MARKS.done : MARKS.waiting} ${need.target.id}  ${need.target.title}${isGuess(need) ? ' (a guess)' : ''}`,
    ),
    ...needsElsewhereOf(project.plan, owner).map(
      (need) => `${need.isMet ? MARKS.done : MARKS.waiting} ${need.id}  ${need.title} (in ${need.folder})`,
    ),
  ];
  const heading = item.kind === 'task' ? taskLine(project, item) : `${bar(item.progress)} ${item.id}  ${item.title}`;
  return [
    `${heading}\n${item.file}`,
    item.kind === 'goal'
      ? section(
          'Steps',
          item.steps.map((step) => `${bar(step.progress)} ${step.id}  ${step.title}`),
        )
      : section('Needs', needs(item)),
    item.kind === 'step' &&
      section(
        'Tasks',
        item.tasks.map((task) => taskLine(project, task)),
      ),
    item.kind === 'task' &&
      section(
        'Unlocks',
        unlockedBy(project.plan, item).map(({ id, title }) => `${id}  ${title}`),
      ),
    ifReadable(() => project.text(item.file))?.trim(),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function problemsHint({ problems }: Project): string {
  return problems.length > 0 ? `\n\nThe plan has ${count(problems.length, 'problem')}: see "director status".` : '';
}
