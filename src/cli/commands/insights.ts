import { Option, type Command } from 'commander';
import type { GraphFormat } from '../../plan/graph';
import type { Insight, Insights } from '../../plan/insights';
import type { Task } from '../../plan/model';
import type { Resume } from '../../plan/overview/model';
import { whyNothingIsReady } from '../../workflows/standing';
import type { Session } from '../session';

const FORMATS: readonly GraphFormat[] = ['mermaid', 'dot', 'json'];
const MOST_TASKS = 6;

export function addInsightCommands(program: Command, session: Session): void {
  program
    .command('graph')
    .description('print what needs what, for a diagram or another program')
    .addOption(new Option('--format <format>', 'how to write it').choices(FORMATS))
    .action(async ({ format }: { format?: GraphFormat }) => {
      const { exportGraph } = await import('../../plan/graph');
      const { plan } = await session.open();
      session.answer(
        (): unknown =>
          format && format !== 'json'
            ? { format, text: exportGraph(plan, format) }
            : JSON.parse(exportGraph(plan, 'json')),
        () => exportGraph(plan, format ?? 'mermaid'),
      );
    });

  program
    .command('insights')
    .description('show the critical path, quick wins, bottlenecks and a forecast')
    .action(async () => {
      const { insightsOf } = await import('../../plan/insights');
      const { readHistory } = await import('../../workflows/overview');
      const project = await session.open();
      const insights = insightsOf(project.plan, await readHistory(project), new Date());
      session.answer(
        () => insightsJson(insights),
        () => insights.cards.map(insightText).join('\n\n') || whyNothingIsReady(project),
      );
    });

  program
    .command('resume')
    .description('show where you left off, and what changed outside Director since')
    .action(async () => {
      const { markVisit, readResume } = await import('../../workflows/resume');
      const project = await session.open();
      const resume = await readResume(project);
      await markVisit(project);
      session.answer(
        () => ({ ...resume, lastVisit: resume.lastVisit ?? null, next: resume.next ?? null }),
        () => resumeText(resume),
      );
    });
}

function insightsJson(insights: Insights): object {
  const ids = (tasks: readonly Task[]): string[] => tasks.map(({ id }) => id);
  const withId = ({ task, ...rest }: { task: Task }): object => ({ id: task.id, ...rest });
  return {
    criticalPath: ids(insights.criticalPath),
    cycles: insights.cycles.map(ids),
    stuck: ids(insights.stuck),
    points: insights.points,
    slack: [...insights.slack].map(([{ id }, points]) => ({ id, points })),
    unlocks: insights.unlocks.map(withId),
    bottlenecks: insights.bottlenecks.map(({ task, waiting }) => ({ id: task.id, waiting: ids(waiting) })),
    quickWins: insights.quickWins.map(withId),
    tracks: insights.tracks.map(ids),
    agents: insights.agents,
    stale: insights.stale.map(withId),
    forecast: insights.forecast ?? null,
    cards: insights.cards.map((card) => ({ ...card, tasks: card.tasks.map(withId) })),
  };
}

function insightText({ heading, sentence, reason, tasks }: Insight): string {
  const shown = tasks.length > MOST_TASKS ? tasks.slice(0, MOST_TASKS - 1) : tasks;
  const lines = shown.map(({ task, note }) => `  ${task.id}  ${task.title} (${note})`);
  const more = shown.length < tasks.length ? [`  and ${tasks.length - shown.length} more`] : [];
  return [heading, sentence, reason, ...lines, ...more].join('\n  ');
}

function resumeText({ greeting, leftOff, changes, next }: Resume): string {
  return [
    [greeting, ...leftOff].join('\n'),
    changes.length > 0 && ['Outside Director since then:', ...changes].join('\n  '),
    next && `Run "director build ${next.id}" to ${next.action === 'continue' ? 'continue' : 'start'} it.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
