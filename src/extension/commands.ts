import * as vscode from 'vscode';
import { INSTALL_PAGE } from '../agent/find-claude';
import { DirectorError, explain, type Remedy } from '../plan/error';
import type { Reading } from '../workflows/overview';
import { Cancelled } from '../workflows/user';
import { notify, type Buttons } from './messages';

/** What a command acts on: a project, and maybe a goal, step or task in it. Tree nodes have this shape too. */
export interface Target {
  readonly root: string;
  readonly key?: string;
}

/** Each command, and whether it may run programs, which an untrusted workspace must not. */
const COMMANDS = {
  'director.setUp': 'safe',
  'director.openDashboard': 'safe',
  'director.showStatus': 'safe',
  'director.resume': 'safe',
  'director.review': 'safe',
  'director.exportGraph': 'safe',
  'director.import': 'runs',
  'director.export': 'safe',
  'director.addNeed': 'safe',
  'director.openItem': 'safe',
  'director.goToTask': 'safe',
  'director.captureIdea': 'safe',
  'director.previewBrief': 'safe',
  'director.showNeeds': 'safe',
  'director.showUnlocks': 'safe',
  'director.openVision': 'safe',
  'director.checkHealth': 'safe',
  'director.refresh': 'safe',
  'director.showTerminal': 'safe',
  'director.addGoal': 'safe',
  'director.addStep': 'safe',
  'director.addTask': 'safe',
  'director.rename': 'safe',
  'director.resize': 'safe',
  'director.move': 'safe',
  'director.moveUp': 'safe',
  'director.moveDown': 'safe',
  'director.remove': 'safe',
  'director.undoEdit': 'safe',
  'director.archive': 'safe',
  'director.showSettings': 'safe',
  'director.inspect': 'runs',
  'director.inspectOther': 'runs',
  'director.checkRules': 'runs',
  'director.tidyUp': 'runs',
  'director.showInspection': 'safe',
  'director.reviewCode': 'runs',
  'director.draftSpecs': 'runs',
  'director.renameInCode': 'runs',
  'director.stopInspecting': 'safe',
  'director.fixFindings': 'runs',
  'director.findingToTask': 'runs',
  'director.findingToIdea': 'runs',
  'director.dismissFinding': 'runs',
  'director.openPlace': 'safe',
  'director.buildNext': 'runs',
  'director.buildTask': 'runs',
  'director.continueBuild': 'runs',
  'director.stopBuild': 'runs',
  'director.buildStep': 'runs',
  'director.buildGoal': 'runs',
  'director.buildAll': 'runs',
  'director.tryWays': 'runs',
  'director.showAgents': 'safe',
  'director.pauseAgents': 'runs',
  'director.resumeAgents': 'runs',
  'director.stopAgents': 'runs',
  'director.clearAgents': 'runs',
  'director.approveAgent': 'runs',
  'director.replyToAgent': 'runs',
  'director.retryAgent': 'runs',
  'director.seeAgentChanges': 'runs',
  'director.takeOverAgent': 'runs',
  'director.stopAgent': 'runs',
  'director.discardAgent': 'runs',
  'director.markDone': 'runs',
  'director.reopen': 'runs',
  'director.goBack': 'runs',
  'director.bringBack': 'runs',
  'director.finishBranch': 'runs',
  'director.seeChanges': 'runs',
  'director.setChecks': 'runs',
  'director.logIn': 'runs',
  'director.onboard': 'runs',
  'director.refreshNotes': 'runs',
  'director.blueprint': 'runs',
  'director.pivot': 'runs',
  'director.brainstorm': 'runs',
  'director.continueBrainstorm': 'runs',
  'director.followBrainstorm': 'runs',
  'director.design': 'runs',
  'director.decision': 'runs',
  'director.architecture': 'runs',
  'director.connect': 'runs',
  'director.quick': 'runs',
  'director.dismissQuick': 'runs',
  'director.takeIdea': 'safe',
  'director.ideas': 'safe',
  'director.editIdea': 'safe',
  'director.deleteIdea': 'safe',
  'director.restoreIdea': 'safe',
  'director.whatNext': 'safe',
  'director.getStarted': 'safe',
} as const;

export type CommandId = keyof typeof COMMANDS;

const UNTRUSTED = 'This folder is open in Restricted Mode, so Director only reads it. Trust it to build and save.';

const REMEDIES: Readonly<Record<Remedy, Buttons>> = {
  'install-claude': {
    'How to Install': () => vscode.env.openExternal(vscode.Uri.parse(INSTALL_PAGE)),
    'Open Setting': () => vscode.commands.executeCommand('workbench.action.openSettings', 'director.claudePath'),
  },
  'log-in': { 'Log In': () => execute('director.logIn') },
  'set-up': { 'Set Up Project': () => execute('director.setUp') },
  onboard: { Onboard: () => execute('director.onboard') },
  blueprint: { Blueprint: () => execute('director.blueprint') },
  trust: { 'Manage Trust': () => vscode.commands.executeCommand('workbench.trust.manage') },
};

export function assertTrusted(): void {
  if (!vscode.workspace.isTrusted) throw new DirectorError(UNTRUSTED, { remedy: 'trust' });
}

/** Reading the history runs git, which an untrusted workspace must not. */
export function reading(): Reading {
  return { withoutHistory: !vscode.workspace.isTrusted };
}

type Handler = (target: Target | undefined) => unknown;

const handlers = new Map<CommandId, Handler>();

export function register(id: CommandId, handle: Handler): vscode.Disposable {
  handlers.set(id, handle);
  return { dispose: () => handlers.delete(id) };
}

/** Gives VS Code every command. `registerRest` is called when the first one that has no handler yet is used. */
export function offerCommands(registerRest: () => Promise<void>): vscode.Disposable[] {
  const ids = Object.keys(COMMANDS) as CommandId[];
  let rest: Promise<void> | undefined;
  const complete = async (): Promise<void> => {
    await registerRest();
    const missing = ids.filter((id) => !handlers.has(id));
    if (missing.length > 0) throw new Error(`Nothing handles ${missing.join(', ')}.`);
  };
  return ids.map((id) =>
    vscode.commands.registerCommand(id, (argument: unknown) =>
      reportingErrors(async () => {
        if (COMMANDS[id] === 'runs') assertTrusted();
        if (!handlers.has(id)) await (rest ??= complete());
        await handlers.get(id)?.(asTarget(argument));
      }),
    ),
  );
}

export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (error instanceof Cancelled) return;
    const failure = explain(error);
    console.warn(`Director: ${failure.message}`, failure.details ?? '');
    notify('warning', failure, failure.remedy && REMEDIES[failure.remedy]);
  }
}

export async function execute(id: CommandId, target?: Target): Promise<void> {
  await vscode.commands.executeCommand(id, target);
}

/** A command for a CodeLens, tree item or the status bar to carry. */
export function link(title: string, command: CommandId, target?: Target): vscode.Command {
  return { title, command, arguments: target ? [target] : [] };
}

/** Opens a file, at a line counted from 1. */
export function openLink(title: string, uri: vscode.Uri, line?: number): vscode.Command {
  const selection = line ? new vscode.Range(line - 1, 0, line - 1, 0) : undefined;
  return { title, command: 'vscode.open', arguments: [uri, { selection }] };
}

function asTarget(argument: unknown): Target | undefined {
  const { root, key } = (argument ?? {}) as Record<string, unknown>;
  if (typeof root !== 'string') return undefined;
  return typeof key === 'string' ? { root, key } : { root };
}
