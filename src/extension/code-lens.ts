import * as vscode from 'vscode';
import type { TaskState } from '../plan/appearance';
import { isFinished, tasksOf, type Goal, type Item, type Step, type Task } from '../plan/model';
import { folderName } from '../plan/needs/elsewhere';
import { needsElsewhereOf, needsOf, unlockedBy } from '../plan/readiness';
import { capitalised, isGuess, progressWords, shorten } from '../plan/words';
import type { Project } from '../project/project';
import { appearanceOf, glyphOf } from './appearance';
import { link, openLink, type CommandId } from './commands';
import { withoutIcons } from './literal';
import { fileUri, type Workspace } from './workspace';

const MOST_LINKS = 2;

const ACTIONS: Readonly<Record<TaskState, readonly (readonly [string, CommandId])[]>> = {
  ready: [
    ['$(play) Build', 'director.buildTask'],
    ['Mark done', 'director.markDone'],
  ],
  waiting: [
    ['Build', 'director.buildTask'],
    ['Mark done', 'director.markDone'],
  ],
  broken: [['Mark done', 'director.markDone']],
  building: [
    ['Show terminal', 'director.showTerminal'],
    ['Stop', 'director.stopBuild'],
  ],
  'needs-you': [
    ['Show terminal', 'director.showTerminal'],
    ['Stop', 'director.stopBuild'],
  ],
  stopped: [
    ['$(debug-continue) Continue', 'director.continueBuild'],
    ['Mark done', 'director.markDone'],
  ],
  done: [
    ['See changes', 'director.seeChanges'],
    ['Reopen', 'director.reopen'],
  ],
};

const WITH_AGENT = [['Show agent', 'director.showAgents']] as const;

export function registerCodeLens(workspace: Workspace): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<void>();
  const provideCodeLenses = ({ uri }: vscode.TextDocument): vscode.CodeLens[] => {
    const { project, item } = workspace.locate(uri) ?? {};
    if (!project || !item) return [];
    const at = (line: number, commands: readonly vscode.Command[]): vscode.CodeLens[] =>
      commands.map((command) => new vscode.CodeLens(new vscode.Range(line - 1, 0, line - 1, 0), spaced(command)));
    const { titleLine, needsLine } = item.source;
    return [
      ...at(titleLine, item.kind === 'task' ? taskActions(project, item) : progressActions(project, item)),
      ...at(needsLine > 1 ? needsLine : titleLine, item.kind === 'goal' ? [] : relations(project, item)),
    ];
  };
  return [
    changed,
    workspace.follow(() => changed.fire()),
    vscode.languages.registerCodeLensProvider(
      { scheme: 'file', pattern: '**/.director/goals/**/*.md' },
      { onDidChangeCodeLenses: changed.event, provideCodeLenses },
    ),
  ];
}

function taskActions(project: Project, task: Task): vscode.Command[] {
  const target = { root: project.root, key: task.key };
  const { state, label, reason } = appearanceOf(project, task);
  const offered = project.runOf(task)?.run.worktree ? WITH_AGENT : ACTIONS[state];
  const actions = vscode.workspace.isTrusted ? offered : [];
  return [
    { title: `${glyphOf(state)} ${state === 'waiting' ? 'Waiting' : label}`, command: '', tooltip: reason ?? label },
    ...actions.map(([title, command]) => link(title, command, target)),
    ...(task.done ? [] : [link('Preview brief', 'director.previewBrief', target)]),
  ];
}

function progressActions(project: Project, item: Goal | Step): vscode.Command[] {
  const [next] = vscode.workspace.isTrusted ? project.ready(tasksOf(item)) : [];
  const progress = `${isFinished(item) ? `${glyphOf('done')} ` : ''}${capitalised(progressWords(item.progress))}`;
  const target = { root: project.root, key: item.key };
  return [
    { title: progress, command: '' },
    ...(next ? [link(`$(play) Build next: ${brief(next)}`, 'director.buildNext', target)] : []),
  ];
}

function relations(project: Project, item: Step | Task): vscode.Command[] {
  const target = { root: project.root, key: item.key };
  const links = (verb: string, all: CommandId, related: readonly { item: Item; verb?: string }[]): vscode.Command[] =>
    related.length > MOST_LINKS
      ? [link(`${verb} ${related.length} parts of the plan…`, all, target)]
      : related.map((one) =>
          openLink(`${one.verb ?? verb} ${one.item.id} ${brief(one.item)}`, fileUri(project.root, one.item.file)),
        );
  const needs = needsOf(project.plan, item).map((need) => ({
    item: need.target,
    verb: isGuess(need) ? 'Probably needs' : 'Needs',
  }));
  const unlocks = (item.kind === 'task' ? unlockedBy(project.plan, item) : []).map((one) => ({ item: one }));
  const elsewhere = needsElsewhereOf(project.plan, item).map((need) =>
    openLink(
      `Needs ${brief(need)} in ${withoutIcons(folderName(need))}`,
      fileUri(project.root, `${need.folder}/${need.file}`),
    ),
  );
  return [
    ...links('Needs', 'director.showNeeds', needs),
    ...elsewhere,
    ...links('Unlocks', 'director.showUnlocks', unlocks),
  ];
}

/** A CodeLens drops an ordinary space after an icon. */
function spaced(command: vscode.Command): vscode.Command {
  return { ...command, title: command.title.replace(/^(\$\([\w~-]+\)) /, '$1\u200b\u00a0') };
}

function brief({ title }: Pick<Item, 'title'>): string {
  return withoutIcons(shorten(title, 36));
}
