import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { commandEnvironment } from '../../test/support/claude';
import { planFiles } from '../../test/support/plans';
import { finish, ScriptedModel, write } from '../../test/support/scripted-model';
import { CHECKOUT } from '../checkout';
import type { Figure } from './figure';

const AGENT_SECONDS = 20;

/** Twelve tasks each, by what they need, with the fewest rounds in which three agents could build them. */
const SHAPES: Readonly<Record<string, { rounds: number; needs: readonly (readonly number[])[] }>> = {
  'a chain of four after eight free tasks': { rounds: 4, needs: [[], [], [], [], [], [], [], [], [], [8], [9], [10]] },
  'three diamonds': { rounds: 7, needs: [[], [0], [0], [0], [1, 2, 3], [4], [4], [4], [5, 6, 7], [8], [8], [9, 10]] },
};

/** The real Claude Code, whose model takes a fixed time. Starting it, checking and landing all count against us. */
export async function benchAgents(scratch: string): Promise<Figure[]> {
  const model = await ScriptedModel.start();
  const figures: Figure[] = [];
  try {
    for (const [name, { rounds, needs }] of Object.entries(SHAPES)) {
      const options = { cwd: path.join(scratch, name), env: commandEnvironment(scratch, model) };
      const run = (program: string, ...args: string[]): Promise<unknown> => promisify(execFile)(program, args, options);
      writeProject(options.cwd, needs);
      await run('git', 'config', '--global', 'user.name', 'Bench');
      await run('git', 'config', '--global', 'user.email', 'bench@example.com');
      model.playTasks((title) => [() => sleep(AGENT_SECONDS * 1000, write(`${title}.txt`, title)), finish()]);
      const began = performance.now();
      await run(process.execPath, path.join(CHECKOUT, 'dist/cli.js'), 'build', '--all', '--agents', '3', '--yes');
      const [took, best] = [(performance.now() - began) / 1000, rounds * AGENT_SECONDS];
      const against = `${took.toFixed(0)} s against ${best} s`;
      figures.push({ name: `agents, ${name} (${against})`, value: took / best, unit: 'times the best', limit: 1.3 });
    }
  } finally {
    model.stop();
  }
  return figures;
}

function writeProject(root: string, needs: readonly (readonly number[])[]): void {
  const tasks = needs.map((needed, at) => ({
    title: `t${at}`,
    front: `needs: [${needed.map((one) => `goal-1/part-1/t${one}`).join(', ')}]`,
  }));
  const files = {
    ...planFiles([{ tasks }]),
    '.director/config.json': '{ "checks": ["ls"] }',
    'README.md': '# Bench\n',
  };
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
}
