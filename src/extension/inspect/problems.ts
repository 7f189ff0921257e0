/** Findings in the Problems panel, each with what can be done about it. */
import * as vscode from 'vscode';
import type { Found, InspectionKind } from '../../plan/inspection/model';
import { link, type CommandId } from '../commands';
import { fileUri, type Workspace } from '../workspace';
import { inspectingAt } from './results';

const SOURCE = 'Director Inspect';
const { Warning, Information, Hint } = vscode.DiagnosticSeverity;
const OFFERS: readonly (readonly [title: string, command: CommandId])[] = [
  ['Fix with Claude', 'director.fixFindings'],
  ['Make It a Task', 'director.findingToTask'],
  ['Save as an Idea', 'director.findingToIdea'],
  ['Dismiss for Good', 'director.dismissFinding'],
];

export function publishFindings(workspace: Workspace): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('director-inspect');
  const targets = new WeakMap<vscode.Diagnostic, { root: string; key: string }>();
  let published: unknown[] = [];
  const publish = (): void => {
    const all = workspace.projects.flatMap(({ root }) => inspectingAt(root).inspections.map((one) => ({ root, one })));
    if (all.length === published.length && all.every(({ one }, at) => one === published[at])) return;
    published = all.map(({ one }) => one);
    collection.clear();
    collection.set(
      all.flatMap(({ root, one }) =>
        one.findings.map((finding): [vscode.Uri, vscode.Diagnostic[]] => {
          const diagnostic = diagnosticOf(finding, one.kind);
          targets.set(diagnostic, { root, key: finding.fingerprint });
          return [fileUri(root, finding.file), [diagnostic]];
        }),
      ),
    );
  };
  const provideCodeActions: vscode.CodeActionProvider['provideCodeActions'] = (_, __, { diagnostics }) =>
    diagnostics.flatMap((diagnostic) => {
      const target = targets.get(diagnostic);
      return (target ? OFFERS : []).map(([title, command]) => ({
        title,
        kind: vscode.CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        command: link(title, command, target),
      }));
    });
  return [
    collection,
    workspace.follow(publish),
    vscode.languages.registerCodeActionsProvider(
      { scheme: 'file' },
      { provideCodeActions },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  ];
}

/** Untidy code is no problem, so it is only hinted at in the editor. */
function diagnosticOf({ line, message, why, severity, kind }: Found, from: InspectionKind): vscode.Diagnostic {
  const range = new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER);
  const gravity = from === 'tidiness' ? Hint : severity === 'needs-attention' ? Warning : Information;
  const text = `${message.replace(/(?<![.!?])$/, '.')} ${why}`;
  return Object.assign(new vscode.Diagnostic(range, text, gravity), { source: SOURCE, code: kind });
}
