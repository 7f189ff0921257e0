/** What the dashboard and the editor work out again after each change, on a plan of 10,000 tasks. */
import { drawnEdges } from '../../src/plan/graph';
import { reassemble } from '../../src/plan/health/reassemble';
import { findingsOf } from '../../src/plan/health';
import { insightsOf, NO_HISTORY } from '../../src/plan/insights';
import { asTyped } from '../../src/project/as-typed';
import { Project } from '../../src/project/project';
import { readOverview } from '../../src/workflows/overview';
import { median, type Figure } from './figure';
import { startHistory, writePlan } from './plans';

const RUNS = 9;

export async function benchInsights(scratch: string): Promise<Figure[]> {
  writePlan(scratch, 10_000, 'pinned');
  startHistory(scratch);
  const project = new Project(scratch).loaded();
  const file = project.plan.tasks.at(-1)?.file ?? '';
  const typed = new Map([[file, '---\nneeds: [area-1/part-1/from]\n---\n# Task: Typed\n']]);
  const plans = Array.from({ length: RUNS }, () => reassemble(project.plan, {}));
  const figure = async (name: string, action: (run: number) => unknown, runs = RUNS): Promise<Figure> => {
    const times: number[] = [];
    for (let run = 0; run < runs; run++) {
      const began = performance.now();
      await action(run);
      times.push(performance.now() - began);
    }
    return { name: `${name}, 10,000 tasks`, value: median(times), unit: 'ms' };
  };
  const check = (typing: ReadonlyMap<string, string>): unknown => {
    const seen = asTyped(project, typing);
    const examined = { plan: seen.plan, problems: seen.problems, text: (one: string) => seen.text(one) };
    return findingsOf(examined, { closely: new Set([file]) }, new Date());
  };
  return [
    await figure('drawn edges', (run) => drawnEdges(plans[run] ?? project.plan)),
    await figure('insights', (run) => insightsOf(plans[run] ?? project.plan, NO_HISTORY, new Date())),
    await figure('overview, first time', () => readOverview(project), 1),
    await figure('overview, again', () => readOverview(project)),
    await figure('diagnostics', () => check(new Map())),
    await figure('diagnostics while a need is typed', () => check(typed)),
  ];
}
