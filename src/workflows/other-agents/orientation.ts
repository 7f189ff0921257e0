/** What an agent that Director did not start is told about a project. */
import { Page } from '../../plan/books/page';
import { isInForce } from '../../plan/documents/decision';
import { CONFIG_FILE, VISION_FILE } from '../../plan/layout';
import type { Task } from '../../plan/model';
import { capitalised, oneLine, progressWords, shorten } from '../../plan/words';
import { decisionRecords } from '../../project/decision-records';
import { describeProblem, type Project } from '../../project/project';
import { atMost } from '../at-most';
import { waitingProposals } from '../review/waiting';
import { buildsOf, buildWords, hasVision, whyNothingIsReady } from '../standing';
import guide from './guide.md';

export const GUIDE = guide.trim();

const LONGEST_LINE = 200;

/** It stays short however large the plan is. */
export function prime(project: Project): string {
  const vision = hasVision(project) ? new Page(project.text(VISION_FILE) ?? '').section('What It Does') : '';
  const records = decisionRecords(project).filter(isInForce).reverse();
  return joined([
    hasVision(project) && `${shorten(oneLine(vision), 2 * LONGEST_LINE)} See ${VISION_FILE}.`.trim(),
    standingText(project),
    some(
      'Decisions to keep to',
      records.map(({ title, file }) => `${title} (${file})`),
    ),
    GUIDE,
    'Without those tools, ask the user to run "director connect".',
  ]);
}

export function standingText(project: Project): string {
  const { plan, problems } = project;
  const goals = plan.goals.filter(({ progress }) => progress.total === 0 || progress.done < progress.total);
  const checks = problems.some(({ file }) => file === CONFIG_FILE) ? [] : (project.config.checks ?? []);
  return joined([
    `${capitalised(progressWords({ done: plan.tasks.filter(({ done }) => done).length, total: plan.tasks.length }))}.`,
    some(
      'Open goals',
      goals.map(({ id, title, progress }) => `${id} ${title}: ${progressWords(progress)}`),
    ),
    some(
      'Begun',
      buildsOf(project).map((build) => {
        const { label, reason } = buildWords(build);
        return `${project.itemWithKey(build.key)?.id ?? 'Quick change:'} ${build.title} (${label.toLowerCase()}). ${reason}`;
      }),
    ),
    readyText(project, 5),
    some('Checks', checks),
    some(
      "Waiting for the user's review",
      waitingProposals(project.root).map(({ title }) => title),
    ),
    some('Problems in the plan, for the user to fix', problems.map(describeProblem)),
  ]);
}

export function readyText(project: Project, most: number): string {
  const line = ({ id, title, source }: Task): string => `${id} ${title}${source.size ? ` (${source.size})` : ''}`;
  return some('Ready, the next one first', project.ready().map(line), most) || whyNothingIsReady(project);
}

function some(heading: string, lines: readonly string[], most = 5): string {
  const shown = atMost(most, lines).map((line) => `- ${shorten(oneLine(line), LONGEST_LINE)}`);
  return lines.length > 0 ? [`${heading}:`, ...shown].join('\n') : '';
}

function joined(parts: readonly (string | false)[]): string {
  return parts.filter(Boolean).join('\n\n');
}
