import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { nodeEnvironment } from '../../agent/launch';
import { DirectorError } from '../../plan/error';
import { isDispatching, updateBatch } from '../../project/batch';
import { markProcess } from '../../project/liveness';
import { localPath } from '../../project/local';
import { plainEnvironment } from '../../project/processes';

/** For an editor: makes sure that a dispatcher is running, as a process that outlives the window. */
export async function summonDispatcher(root: string, cliScript: string): Promise<void> {
  await updateBatch(root, (batch) => {
    if (isDispatching(batch)) return {};
    const log = fs.openSync(localPath(root, 'dispatcher.log'), 'w');
    const env = { ...plainEnvironment(), ...nodeEnvironment() };
    const child = spawn(process.execPath, [cliScript, '-C', root, 'agents', 'dispatch'], {
      ...{ env, cwd: root, detached: true, windowsHide: true },
      stdio: ['ignore', log, log],
    });
    fs.closeSync(log);
    child.on('error', () => undefined).unref();
    if (!child.pid) throw new DirectorError('Director could not start the agents. Reload the window, then try again.');
    return { dispatcher: markProcess(child.pid), halt: undefined };
  });
}
