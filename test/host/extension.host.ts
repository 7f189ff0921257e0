import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import manifest from '../../package.json';

const root = vscode.workspace.workspaceFolders![0].uri.fsPath;
const key = '.director/goals/01-split-a-bill/02-first-real-bill/tasks/03-add-tip';
const uriOf = (file: string) => vscode.Uri.file(path.join(root, file));

async function eventually(check: () => unknown) {
  for (const deadline = Date.now() + 30_000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

async function lensesOf(file: string) {
  const { uri } = await vscode.workspace.openTextDocument(uriOf(file));
  const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', uri);
  return lenses.map(({ command }) => command?.title).join(' | ');
}

describe('Director in the extension host', () => {
  it('starts by itself in a folder with a plan, and registers every command', async () => {
    await eventually(() =>
      assert.ok(vscode.extensions.getExtension(`${manifest.publisher}.${manifest.name}`)?.isActive),
    );
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      manifest.contributes.commands.filter(({ command }) => !registered.includes(command)),
      [],
    );
  });

  it('puts CodeLens on tasks, steps and goals', async () => {
    assert.match(await lensesOf(`${key}.md`), /Needs 1\.2\.1.*Unlocks.*Ready.*Build.*Mark done.*Preview brief/);
    assert.match(await lensesOf(`${key}/../../STEP.md`), /2 of 3 tasks done.*Build next: Add a tip/);
    assert.match(await lensesOf(`${key}/../../../GOAL.md`), /5 of 6 tasks done/);
  });

  it('marks a task done with its unsaved edits, and its tab follows', async () => {
    const editor = await vscode.window.showTextDocument(uriOf(`${key}.md`));
    await editor.edit((edit) => edit.insert(new vscode.Position(editor.document.lineCount, 0), '\nTyped just now.\n'));
    await vscode.commands.executeCommand('director.markDone', { root, key });
    assert.match(fs.readFileSync(uriOf(`${key}.done.md`).fsPath, 'utf8'), /Typed just now/);
    await eventually(() =>
      assert.deepEqual(
        vscode.window.tabGroups.activeTabGroup.tabs
          .map(({ label }) => label)
          .filter((label) => label.includes('add-tip')),
        ['03-add-tip.done.md'],
      ),
    );
    await vscode.commands.executeCommand('director.reopen', { root, key });
    await eventually(async () => assert.match(await lensesOf(`${key}.md`), /Ready/));
  });

  it('shows a broken file at its line until it is mended', async () => {
    const config = uriOf('.director/config.json');
    const lines = () =>
      vscode.languages
        .getDiagnostics(config)
        .filter(({ source }) => source === 'Director')
        .map(({ range }) => range.start.line);
    fs.writeFileSync(config.fsPath, '{\n  "checks": 1\n}\n');
    await eventually(() => assert.deepEqual(lines(), [1]));
    fs.writeFileSync(config.fsPath, '{}\n');
    await eventually(() => assert.deepEqual(lines(), []));
  });
});
