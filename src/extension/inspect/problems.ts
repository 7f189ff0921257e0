/** Findings in the Problems panel, each with what can be done about it. */
import * as vscode from 'vscode';
import type { Found, InspectionKind } from '../../plan/inspection/model';
import { shorten } from '../../plan/words';
import { projectPath } from '../../project/disk';
import { link, type CommandId } from '../commands';
import { withoutIcons } from '../literal';
import { fileUri, type Workspace } from '../workspace';
import { inspectingAt } from './results';

const SOURCE = 'Director Inspect';
const END_OF_LINE = 1000;
const { Warning, Information, Hint } = vscode.DiagnosticSeverity;
const OFFERS: readonly (readonly [title: string, command: CommandId])[] = [
  ['Fix with Claude', 'director.fixFindings'],
  ['Make It a Task', 'director.findingToTask'],
  ['Save as an Idea', 'director.findingToIdea'],
  ['Dismiss for Good', 'director.dismissFinding'],
];

export function publishFindings(workspace: Workspace): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('director-inspect');
  let published: unknown[] = [];
  const publish = (): void => {
    const all = workspace.projects.flatMap(({ root }) => inspectingAt(root).inspections.map((one) => ({ root, one })));
    if (all.length === published.length && all.every(({ one }, at) => one === published[at])) return;
    published = all.map(({ one }) => one);
    collection.clear();
    collection.set(
      all.flatMap(({ root, one }) =>
        one.findings.map((finding): [vscode.Uri, vscode.Diagnostic[]] => [
          fileUri(root, finding.file),
          [diagnosticOf(finding, one.kind)],
        ]),
      ),
    );
  };
  const provideCodeActions = ({ uri }: vscode.TextDocument, { start, end }: vscode.Range): vscode.CodeAction[] =>
    workspace.projects.flatMap(({ root }) => {
      const opened = projectPath(root, uri.fsPath);
      const here = inspectingAt(root)
        .inspections.flatMap(({ findings }) => findings)
        .filter(({ file, line }) => file === opened && line > start.line && line <= end.line + 1);
      return here.flatMap(({ fingerprint: key, message }) =>
        OFFERS.map(([offer, command]) => {
          const title = here.length > 1 ? `${offer}: ${withoutIcons(shorten(message, 50))}` : offer;
          return { title, kind: vscode.CodeActionKind.QuickFix, command: link(title, command, { root, key }) };
        }),
      );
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
  const range = new vscode.Range(line - 1, 0, line - 1, END_OF_LINE);
  const gravity = from === 'tidiness' ? Hint : severity === 'needs-attention' ? Warning : Information;
  const text = `${message.replace(/(?<![.!?])$/, '.')} ${why}`;
  return Object.assign(new vscode.Diagnostic(range, text, gravity), { source: SOURCE, code: kind });
}
