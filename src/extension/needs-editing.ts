/** Completion and Go to Definition for what a step or task needs. */
import path from 'node:path';
import * as vscode from 'vscode';
import { inView } from '../plan/archive';
import { findSection, outline } from '../plan/markdown';
import { isFinished, type Item, type Step, type Task } from '../plan/model';
import { pinElsewhere } from '../plan/needs/elsewhere';
import { Locator } from '../plan/needs/locate';
import { pinsIn, possibleNeeds, type Pin } from '../plan/needs/pins';
import type { Project } from '../project/project';
import { fileUri, type Workspace } from './workspace';

const PLAN_FILES = { scheme: 'file', pattern: '**/.director/goals/**/*.md' };

const ICONS = {
  goal: vscode.CompletionItemKind.Folder,
  step: vscode.CompletionItemKind.Folder,
  task: vscode.CompletionItemKind.File,
} as const;

interface Cursor {
  readonly project: Project;
  readonly owner: Step | Task;
  readonly lines: readonly string[];
  readonly pins: readonly Pin[];
  /** The entry of `needs` that the cursor is in. */
  readonly pin: Pin | undefined;
  readonly line: number;
}

export function registerNeedsEditing(workspace: Workspace): vscode.Disposable[] {
  const atCursor =
    <Result>(provide: (cursor: Cursor) => Result[]) =>
    (document: vscode.TextDocument, { line, character }: vscode.Position): Result[] => {
      const { project, item: owner } = workspace.locate(document.uri) ?? {};
      if (!project || !owner || owner.kind === 'goal') return [];
      const lines = document.getText().split(/\r?\n/);
      const pins = pinsIn(lines);
      const pin = pins.find(({ at, start, end }) => at === line && start <= character && character <= end);
      return provide({ project, owner, lines, pins, pin, line });
    };
  const provideCompletionItems = atCursor((cursor) => completions(cursor, workspace));
  return [
    vscode.languages.registerCompletionItemProvider(PLAN_FILES, { provideCompletionItems }, ' ', '/', '['),
    vscode.languages.registerDefinitionProvider(PLAN_FILES, { provideDefinition: atCursor(definitions) }),
  ];
}

function rangeOf({ at, start, end }: Pin): vscode.Range {
  return new vscode.Range(at, start, at, end);
}

function completions({ project, owner, pins, pin }: Cursor, workspace: Workspace): vscode.CompletionItem[] {
  if (!pin) return [];
  const listed = new Set(pins.filter((other) => other !== pin).map(({ text }) => text));
  const range = rangeOf(pin);
  const here = possibleNeeds(inView(project.plan), owner).map((item) => ({ item, text: item.slugPath, where: '' }));
  const elsewhere = workspace.projects.flatMap(({ root, plan }) => {
    const folder = path.relative(project.root, root).replaceAll(path.sep, '/');
    const { goals, steps, tasks } = inView(plan);
    const where = ` in ${workspace.nameOf(root)}`;
    return folder
      ? [...tasks, ...steps, ...goals].map((item) => ({ item, text: pinElsewhere(folder, item), where }))
      : [];
  });
  return [...here, ...elsewhere]
    .filter(({ text }) => !listed.has(text))
    .map(({ item, text, where }, place) => ({
      label: {
        label: `${item.id} ${item.title}`,
        description: `${item.kind}${where}${isFinished(item) ? ', done' : ''}`,
      },
      kind: ICONS[item.kind],
      detail: text,
      insertText: text,
      filterText: `${text} ${item.id} ${item.title}`,
      sortText: String(place).padStart(6, '0'),
      range,
    }));
}

/** An entry leads to what it names, and the prose of Needs First to all that it is taken to mean. */
function definitions({ project: { root, plan }, owner, lines, pin, line }: Cursor): vscode.LocationLink[] {
  const link = ({ file, source }: Item): vscode.LocationLink => ({
    targetUri: fileUri(root, file),
    targetRange: new vscode.Range(source.titleLine - 1, 0, source.titleLine - 1, 0),
    originSelectionRange: pin && rangeOf(pin),
  });
  if (pin) return new Locator(plan).pinned(pin.text).map(link);
  const prose = findSection(outline(lines), 'Needs First');
  const isInProse = prose && line >= prose.bodyAt && line < prose.end;
  return isInProse ? plan.needs.get(owner).map(({ target }) => link(target)) : [];
}
