// Tells a listener of each step that this process takes: `write <file>` and `run <command>` just before they happen,
// so that the listener can throw or die in their place, and `read <real path>` once a file or folder has been opened.
const childProcess = require('node:child_process');
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

/** Each call, and which of its arguments is the file that it changes. */
const WRITES = { rename: 1, copyFile: 1, symlink: 1, writeFile: 0, appendFile: 0, mkdir: 0, unlink: 0, rm: 0 };

/** Gives the function that stops it. */
exports.onEachStep = function (listener) {
  const originals = [];
  const wrap = (owner, name, around) => {
    const original = owner[name];
    originals.push([owner, name, original]);
    owner[name] = function (...args) {
      return around(args, () => original.apply(this, args));
    };
    Object.setPrototypeOf(owner[name], original);
  };
  for (const [call, at] of Object.entries(WRITES)) {
    const tell = (args) => {
      const changesNothing = call === 'mkdir' ? fs.existsSync(args[at]) : call === 'rm' && !fs.existsSync(args[at]);
      if (!changesNothing) listener(`write ${args[at]}`, call);
    };
    wrap(fs, `${call}Sync`, (args, proceed) => (tell(args), proceed()));
    wrap(fs, call, (args, proceed) => {
      try {
        tell(args);
      } catch (error) {
        return process.nextTick(args.at(-1), error);
      }
      return proceed();
    });
  }
  for (const call of ['spawn', 'spawnSync', 'execFile', 'execFileSync']) {
    wrap(childProcess, call, ([program, args, options], proceed) => {
      const index = options?.env?.GIT_INDEX_FILE ? ['(in a scratch index)'] : [];
      listener(`run ${[program, ...(Array.isArray(args) ? args : []), ...index].join(' ')}`, call);
      return proceed();
    });
  }
  for (const call of ['open', 'readFile', 'readdir']) {
    wrap(fs, `${call}Sync`, ([file], proceed) => {
      const result = proceed();
      if (typeof file === 'string' && fs.existsSync(file)) listener(`read ${fs.realpathSync.native(file)}`, call);
      return result;
    });
  }
  syncBuiltinESMExports();
  return () => {
    for (const [owner, name, original] of originals) owner[name] = original;
    syncBuiltinESMExports();
  };
};
