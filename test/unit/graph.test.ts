import { describe, expect, test } from 'vitest';
import { downstreamOf, drawnEdges, exportGraph, upstreamOf, type Edge } from '../../src/plan/graph';
import { childrenOf, tasksOf, type Item, type Plan, type Task } from '../../src/plan/model';
import { findCycles } from '../../src/plan/needs/cycles';
import { planFiles, projectOf } from '../support/plans';
import { closure, directNeeds, forRandomPlans, ids, openNeeds, planOf } from '../support/random-plans';

const neededBy = (edges: readonly Edge[], task: Task) =>
  edges.filter(({ to }) => to === task || to === task.step).map(({ from }) => from);
const drawn = (plan: Plan) => drawnEdges(plan).map(({ from, to }) => `${from.id}>${to.id}`);

describe('against brute force', () => {
  test('the drawn edges make every task wait for just what the plan says', () => {
    forRandomPlans((plan) => {
      const edges = drawnEdges(plan);
      for (const task of plan.tasks) {
        expect(ids(closure(task, (one) => neededBy(edges, one).flatMap(tasksOf)))).toEqual(
          ids(closure(task, (one) => directNeeds(plan, one))),
        );
      }
    });
  });

  test('without a cycle, no drawn edge leads where the others do', () => {
    let hidden = 0;
    forRandomPlans((plan) => {
      if (plan.tasks.some((task) => closure(task, (one) => directNeeds(plan, one)).has(task))) return;
      const edges = drawnEdges(plan);
      hidden += [...plan.needs].flatMap(([, needs]) => needs).length - edges.length;
      for (const edge of edges) {
        const others = edges.filter((other) => other !== edge);
        const hop = (item: Item): readonly Item[] => (item.kind === 'task' ? neededBy(others, item) : childrenOf(item));
        const first =
          edge.to.kind === 'task' ? hop(edge.to) : others.filter(({ to }) => to === edge.to).map(({ from }) => from);
        expect(first.flatMap((item) => [item, ...closure(item, hop)]).includes(edge.from)).toBe(false);
      }
    });
    expect(hidden).toBeGreaterThan(100);
  });

  test('upstream and downstream of every goal, step and task', () => {
    forRandomPlans((plan) => {
      const above = new Map(plan.tasks.map((task) => [task, closure(task, (one) => directNeeds(plan, one))]));
      for (const item of [...plan.goals, ...plan.steps, ...plan.tasks]) {
        // A step without tasks has needs to show, but is in no task's way.
        if (item.kind !== 'task' && [item, ...childrenOf(item)].some((part) => tasksOf(part).length === 0)) continue;
        const own = tasksOf(item);
        const others = plan.tasks.filter((task) => !own.includes(task));
        expect(ids(upstreamOf(plan, item))).toEqual(ids(others.filter((a) => own.some((b) => above.get(b)?.has(a)))));
        expect(ids(downstreamOf(plan, item))).toEqual(ids(others.filter((a) => own.some((b) => above.get(a)?.has(b)))));
      }
    });
  });

  test('cycles are the groups of unfinished tasks that reach each other', () => {
    let seen = 0;
    forRandomPlans((plan) => {
      const reaches = (a: Task, b: Task) => closure(a, (one) => openNeeds(plan, one)).has(b);
      const groups = plan.tasks.map((a) => ids(plan.tasks.filter((b) => reaches(a, b) && reaches(b, a))).join());
      const expected = [...new Set(groups.filter(Boolean))];
      seen += expected.length;
      expect(findCycles(plan).map((cycle) => cycle.map(({ id }) => id).join())).toEqual(expected);
    });
    expect(seen).toBeGreaterThan(30);
  });
});

test('a need of a step is drawn once, even where its tasks repeat it', () => {
  const second = { needs: 'Step 1.', tasks: [{ title: 'C', needs: 'Step 1.' }, 'D'] };
  const { plan } = projectOf(planFiles([{ tasks: ['A', 'B'] }, second, { needs: 'Steps 1 and 2.', tasks: ['E'] }]));
  expect(drawn(plan)).toEqual(['1.1>1.2', '1.2>1.3']);
});

test('a chain of 10,000 tasks that all repeat a need on the first is drawn as the chain', () => {
  const tasks = Array.from({ length: 10_000 }, (_, at) => ({ needs: at === 0 ? [] : ['g1/s1/t1', `g1/s1/t${at}`] }));
  const plan = planOf([[{ needs: [], tasks }]]);
  expect(drawn(plan)).toEqual(tasks.slice(1).map((_, at) => `1.1.${at + 1}>1.1.${at + 2}`));
  expect(downstreamOf(plan, plan.tasks[0]).size).toBe(9999);
});

describe('export', () => {
  const title = 'Say "hi" <img> `x` $& \\N ] --> fa:fa-car &amp;';
  const files = planFiles([
    { tasks: [{ title, done: true }] },
    { needs: 'Some wiring.', tasks: ['Next'] },
    { tasks: [] },
  ]);
  const { plan } = projectOf(files);

  test('Mermaid has no markup in a label, and spells the title out', () => {
    const text = exportGraph(plan, 'mermaid');
    const label = /task_1_1_1\["(.*)"\]:::done/.exec(text)?.[1] ?? '';
    expect(label).not.toMatch(/["<>`$\\\]:&]/);
    expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(`✓ 1.1.1 ${title}`);
    expect(text).toContain('step_1_1 -.-> step_1_2');
  });

  test('DOT escapes the title, and ends an arrow between steps at their boxes', () => {
    const text = exportGraph(plan, 'dot');
    expect(text).toContain(String.raw`label="✓ 1.1.1 Say \"hi\" <img> ${'`x`'} $&amp; \\N ] --> fa:fa-car &amp;amp;"`);
    expect(text).toContain('task_1_1_1 -> task_1_2_1 [ltail=cluster_step_1_1, lhead=cluster_step_1_2, style=dashed];');
  });

  test('JSON has the nodes and the drawn edges', () => {
    const { nodes, edges } = JSON.parse(exportGraph(plan, 'json'));
    expect(nodes).toContainEqual(expect.objectContaining({ id: '1.1.1', title, parent: '1.1', status: 'done' }));
    expect(edges).toEqual([{ from: '1.1', to: '1.2', how: 'assumed' }]);
  });

  test('two tasks with one number stay two nodes', () => {
    const twins = projectOf({ ...files, '.director/goals/01-goal-1/02-part-2/tasks/01-other.md': '# Task: Other\n' });
    expect(exportGraph(twins.plan, 'mermaid').match(/task_1_2_1\w*/g)).toEqual(['task_1_2_1', 'task_1_2_1_v2']);
  });
});
