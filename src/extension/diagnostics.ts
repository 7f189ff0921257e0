/** Shows what is wrong with the plan at its file and line, as it is typed, and offers the repairs as quick fixes. */
import * as vscode from 'vscode';
import { repairId, type Finding, type Repair } from '../plan/health/finding';
import type { Bygone } from '../plan/health/lost';
import { asTyped } from '../project/as-typed';
import type { Project } from '../project/project';
import { bygonesOf, examine } from '../workflows/health';
import { link } from './commands';
import { withoutIcons } from './literal';
import { fileUri, type Workspace } from './workspace';

const SETTLE_MS = 300;

interface Shown {
  readonly root: string;
  readonly finding: Finding;
  readonly diagnostic: vscode.Diagnostic;
}

export function publishDiagnostics(workspace: Workspace): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('director');
  const bygones = new Map<string, { of: Project; isTrusted: boolean; found: readonly Bygone[] }>();
  let shown = new Map<string, Shown[]>();
  let timer: NodeJS.Timeout | undefined;

  const show = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const before = shown;
    shown = new Map();
    for (const project of workspace.projects) {
      for (const one of findingsIn(workspace, project, bygonesFor(project))) {
        const uri = fileUri(project.root, (one.finding.listedAt ?? one.finding).file).toString();
        if (!shown.get(uri)?.push(one)) shown.set(uri, [one]);
      }
    }
    // Setting a file's diagnostics again can cancel a menu of quick fixes that is just opening.
    const changed = [...new Set([...before.keys(), ...shown.keys()])].filter(
      (uri) => wording(before.get(uri)) !== wording(shown.get(uri)),
    );
    for (const uri of changed)
      collection.set(
        vscode.Uri.parse(uri),
        shown.get(uri)?.map(({ diagnostic }) => diagnostic),
      );
  };
  const showSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(show, SETTLE_MS);
  };
  /** Typing never waits for git: lost files join the list once the history has been read. */
  const bygonesFor = (project: Project): readonly Bygone[] => {
    const { isTrusted } = vscode.workspace;
    const known = bygones.get(project.root);
    if (known?.of === project && known.isTrusted === isTrusted) return known.found;
    const still = known?.found ?? [];
    const entry = { of: project, isTrusted, found: still };
    bygones.set(project.root, entry);
    void bygonesOf(project, { withoutHistory: !isTrusted })
      .catch(() => [])
      .then((found) => {
        entry.found = found;
        if (found.length + still.length > 0) showSoon();
      });
    return still;
  };
  const follow = ({ uri }: vscode.TextDocument): void => {
    if (workspace.locate(uri)) showSoon();
  };
  const provideCodeActions = (document: vscode.TextDocument, { start, end }: vscode.Range): vscode.CodeAction[] => {
    // A fix has to fit the text as it is now.
    if (timer && document.isDirty) show();
    return (shown.get(document.uri.toString()) ?? [])
      .filter(({ diagnostic: { range } }) => range.start.line >= start.line && range.start.line <= end.line)
      .flatMap((one) => one.finding.repairs.map((repair) => quickFix(document, one, repair)));
  };
  return [
    collection,
    workspace.follow(showSoon),
    vscode.workspace.onDidOpenTextDocument(follow),
    vscode.workspace.onDidCloseTextDocument(follow),
    vscode.workspace.onDidChangeTextDocument(({ document }) => follow(document)),
    vscode.languages.registerCodeActionsProvider(
      { scheme: 'file', pattern: '**/.director/**' },
      { provideCodeActions },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    new vscode.Disposable(() => clearTimeout(timer)),
  ];
}

/** What needs attention anywhere, and what is worth checking in the files that are open. */
function findingsIn(workspace: Workspace, project: Project, bygones: readonly Bygone[]): Shown[] {
  const closely = new Set<string>();
  const typed = new Map<string, string>();
  for (const document of vscode.workspace.textDocuments) {
    const found = workspace.locate(document.uri);
    if (found?.project !== project) continue;
    closely.add(found.file);
    if (document.isDirty) typed.set(found.file, textOf(document));
  }
  const { root } = project;
  const findings = examine(asTyped(project, typed), { bygones, closely });
  return findings.map((finding) => ({ root, finding, diagnostic: diagnosticOf(finding) }));
}

function wording(all: readonly Shown[] = []): string {
  return JSON.stringify(all.map(({ diagnostic: { message, range } }) => [message, range]));
}

function diagnosticOf(finding: Finding): vscode.Diagnostic {
  const { kind, severity, message, columns: { start = 0, end = Number.MAX_SAFE_INTEGER } = {} } = finding;
  const { Warning, Information, Hint } = vscode.DiagnosticSeverity;
  const at = (finding.listedAt ?? finding).line - 1;
  const level = severity === 'needs-attention' ? Warning : kind === 'stale-book' ? Hint : Information;
  const diagnostic = new vscode.Diagnostic(new vscode.Range(at, start, at, end), message, level);
  diagnostic.source = 'Director';
  return diagnostic;
}

/** A repair within the open file is typed into it, to be read, undone or saved. Any other is previewed first. */
function quickFix(
  document: vscode.TextDocument,
  { root, finding, diagnostic }: Shown,
  repair: Repair,
): vscode.CodeAction {
  const action = new vscode.CodeAction(withoutIcons(repair.title), vscode.CodeActionKind.QuickFix);
  action.diagnostics = [diagnostic];
  action.isPreferred = repair.automatic;
  const [edit, other] = repair.edits();
  if (edit?.kind === 'rewrite' && !other && fileUri(root, edit.file).toString() === document.uri.toString()) {
    action.edit = new vscode.WorkspaceEdit();
    action.edit.set(document.uri, [smallestEdit(textOf(document), edit.change(textOf(document)))]);
  } else {
    action.command = link(repair.title, 'director.checkHealth', { root, key: repairId(finding, repair) });
  }
  return action;
}

function textOf(document: vscode.TextDocument): string {
  return document.getText().replaceAll('\r\n', '\n');
}

/** Replaces only the lines between the first and the last that differ, which keeps the cursor where it is. */
function smallestEdit(before: string, after: string): vscode.TextEdit {
  const [old, now] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  let first = 0;
  while (first < old.length && old[first] === now[first]) first++;
  let kept = 0;
  while (first + kept < Math.min(old.length, now.length) && old.at(-1 - kept) === now.at(-1 - kept)) kept++;
  const range = new vscode.Range(first, 0, old.length - kept, 0);
  return vscode.TextEdit.replace(range, now.slice(first, now.length - kept).join(''));
}
