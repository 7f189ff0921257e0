import path from 'node:path';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout';
import { claudeEnvironment, scratchPath, trustFolders } from './claude';
import { Folder, removeFolder, scratchFolder } from './folder';
import { ScriptedModel } from './scripted-model';
import { startVsCode, type VsCode } from './vscode';
import type { Workbench } from './workbench';

/** A real VS Code with the packaged extension, shared by a file's tests, and a scripted model behind Claude Code. */
export function useEditor({ node = false, trust = false, settings = {} } = {}) {
  const world = {} as { model: ScriptedModel; home: string; vsCode: VsCode; window?: Workbench };
  beforeAll(async () => {
    [world.home, world.model] = [scratchFolder(), await ScriptedModel.start()];
    const PATH = scratchPath(world.home, { node });
    const env = {
      PATH,
      SHELL: `${PATH}/bash`,
      npm_config_update_notifier: 'false',
      ...claudeEnvironment(world.home, world.model),
    };
    world.vsCode = await startVsCode({ vsix: path.join(CHECKOUT, 'director.vsix'), env, trust, settings });
  });
  beforeEach(({ task, onTestFailed }) => {
    onTestFailed(async () => {
      await world.window?.screenshot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 60)}`);
      console.error('VS Code was showing:', await world.window?.messages());
    });
  });
  afterAll(async () => {
    await world.vsCode?.stop();
    world.model.stop();
    removeFolder(world.home);
  });

  /** A project folder that lasts as long as VS Code does. */
  const folder = (name: string) => new Folder(path.join(world.home, 'projects', name));
  const open = async (target: Folder | string) => {
    const root = typeof target === 'string' ? target : target.root;
    trustFolders(world.home, root);
    world.window = await world.vsCode.open(root);
    await world.window.openView('Director');
    return world.window;
  };
  return { world, folder, open };
}
