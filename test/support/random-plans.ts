/** Small random plans, and the slow, obvious answers to hold the graph algorithms against. */
import fc from 'fast-check';
import { assemblePlan } from '../../src/plan/assemble';
import { absentItemFile } from '../../src/plan/item-file';
import { tasksOf, type Plan, type Size, type Task } from '../../src/plan/model';

export interface TaskShape {
  needs: string[];
  size?: Size | null;
  done?: boolean;
}

/** Goal 1 has the slug path `g1`, its second step `g1/s2`, and that step's third task `g1/s2/t3`. */
export function planOf(goals: { needs: string[]; tasks: TaskShape[] }[][]) {
  const source = (needs: string[], size: Size | null = null) => ({ ...absentItemFile(), size, settings: { needs } });
  return assemblePlan(
    goals.map((steps, g) => {
      const goal = `.director/goals/${g + 1}-g${g + 1}`;
      return {
        folder: goal,
        file: `${goal}/GOAL.md`,
        source: source([]),
        steps: steps.map((step, s) => {
          const folder = `${goal}/${s + 1}-s${s + 1}`;
          const tasks = step.tasks.map(({ needs, size, done = false }, t) => {
            const file = `${folder}/tasks/${t + 1}-t${t + 1}${done ? '.done' : ''}.md`;
            return { file, source: source(needs, size), done };
          });
          return { folder, file: `${folder}/STEP.md`, source: source(step.needs), tasks };
        }),
      };
    }),
  );
}

const picks = (most: number) => fc.array(fc.nat(1000), { maxLength: most });
const task = fc.record({
  needs: picks(3),
  size: fc.constantFrom<Size | null>('small', 'medium', 'large', null),
  done: fc.nat(3).map((roll) => roll === 0),
});
const step = fc.record({ needs: picks(2), tasks: fc.array(task, { maxLength: 4 }) });
const goals = fc.array(fc.array(step, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });

/** Half of them need only what comes earlier. In the others one need in five can point anywhere, so cycles occur. */
const randomPlans = fc.tuple(goals, fc.boolean()).map(([shapes, isWild]) => {
  const paths = shapes.flatMap((steps, g) => [
    ...steps.flatMap(({ tasks }, s) => [
      ...tasks.map((_, t) => `g${g + 1}/s${s + 1}/t${t + 1}`),
      `g${g + 1}/s${s + 1}`,
    ]),
    `g${g + 1}`,
  ]);
  const pins = (rolls: number[], own: string) => {
    const earlier = paths.findIndex((path) => path.startsWith(own));
    return rolls.flatMap((roll) => paths[(roll >> 2) % (isWild && roll % 5 === 0 ? paths.length : earlier)] ?? []);
  };
  return planOf(
    shapes.map((steps, g) =>
      steps.map(({ needs, tasks }, s) => ({
        needs: pins(needs, `g${g + 1}/s${s + 1}`),
        tasks: tasks.map((one, t) => ({ ...one, needs: pins(one.needs, `g${g + 1}/s${s + 1}/t${t + 1}`) })),
      })),
    ),
  );
});

export function forRandomPlans(check: (plan: Plan) => void) {
  fc.assert(fc.property(randomPlans, check), { seed: 20_260_301, numRuns: 400 });
}

/** The tasks that a task waits for directly. */
export function directNeeds(plan: Plan, of: Task) {
  const targets = [of, of.step].flatMap((owner) => plan.needs.get(owner)).map(({ target }) => target);
  return [...new Set(targets.flatMap(tasksOf))];
}

export function openNeeds(plan: Plan, of: Task) {
  return directNeeds(plan, of).filter(({ done }) => !done);
}

/** Everything that one or more hops lead to. */
export function closure<Node>(from: Node, hop: (node: Node) => readonly Node[]) {
  const found = new Set(hop(from));
  for (const node of found) for (const next of hop(node)) found.add(next);
  return found;
}

export function ids(tasks: Iterable<Task>) {
  return [...tasks].sort((a, b) => a.order - b.order).map(({ id }) => id);
}
