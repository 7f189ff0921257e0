import { describe, expect, test } from 'vitest';
import { findItem, findTask } from '../../src/plan/find';
import { needsOf, unlockedBy } from '../../src/plan/readiness';
import { waitingWords } from '../../src/plan/words';
import { planFiles, projectOf, type StepSpec, type TaskSpec } from '../support/plans';

/** The needs of task 2.3.4, in a shop's plan, when it says this. */
function needsWhen(last: Partial<TaskSpec>) {
  const { plan } = projectOf(
    planFiles(
      [{ title: 'Accounts', tasks: ['User table', 'Login page'] }, { tasks: ['Marketing copy'] }],
      [
        { tasks: ['Tax rules', 'Coupon table'] },
        { tasks: ['Shipping rates', 'Address book'] },
        { tasks: ['Build the checkout form', 'Card payments', 'Receipt e-mail', { title: 'Order page', ...last }] },
        { tasks: ['Refunds'] },
      ],
    ),
  );
  return needsOf(plan, findTask(plan, '2.3.4'))
    .map(({ target, how }) => `${target.id} ${how}`)
    .sort()
    .join(', ');
}

const ASSUMED = '2.3.1 assumed, 2.3.2 assumed, 2.3.3 assumed';

describe('Needs First', () => {
  test.each([
    ['Nothing -- this can be built alongside Step 2.', ''],
    ['**None.** Task 2 can come later.', ''],
    ['N/A', ''],
    ['- nothing', ''],
    ['', ''],
    ['Nothing except Task 1.', '2.3.1 named'],
    ['Needs the receipt from the previous task.', '2.3.3 named'],
    ['The previous two tasks', '2.3.2 named, 2.3.3 named'],
    ['All previous tasks in this step.', '2.3.1 named, 2.3.2 named, 2.3.3 named'],
    ['The previous step', '2.2 named'],
    ['Step 2', '2.2 named'],
    ['Steps 1 and 2', '2.1 named, 2.2 named'],
    ['Step 1, Step 2', '2.1 named, 2.2 named'],
    ['Tasks 1-3', '2.3.1 named, 2.3.2 named, 2.3.3 named'],
    ['Goal 1', '1 named'],
    ['Goal 1 Step 1', '1.1 named'],
    ['Goal 1, Step 2', '1.2 named'],
    ['Step 2 of Goal 1', '1.2 named'],
    ['Task 2 in Step 1', '2.1.2 named'],
    ['Task 1.1.2', '1.1.2 named'],
    ['Step 2 and the copy from Goal 1', '1 named, 2.2 named'],
    ['Step 2 from Goal 1', '1.2 named'],
    ['- Task 1\n- Step 1', '2.1 named, 2.3.1 named'],
    ['Step 3', '2.3.1 named, 2.3.2 named, 2.3.3 named'],
    ['Step 4', '2.4 named'],
    ['Rates and addresses from Step 2', '2.2 named'],
    ['The address list (Step 2).', '2.2 named'],
    ['Checkout form built', '2.3.1 matched'],
    ['Tax rules and the coupon table both in place', '2.1.1 matched, 2.1.2 matched'],
    ['Checkout form built (Step 4 will reuse it)', '2.3.1 matched'],
    ['Checkout form built, so that Step 4 can start.', '2.3.1 matched'],
    ['Card payments working and the copy from Goal 1', '1 named, 2.3.2 matched'],
    ['Refunds working', ASSUMED],
    ['Chapters 4-6 approved', ASSUMED],
    ['Step 2 of the setup wizard', ASSUMED],
    ['Step 9', ASSUMED],
    ['All of that in place.', ASSUMED],
    ['需要登录页面', ASSUMED],
    ['A signed contract and Step 1', `2.1 named, ${ASSUMED}`],
  ])('%j needs %j', (needs, expected) => {
    expect(needsWhen({ needs })).toBe(expected);
  });

  test('pinned needs replace the prose', () => {
    const front = 'needs: [goal-1/accounts/login-page, goal-2/part-1]';
    expect(needsWhen({ needs: 'Step 2', front })).toBe('1.1.2 pinned, 2.1 pinned');
    expect(needsWhen({ needs: 'Step 2', front: 'needs: []' })).toBe('');
  });

  test('a step or first task that cannot be placed waits for everything earlier', () => {
    const vague: StepSpec[] = [
      { tasks: ['A'] },
      { needs: 'Sign-off', tasks: ['B'] },
      { tasks: [{ title: 'C', needs: 'Sign-off' }] },
    ];
    const { plan } = projectOf(planFiles([{ tasks: ['Z'] }], vague));
    const ids = (id: string) => needsOf(plan, findTask(plan, id)).map(({ target }) => target.id);
    expect([ids('2.2.1'), ids('2.3.1')]).toEqual([
      ['1', '2.1'],
      ['1', '2.1', '2.2'],
    ]);
    expect(waitingWords(plan, findTask(plan, '2.3.1'))).toBe('probably needs the goal "Outcome 1" and 2 more first');
  });
});

describe('ready', () => {
  const readyIn = (...steps: StepSpec[]) =>
    projectOf(planFiles(steps))
      .ready()
      .map(({ id }) => id);

  test("waits for a task's own needs and for all tasks of its step's", () => {
    const later = { needs: 'Step 1', tasks: ['C', { title: 'D', needs: 'Task 1' }] };
    expect(readyIn({ tasks: [{ title: 'A', done: true }, 'B'] }, later)).toEqual(['1.1.2']);
    expect(readyIn({ tasks: [{ title: 'A', done: true }] }, later)).toEqual(['1.2.1']);
  });

  test('is ordered by priority, then by number', () => {
    const tasks = Array.from({ length: 101 }, (_, at): TaskSpec => ({ title: `T${at}` }));
    [tasks[0].front, tasks[50].front] = ['priority: 3', 'priority: 0'];
    const ready = readyIn({ tasks });
    expect([ready[0], ...ready.slice(-4)]).toEqual(['1.1.51', '1.1.99', '1.1.100', '1.1.101', '1.1.1']);
  });

  test('an unknown pinned need and a cycle are problems, and their tasks are not ready', () => {
    const tasks = [
      { title: 'A', needs: 'Task 2' },
      { title: 'B', needs: 'Task 1' },
      { title: 'C', front: 'priority: 1\nneeds: [gone]' },
      'D',
    ];
    const project = projectOf(planFiles([{ tasks }]));
    expect(project.ready().map(({ id }) => id)).toEqual(['1.1.4']);
    expect(project.problems).toMatchObject([
      { line: 3, message: expect.stringContaining('"gone", which is not in the gameplan') },
      { message: expect.stringContaining('need each other, so none can start: 1.1.1 "A", 1.1.2 "B"') },
    ]);
  });

  test('a task unlocks what names it or its step', () => {
    const steps = [
      { tasks: ['A', { title: 'B', needs: 'Task 1' }] },
      { needs: 'Step 1', tasks: [{ title: 'C', needs: 'Step 1' }] },
    ];
    const { plan } = projectOf(planFiles(steps));
    expect(unlockedBy(plan, findTask(plan, '1.1.1')).map(({ id }) => id)).toEqual(['1.1.2', '1.2']);
    expect(findItem(plan, '01.02').title).toBe('Part 2');
  });
});
