import fs from 'node:fs';
import path from 'node:path';
import { Project } from '../../src/project/project';
import { backlogReady, writeBacklog } from './backlog';
import { director, outputOf, peakMemory, timesOf, type Call, type Command } from './command';
import type { Figure } from './figure';
import { writePlan } from './plans';

const SIZES = [
  { tasks: 100, rounds: 11, backlogRounds: 3, limit: 1.5 },
  { tasks: 1000, rounds: 11, backlogRounds: 3, limit: 1.5 },
  { tasks: 10_000, rounds: 3, backlogRounds: 1, limit: 2 },
];
const MOST_MB = 150;

/** The least that any program has to do: read each file once. */
const FLOOR = `const fs = require('node:fs');
(function read(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = folder + '/' + entry.name;
    if (entry.isDirectory()) read(file);
    else fs.readFileSync(file, 'utf8');
  }
})('.director');`;

/** `director ready --json` against the floor, and Backlog.md on the same plan. */
export function benchReady(scratch: string): Figure[] {
  const floorScript = path.join(scratch, 'floor.js');
  fs.writeFileSync(floorScript, FLOOR);
  const backlog = backlogReady();
  const figures: Figure[] = [];
  for (const { tasks, rounds, backlogRounds, limit } of SIZES) {
    for (const stage of ['under-way', 'wide-open'] as const) {
      for (const style of ['pinned', 'prose'] as const) {
        const cwd = path.join(scratch, `${tasks}-${style}-${stage}`);
        writePlan(cwd, tasks, style, stage);
        const floor: Call = { command: [process.execPath, floorScript], cwd };
        const ready = { command: director('ready', '--json'), cwd };
        const plan = `${tasks} tasks, ${stage}, ${style} needs`;
        figures.push(...against(floor, ready, `ready, ${plan}`, rounds, { times: limit, memory: MOST_MB }));
        if (!backlog || stage !== 'under-way' || style !== 'pinned') continue;
        figures.push(...against(floor, inBacklog(cwd, backlog), `Backlog.md, ${plan}`, backlogRounds));
      }
    }
  }
  return figures;
}

function against(
  floor: Call,
  call: Call,
  name: string,
  rounds: number,
  limits?: { times: number; memory: number },
): Figure[] {
  const [least = Number.NaN, time = Number.NaN] = timesOf([floor, call], rounds);
  const memory = peakMemory(call);
  if (memory === undefined) console.log(`Skipping the memory of ${name}, which needs GNU time.`);
  const times = `${time.toFixed(0)} ms against ${least.toFixed(0)} ms`;
  return [
    { name: `${name} (${times})`, value: time / least, unit: 'times the floor', limit: limits?.times },
    ...(memory === undefined
      ? []
      : [{ name: `${name}, peak memory`, value: memory, unit: 'MB', limit: limits?.memory }]),
  ];
}

/** Throws unless Backlog.md finds the very tasks ready that Director does. */
function inBacklog(root: string, command: Command): Call {
  const project = new Project(root);
  const call = { command, cwd: `${root}-backlog` };
  writeBacklog(call.cwd, project);
  const theirs = Array.from(outputOf(call).matchAll(/TASK-(\d+)/g), ([, number]) => Number(number) - 1);
  const ours = project.ready().map(({ order }) => order);
  if (theirs.sort((a, b) => a - b).join() === ours.join()) return call;
  throw new Error(`Backlog.md and Director disagree on what is ready: ${theirs.length} tasks against ${ours.length}.`);
}
