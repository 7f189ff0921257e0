/** What planning conversations are told about a project. */
import type { BriefPart } from '../../agent/brief';
import { decisionsPart } from '../../agent/decisions';
import { optionalNote, visionPart } from '../../agent/notes';
import { archivedGoals, inView } from '../../plan/archive';
import { Page } from '../../plan/books/page';
import { PLAN_FOLDER, STATE_FILE } from '../../plan/layout';
import { isFinished, type Goal, type Step, type Task } from '../../plan/model';
import { needsOf } from '../../plan/readiness';
import { progressWords } from '../../plan/words';
import type { Project } from '../../project/project';
import { textOf } from '../text-of';
import { staleNotesWords } from './notes';
import { researchOf } from './step-research';

const RECENT_LINES = 12;

/** The vision, where things stand, and the notes that bear on what to build. */
export function planningContext(project: Project): BriefPart[] {
  const state = new Page(textOf(project, STATE_FILE));
  const lately = state.section('Recent Activity').split('\n').slice(0, RECENT_LINES).join('\n');
  const stale = staleNotesWords(project);
  return [
    visionPart(project),
    { tag: 'gameplan', text: gameplanText(project), trim: 'step' },
    { tag: 'checks', text: project.config.checks?.join('\n') || 'This project has no checks.' },
    { tag: 'recent-activity', source: STATE_FILE, text: lately, trim: 'history' },
    ...['research/SUMMARY', 'codebase/SUMMARY', 'codebase/ARCHITECTURE'].flatMap((note) =>
      optionalNote(project, 'notes', `${PLAN_FOLDER}/${note}.md`),
    ),
    decisionsPart(project),
    { tag: 'instructions', text: stale && `Mention this once, in a sentence, and carry on: ${stale}` },
  ];
}

/** The plan with its ids. Finished goals get a line each, unless one is asked for. */
export function gameplanText(project: Project, only?: Goal): string {
  const { plan } = project;
  const needs = (item: Step | Task): string => {
    const ids = needsOf(plan, item).map(({ target }) => target.id);
    return ids.length > 0 ? `, needs ${ids.join(' ')}` : '';
  };
  const stepLines = (step: Step): string[] => [
    `  Step ${step.id}: ${step.title} (${progressWords(step.progress)}, research: ${researchOf(project, step)}) in ${step.key}`,
    ...step.tasks.map((task) => `    Task ${task.id}: ${task.title} (${project.statusOf(task)}${needs(task)})`),
  ];
  const lines = (only ? [only] : inView(plan).goals).flatMap((goal) => [
    `Goal ${goal.id}: ${goal.title} (${goal.steps.length > 0 ? progressWords(goal.progress) : 'no steps yet'}) in ${goal.key}`,
    ...(isFinished(goal) && !only ? [] : goal.steps.flatMap(stepLines)),
  ]);
  const archived = only ? [] : archivedGoals(plan).map(({ id }) => id);
  if (archived.length > 0) lines.push(`Finished and archived, so not listed: Goal ${archived.join(', Goal ')}`);
  return lines.join('\n') || 'There are no goals yet.';
}
