import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout';
import { commandEnvironment } from './claude';
import { Folder, removeFolder, scratchFolder } from './folder';
import { planFiles } from './plans';
import { ScriptedModel } from './scripted-model';

export const CLI = path.join(CHECKOUT, 'dist/cli.js');

/** The built `director` command, in an environment made from nothing, with a scripted model behind Claude Code. */
export function useDirector() {
  const world = {} as { model: ScriptedModel; home: string; env: NodeJS.ProcessEnv };
  beforeAll(async () => {
    const [home, model] = [scratchFolder(), await ScriptedModel.start()];
    Object.assign(world, { model, home, env: commandEnvironment(home, model) });
  });
  afterAll(() => {
    world.model.stop();
    removeFolder(world.home);
  });

  const start = (folder: Folder, args: string[], env: NodeJS.ProcessEnv = {}) => {
    const child = spawn(process.execPath, [CLI, ...args], {
      cwd: folder.root,
      env: { ...world.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
    });
    const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]).then(
      ([out, errors, [code]]) => ({ code: code as number | null, out, errors, said: out + errors }),
    );
    return { pid: child.pid as number, ended };
  };
  const director = (folder: Folder, ...args: string[]) => start(folder, args).ended;
  const json = async (folder: Folder, ...args: string[]) => JSON.parse((await director(folder, ...args, '--json')).out);
  const statusOf = async (folder: Folder, id: string): Promise<string> => (await json(folder, 'show', id)).status;
  return { world, start, director, json, statusOf };
}

export const STEP = '.director/goals/01-goal-1/01-part-1';
export const GREETING = `${STEP}/tasks/01-greeting`;
export const CHECK = 'grep -q hello greeting.txt';

/** Three tasks, of which the second needs the first. The check passes once greeting.txt says hello. */
export function smallProject(config: object = {}, folder = Folder.scratch()) {
  return folder.write({
    ...planFiles([{ tasks: ['Greeting', { title: 'Farewell', needs: 'The previous task.' }, 'Colours'] }]),
    '.director/VISION.md': '# Vision\n\n## What It Does\n\nGreets people.\n',
    '.director/config.json': JSON.stringify({ config_version: 1, checks: [CHECK], ...config }),
    'notes.txt': 'one\ntwo\nthree\nfour\nfive\nsix\nseven\n',
  });
}
