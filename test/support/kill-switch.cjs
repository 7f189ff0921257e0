// Loaded before the command: kills it outright at one of its steps, such as a change to the disk or a program's start.
// KILL_BEFORE is a pattern for which of these count, and KILL_AT the one to die at.
const fs = require('node:fs');
const { onEachStep } = require('./steps.cjs');

const counts = new RegExp(process.env.KILL_BEFORE ?? '');
let left = Number(process.env.KILL_AT ?? 1);
// What the command starts is left alone.
delete process.env.NODE_OPTIONS;

onEachStep((step) => {
  if (!counts.test(step) || --left !== 0) return;
  fs.writeSync(2, `Killed before: ${step}\n`);
  process.kill(process.pid, 'SIGKILL');
});
