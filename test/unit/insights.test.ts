import { describe, expect, test } from 'vitest';
import { insightsOf, NO_HISTORY, type History } from '../../src/plan/insights';
import type { Plan, Task } from '../../src/plan/model';
import { closure, forRandomPlans, ids, openNeeds, planOf } from '../support/random-plans';

const NOW = new Date(2026, 2, 20, 12);
const daysAgo = (days: number) => NOW.getTime() - days * 86_400_000;
const weight = (task: Task) => ({ small: 1, medium: 2, large: 4 })[task.source.size ?? 'medium'];
const sum = (tasks: readonly Task[]) => tasks.reduce((total, task) => total + weight(task), 0);

function bruteForce(plan: Plan) {
  const open = plan.tasks.filter(({ done }) => !done);
  const above = new Map(open.map((task) => [task, closure(task, (one) => openNeeds(plan, one))]));
  const stuck = open.filter((task) => [...(above.get(task) ?? [])].some((one) => above.get(one)?.has(one)));
  const free = open.filter((task) => !stuck.includes(task));
  /** When each task ends, found by pushing the ends later until they settle. */
  const ends = (late?: Task, by = 0) => {
    const end = new Map<Task, number>();
    for (let round = 0; round < free.length; round++) {
      for (const task of free) {
        const start = Math.max(0, ...openNeeds(plan, task).map((one) => end.get(one) ?? 0));
        end.set(task, start + weight(task) + (task === late ? by : 0));
      }
    }
    return end;
  };
  const length = (late?: Task, by?: number) => Math.max(0, ...ends(late, by).values());
  return { open, above, stuck, free, ends, length, found: insightsOf(plan, NO_HISTORY, NOW) };
}

describe('against brute force', () => {
  test('the critical path is a real chain, and none is heavier', () => {
    forRandomPlans((plan) => {
      const { found, length, stuck, free } = bruteForce(plan);
      expect(ids(found.stuck)).toEqual(ids(stuck));
      expect(sum(found.criticalPath)).toBe(length());
      expect(found.points).toEqual({ critical: length(), total: sum(free) });
      found.criticalPath
        .slice(1)
        .forEach((task, at) => expect(ids(openNeeds(plan, task))).toContain(found.criticalPath[at].id));
    });
  });

  test('a task can slip by its slack without moving the end, and by no more', () => {
    forRandomPlans((plan) => {
      const { found, length, free } = bruteForce(plan);
      const end = length();
      expect(ids(found.slack.keys())).toEqual(ids(free));
      for (const [task, slack] of found.slack) expect(length(task, slack + 1)).toBe(end + 1);
    });
  });

  test('unlocks count every task that waits for a ready one', () => {
    forRandomPlans((plan) => {
      const { found, open, above } = bruteForce(plan);
      const expected = open
        .filter((task) => openNeeds(plan, task).length === 0)
        .map((task) => [task.id, open.filter((other) => above.get(other)?.has(task)).length] as const)
        .filter(([, count]) => count > 0)
        .sort(([, a], [, b]) => b - a);
      expect(found.unlocks.map(({ task, count }) => [task.id, count])).toEqual(expected);
    });
  });

  test('a bottleneck ends after everything else that several tasks need', () => {
    let seen = 0;
    forRandomPlans((plan) => {
      const { found, free, ends } = bruteForce(plan);
      const end = ends();
      const isLast = (task: Task, needs: Task[]) =>
        needs.includes(task) && needs.every((other) => other === task || end.get(other)! < end.get(task)!);
      const expected = free
        .map((task) => [task.id, ids(free.filter((other) => isLast(task, openNeeds(plan, other))))] as const)
        .filter(([, waiting]) => waiting.length > 1)
        .sort(([, a], [, b]) => b.length - a.length);
      seen += expected.length;
      expect(found.bottlenecks.map(({ task, waiting }) => [task.id, ids(waiting)])).toEqual(expected);
    });
    expect(seen).toBeGreaterThan(50);
  });

  test('tracks are the groups that needs connect', () => {
    forRandomPlans((plan) => {
      const { found, open } = bruteForce(plan);
      const linked = (a: Task) =>
        open.filter((b) => a === b || openNeeds(plan, a).includes(b) || openNeeds(plan, b).includes(a));
      const expected = new Set(open.map((task) => ids(closure(task, linked)).join()));
      expect(found.tracks.map((track) => ids(track).join()).sort()).toEqual([...expected].sort());
    });
  });

  test('every card is whole sentences, and there is one while work is left', () => {
    forRandomPlans((plan) => {
      const { found, open } = bruteForce(plan);
      expect(found.cards.length > 0).toBe(open.length > 0);
      for (const { sentence, reason } of found.cards) {
        expect(`${sentence} ${reason}`).not.toMatch(
          /undefined|NaN|Infinity|\b1 (?:tasks|points)|\b1 task (?:are|have)|[^.]$/,
        );
      }
    });
  });
});

test('counts hold across a plan of thousands of tasks', () => {
  const tasks = Array.from({ length: 10 }, () => ({ needs: [] }));
  const plan = planOf([Array.from({ length: 1000 }, (_, at) => ({ needs: at ? [`g1/s${at}`] : [], tasks }))]);
  const found = insightsOf(plan, NO_HISTORY, NOW);
  expect(found.unlocks.map(({ count }) => count)).toEqual(tasks.map(() => 9990));
  expect(found.criticalPath).toHaveLength(1000);
  expect(found.agents).toEqual({ helpful: 10, ready: 10 });
});

test('quick wins are ready and small, or finish their step, and are not being built', () => {
  const small = { needs: [], size: 'small' as const };
  const plan = planOf([
    [
      { needs: [], tasks: [small, small, { ...small, needs: ['g1/s1/t2'] }, { needs: [] }, small] },
      { needs: [], tasks: [{ needs: [], done: true }, { needs: [] }] },
    ],
  ]);
  const history = { ...NO_HISTORY, builds: { [plan.tasks[4].key]: { at: daysAgo(0), live: true } } };
  const card = insightsOf(plan, history, NOW).cards.find(({ kind }) => kind === 'quickWins');
  expect(card?.tasks.map(({ task, note }) => `${task.id} ${note}`)).toEqual([
    '1.1.2 small, unlocks 1 task',
    '1.1.1 small',
    '1.2.2 finishes its step',
  ]);
});

describe('dates', () => {
  const finished = Array.from({ length: 5 }, () => ({ needs: [], done: true }));
  const plan = planOf([
    [
      { needs: [], tasks: finished },
      { needs: ['g1/s1'], tasks: [{ needs: [], size: 'large' }] },
    ],
  ]);
  const last = plan.tasks[5];
  const insights = (ages: number[], more: Partial<History> = {}) => {
    const dates = Object.fromEntries(ages.map((age, at) => [plan.tasks[at].key, daysAgo(age)]));
    return insightsOf(plan, { ...NO_HISTORY, finished: dates, ...more }, NOW);
  };

  test('the forecast follows the pace', () => {
    const { forecast, cards } = insights([9, 7, 5, 3, 1]);
    expect(forecast).toEqual({ days: 4, date: '2026-03-24', pointsLeft: 4, pace: { tasks: 5, points: 10, days: 10 } });
    expect(cards.at(-1)?.sentence).toBe('At this pace the gameplan is done in about 4 days, around March 24, 2026.');
  });

  test.each([
    ['four tasks', [9, 7, 5, 3]],
    ['two days', [2, 2, 2, 1, 1]],
    ['work from long ago', [90, 80, 70, 2, 1]],
  ])('there is no forecast from %s', (_, ages) => {
    expect(insights(ages).forecast).toBeUndefined();
  });

  test('a task goes stale two weeks after the last thing around it moved', () => {
    const written = { [last.key]: daysAgo(40) };
    const days = (ages: number[], more: Partial<History>) => insights(ages, more).stale.map((one) => one.days);
    expect(days([30, 20], { written })).toEqual([20]);
    expect(days([30, 13], { written })).toEqual([]);
    expect(days([30, 20], { written, builds: { [last.key]: { at: daysAgo(2), live: false } } })).toEqual([]);
    expect(days([30, 20], {})).toEqual([]);
  });
});
