/** Director: Check Project Health. */
import * as vscode from 'vscode';
import { DirectorError } from '../plan/error';
import { repairId, type Finding } from '../plan/health/finding';
import { PLAN_FOLDER } from '../plan/layout';
import { count } from '../plan/words';
import { decodeText } from '../project/encoding';
import { readProject } from '../project/read-project';
import { checkHealth, healthWords } from '../workflows/health';
import { makeRepairs, previewRepairs, type Preview } from '../workflows/repairs';
import { reading, register, type Target } from './commands';
import { textUri } from './documents';
import { saveEditors } from './editors';
import { withoutIcons } from './literal';
import { mention, notify } from './messages';
import { openFile } from './open-file';
import { pickOne, pickProject } from './pick';
import { fileUri, type Workspace } from './workspace';

const PREVIEW_TITLE = 'Preview of repairs';

type Entry = vscode.QuickPickItem & { value: (() => Promise<void>) | undefined };

/** A quick fix gives its repair's id as the target's key. */
export function registerHealth(workspace: Workspace): vscode.Disposable[] {
  return [
    register('director.checkHealth', async (target: Target | undefined) => {
      const { root } = await pickProject(workspace, target);
      await saveEditors(root, 'plan');
      await (target?.key ? repair(root, target.key) : listFindings(root));
      await workspace.refresh(root);
    }),
  ];
}

async function listFindings(root: string): Promise<void> {
  const findings = await checkHealth(await readProject(root), reading());
  if (findings.length === 0) return void notify('info', { message: healthWords(findings) });
  const canRepair = findings.some(({ repairs }) => repairs.some(({ automatic }) => automatic));
  const all: Entry = {
    label: '$(wrench) Repair automatically…',
    description: 'You see the changes first',
    value: () => repair(root),
  };
  const entries = findings.flatMap((finding, at): Entry[] => {
    const [{ heading, icon }, previous] = [lookOf(finding), findings[at - 1]];
    const entry = {
      label: `$(${icon}) ${withoutIcons(finding.kind === 'stale-book' ? placeOf(finding) : finding.message)}`,
      detail: finding.kind === 'stale-book' ? undefined : withoutIcons(placeOf(finding)),
      value: () => visit(root, finding),
    };
    const separator = { label: heading, kind: vscode.QuickPickItemKind.Separator, value: undefined };
    return previous && lookOf(previous).heading === heading ? [entry] : [separator, entry];
  });
  await (
    await pickOne(healthWords(findings), canRepair ? [all, ...entries] : entries)
  )?.();
}

function lookOf({ severity, kind }: Finding): { heading: string; icon: string } {
  if (severity === 'needs-attention') return { heading: 'Needs attention', icon: 'warning' };
  return kind === 'stale-book'
    ? { heading: 'Out of date', icon: 'history' }
    : { heading: 'Worth checking', icon: 'info' };
}

function placeOf({ file }: Finding): string {
  return file.slice(PLAN_FOLDER.length + 1);
}

/** Opens the line at fault, and offers its repairs. */
async function visit(root: string, finding: Finding): Promise<void> {
  const { file, line } = finding.listedAt ?? finding;
  if (finding.listedAt || !['lost-file', 'missing-file'].includes(finding.kind)) await openFile(root, file, { line });
  if (finding.repairs.length === 0) return;
  const entries = finding.repairs.map((one) => ({ label: `$(wrench) ${withoutIcons(one.title)}…`, value: one }));
  await repair(root, repairId(finding, await pickOne(finding.message, entries)));
}

async function repair(root: string, id?: string): Promise<void> {
  const preview = await previewRepairs(root, reading(), id);
  if (preview.files.length === 0) throw new DirectorError('That no longer needs repairing.');
  await showPreview(preview);
  const amount = count(preview.repairs.length, 'repair');
  const yes = { label: `$(check) Make ${amount}`, description: `Changes ${count(preview.files.length, 'file')}` };
  // Unlike a dialog, this lets the user scroll through the changes behind it.
  const answer = await vscode.window.showQuickPick([yes, { label: '$(close) Cancel' }], {
    placeHolder: 'Nothing has changed yet. Look through the preview, then choose.',
    ignoreFocusOut: true,
  });
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  await vscode.window.tabGroups.close(tabs.filter(({ label }) => label.startsWith(PREVIEW_TITLE)));
  if (answer !== yes) return;
  await saveEditors(root, 'plan');
  mention((await makeRepairs(preview)).message);
}

async function showPreview({ root, files }: Preview): Promise<void> {
  const side = (version: string, file: string, bytes?: Buffer): vscode.Uri | undefined =>
    bytes && textUri(file, decodeText(bytes), version);
  const sides = files.map(({ file, before, after }) => [
    fileUri(root, file),
    side('before', file, before),
    side('after', file, after),
  ]);
  await vscode.commands.executeCommand('vscode.changes', PREVIEW_TITLE, sides);
}
