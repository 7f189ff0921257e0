/** The inspections and checklists of each project, kept up to date for the view, the tree and the Problems panel. */
import * as vscode from 'vscode';
import { checklistBadge, checklistFile, checklistWords } from '../../plan/inspection/checklist';
import type { ShownInspection } from '../../plan/inspection/report';
import { isWithin, LOCAL_FOLDER } from '../../plan/layout';
import type { Goal, Step } from '../../plan/model';
import { projectPath } from '../../project/disk';
import { existsOnDisk } from '../../project/draft';
import { readInspections } from '../../project/inspections';
import type { Project } from '../../project/project';
import { Slices } from '../../project/slices';
import type { Inspecting } from '../../protocol/to-dashboard';
import type { Workspace } from '../workspace';

interface Standing {
  readonly words: string;
  readonly badge: string;
}

interface Results {
  readonly inspections: readonly ShownInspection[];
  /** How each checklist stands, by the key of its goal or step. */
  readonly checklists: Readonly<Record<string, Standing>>;
}

const SETTLE_MS = 400;
const NONE: Results = { inspections: [], checklists: {} };
const results = new Map<string, Results>();
const turns = new Map<string, number>();

/** What is being done in each project right now. */
export const doing = new Map<string, string>();

export function inspectingAt(root: string): Inspecting {
  return { inspections: (results.get(root) ?? NONE).inspections, doing: doing.get(root) };
}

export function checklistStanding(root: string, key: string): Standing | undefined {
  return results.get(root)?.checklists[key];
}

export function followResults(workspace: Workspace): vscode.Disposable[] {
  let timer: NodeJS.Timeout | undefined;
  const soon = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      for (const { root } of workspace.projects) void renewResults(workspace, root);
    }, SETTLE_MS);
  };
  const hear = ({ fsPath }: vscode.Uri): void => {
    const files = workspace.projects.flatMap(({ root }) => projectPath(root, fsPath) ?? []);
    const isNoise = (file: string): boolean =>
      /(?:^|\/)(?:\.git|node_modules)\//.test(file) || (isWithin(LOCAL_FOLDER, file) && !file.includes('/inspections'));
    if (!files.every(isNoise)) soon();
  };
  const watcher = vscode.workspace.createFileSystemWatcher('**/*');
  return [
    watcher,
    ...[watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete].map((event) => event(hear)),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => hear(uri)),
    vscode.window.onDidChangeWindowState(({ focused }) => focused && soon()),
    workspace.follow(soon),
    { dispose: () => clearTimeout(timer) },
  ];
}

/** Of two reads that cross, only the later counts. */
export async function renewResults(workspace: Workspace, root: string): Promise<void> {
  const project = workspace.projectAt(root);
  if (!project) return;
  const turn = (turns.get(root) ?? 0) + 1;
  turns.set(root, turn);
  const now = await read(project).catch((error: unknown) => void console.warn('Director:', error));
  if (!now || turns.get(root) !== turn || JSON.stringify(now) === JSON.stringify(results.get(root) ?? NONE)) return;
  results.set(root, now);
  workspace.redraw();
}

async function read(project: Project): Promise<Results> {
  const { root, plan } = project;
  const stored = readInspections(root);
  const listed: (Goal | Step)[] = [];
  await new Slices().each([...plan.goals, ...plan.steps], (item) => {
    if (existsOnDisk(root, checklistFile(item))) listed.push(item);
  });
  if (stored.length + listed.length === 0) return NONE;
  const { show } = await import('../../workflows/inspect/inspect');
  const { savedChecklist } = await import('../../workflows/inspect/checklist');
  const checklists: Record<string, Standing> = {};
  for (const item of listed) {
    const checklist = await savedChecklist(project, checklistFile(item));
    const words = checklist && checklistWords(checklist);
    if (words) checklists[item.key] = { words, badge: checklistBadge(checklist) };
  }
  return { inspections: await Promise.all(stored.map((one) => show(project, one))), checklists };
}
