import fs from 'node:fs';
import path from 'node:path';
import { runProgram } from '../programs';

const PER_STEP = 5;
const PER_GOAL = 5;
const SIZES = ['small', 'medium', 'large'];
const THINGS = ['invoice', 'profile', 'search', 'basket', 'report', 'calendar', 'message', 'gallery', 'billing'];
const PARTS = ['form', 'list', 'table', 'export', 'filter'];
const PROSE = 'Work out the details from the code around it, and keep to the conventions of the project. ';

/** How a plan states its needs: pinned in front matter as Director writes them, or in prose as the plugin does. */
export type Style = 'pinned' | 'prose';

/**
 * `under-way`: a third is done, and each step needs the one before it in its goal. `wide-open`: nothing is done, and no
 * step waits. `one-chain`: nothing is done, and each step needs the one before it in the whole plan.
 */
export type Stage = 'under-way' | 'wide-open' | 'one-chain';

export function writePlan(root: string, tasks: number, style: Style, stage: Stage = 'under-way'): void {
  const isUnderWay = stage === 'under-way';
  const write = (file: string, text: string): void => {
    fs.mkdirSync(path.dirname(path.join(root, '.director', file)), { recursive: true });
    fs.writeFileSync(path.join(root, '.director', file), text);
  };
  const named = (number: number, slug: string): string => `${String(number).padStart(2, '0')}-${slug}`;
  const pin = (needs: readonly string[]): string =>
    style === 'pinned' ? `---\nneeds: [${needs.join(', ')}]\n---\n\n` : '';
  write('VISION.md', '# Vision\n\n## What It Does\n\nA large made-up product, for measuring.\n');

  for (let index = 0; index < tasks; index++) {
    const stepIndex = Math.floor(index / PER_STEP);
    const [goal, step, task] = [
      Math.floor(stepIndex / PER_GOAL) + 1,
      (stepIndex % PER_GOAL) + 1,
      (index % PER_STEP) + 1,
    ];
    const thing = `${THINGS[stepIndex % THINGS.length]} ${stepIndex + 1}`;
    const goalFolder = `goals/${named(goal, `area-${goal}`)}`;
    const stepFolder = `${goalFolder}/${named(step, `part-${step}`)}`;
    if (step === 1 && task === 1) write(`${goalFolder}/GOAL.md`, `# Goal ${goal}: People can use area ${goal}\n`);
    if (task === 1) {
      const inGoal = stage !== 'wide-open' && step > 1;
      const acrossGoals = stage === 'one-chain' && step === 1 && goal > 1;
      const needs = inGoal ? `Needs Step ${step - 1} working.` : acrossGoals ? 'The previous step.' : 'Nothing.';
      const before = inGoal ? `area-${goal}/part-${step - 1}` : `area-${goal - 1}/part-${PER_GOAL}`;
      const front = pin(inGoal || acrossGoals ? [before] : []);
      write(`${stepFolder}/STEP.md`, `${front}# Step ${step}: The ${thing} screen\n\n## Needs First\n\n${needs}\n`);
    }
    const needs = ['Nothing -- this can start right away.', 'Needs the previous task.', `The ${thing} form built.`][
      Math.min(task - 1, 2)
    ];
    const front = pin(task > 1 ? [`area-${goal}/part-${step}/${PARTS[0]}`] : []);
    write(
      `${stepFolder}/tasks/${named(task, PARTS[task - 1] ?? '')}${isUnderWay && index < tasks / 3 ? '.done' : ''}.md`,
      `${front}# Task: Build the ${thing} ${PARTS[task - 1]}\n\n## What To Do\n\n${PROSE.repeat(5)}\n\n## Why It Matters\n\n${PROSE.repeat(2)}\n\n` +
        `## Size\n\n**Estimate:** ${SIZES[index % SIZES.length]}\n\n${PROSE}\n\n## Done When\n\n${'- [ ] It can be seen working\n'.repeat(4)}\n## Needs First\n\n${needs}\n`,
    );
  }
}

export function startHistory(cwd: string): void {
  const settings = ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.invalid', '-c', 'gc.auto=0'];
  for (const args of [['init'], ['add', '--all'], [...settings, 'commit', '--quiet', '--no-gpg-sign', '-m', 'Start']]) {
    runProgram('git', args, { cwd });
  }
}
