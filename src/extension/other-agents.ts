/** Offers the plan to other agents: those that read `.mcp.json`, and the editor's own. */
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { version } from '../../package.json';
import { register, reportingErrors } from './commands';
import { saveEditors } from './editors';
import { editorUser, notify } from './messages';
import { pickProject } from './pick';
import type { Workspace } from './workspace';

/** What VS Code has had since 1.101, which is newer than the oldest version that Director runs in. */
interface McpSupport {
  readonly McpStdioServerDefinition?: new (
    label: string,
    command: string,
    args: string[],
    env: Record<string, string>,
    version: string,
  ) => object;
  readonly lm?: {
    readonly registerMcpServerDefinitionProvider?: (
      id: string,
      provider: { onDidChangeMcpServerDefinitions: vscode.Event<void>; provideMcpServerDefinitions: () => object[] },
    ) => vscode.Disposable;
  };
}

export function registerOtherAgents(workspace: Workspace, context: vscode.ExtensionContext): vscode.Disposable[] {
  const cliScript = context.asAbsolutePath('dist/cli.js');
  // The extension's folder changes with each update, so `.mcp.json` names a script that is pointed at it afresh.
  const launcher = path.join(context.globalStorageUri.fsPath, 'director.cjs');
  const pointLauncher = async (): Promise<void> => {
    const script = `require(${JSON.stringify(cliScript)});\n`;
    if ((await fs.promises.readFile(launcher, 'utf8').catch(() => '')) === script) return;
    await fs.promises.mkdir(path.dirname(launcher), { recursive: true });
    await fs.promises.writeFile(launcher, script);
  };
  if (fs.existsSync(launcher)) void reportingErrors(pointLauncher);

  return [
    register('director.connect', async (target) => {
      const { root } = await pickProject(workspace, target);
      await saveEditors(root, 'all');
      await pointLauncher();
      const { connectAgents } = await import('../workflows/other-agents/connect');
      notify('info', await connectAgents(root, launcher, editorUser));
    }),
    ...offerToEditor(workspace, cliScript),
  ];
}

function offerToEditor(workspace: Workspace, cliScript: string): vscode.Disposable[] {
  const { McpStdioServerDefinition: Definition, lm } = vscode as McpSupport;
  if (!Definition || !lm?.registerMcpServerDefinitionProvider) return [];
  const roots = (): string[] => (vscode.workspace.isTrusted ? workspace.projects.map(({ root }) => root) : []);
  const changed = new vscode.EventEmitter<void>();
  let offered = roots().join('\n');
  return [
    changed,
    lm.registerMcpServerDefinitionProvider('director', {
      onDidChangeMcpServerDefinitions: changed.event,
      provideMcpServerDefinitions: () =>
        roots().map((root, _, all) => {
          const label = all.length > 1 ? `Director (${workspace.nameOf(root)})` : 'Director';
          const args = [cliScript, '-C', root, 'mcp'];
          return new Definition(label, process.execPath, args, { ELECTRON_RUN_AS_NODE: '1' }, version);
        }),
    }),
    workspace.follow(() => {
      const before = offered;
      offered = roots().join('\n');
      if (offered !== before) changed.fire();
    }),
  ];
}
