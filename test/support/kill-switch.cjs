// Loaded before the command: kills it outright as it is about to make a change to the disk, or to start a program.
// KILL_BEFORE is a pattern for which of these count, and KILL_AT the one to die at.
const childProcess = require('node:child_process');
const fs = require('node:fs');

const counts = new RegExp(process.env.KILL_BEFORE ?? '');
let left = Number(process.env.KILL_AT ?? 1);
// What the command starts is left alone.
delete process.env.NODE_OPTIONS;

function before(owner, name, describe) {
  const original = owner[name];
  owner[name] = function (...args) {
    const step = describe(...args);
    if (counts.test(step) && --left === 0) {
      fs.writeSync(2, `Killed before: ${step}\n`);
      process.kill(process.pid, 'SIGKILL');
    }
    return original.apply(this, args);
  };
}

for (const name of ['rename', 'renameSync']) before(fs, name, (_, to) => `write ${to}`);
for (const name of ['unlinkSync', 'rmSync', 'writeFileSync']) before(fs, name, (file) => `write ${file}`);
before(childProcess, 'spawn', (program, args) => `run ${[program, ...(Array.isArray(args) ? args : [])].join(' ')}`);
