import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../../scripts/checkout';
import { needsOf } from '../../src/plan/readiness';
import { Project } from '../../src/project/project';
import { importBatch, readImport, type ImportChoices } from '../../src/workflows/exchange/import';
import { approveProposal } from '../../src/workflows/review/decide';
import type { Folder } from './folder';

export const SHARED_DATA = path.join(CHECKOUT, '../shared/data');
export const hasSharedData = fs.existsSync(path.join(SHARED_DATA, 'beads'));
export const NO_SHARED_DATA = "the other tools' files in ../shared are not on this machine";

export const jsonl = (...records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** An open task in Beads. `links` is by type, such as `{ blocks: ['a'] }`. */
export function bead(id: string, more: object = {}, links: Record<string, string[]> = {}) {
  const dependencies = Object.entries(links).flatMap(([type, ids]) =>
    ids.map((other) => ({ issue_id: id, depends_on_id: other, type })),
  );
  return { id, title: id.toUpperCase(), status: 'open', priority: 2, issue_type: 'task', dependencies, ...more };
}

/** `from` is a repository, or a path from the folder. */
export async function propose(folder: Folder, from: string, choices?: ImportChoices) {
  const batch = await readImport(from.startsWith('github:') ? from : path.resolve(folder.root, from));
  if (batch.format === 'document') throw new Error(`${from} was taken for a document.`);
  return importBatch(folder.root, batch, choices);
}

export async function bring(folder: Folder, from: string, choices?: ImportChoices) {
  const imported = await propose(folder, from, choices);
  if (imported.review) await approveProposal(folder.root, imported.review.id);
  return imported;
}

export const bringBeads = (folder: Folder, ...records: object[]) =>
  bring(folder.write({ 'issues.jsonl': jsonl(...records) }), 'issues.jsonl');

/** A line for each item: its id, a tick if it is a done task, its title, and all that it needs. */
export function outlineOf(folder: Folder) {
  const { plan, problems } = new Project(folder.root);
  const items = plan.goals.flatMap((goal) => [goal, ...goal.steps.flatMap((step) => [step, ...step.tasks])]);
  const lines = items.map((item) => {
    const needs = item.kind === 'goal' ? [] : needsOf(plan, item).map(({ target }) => target.id);
    const done = item.kind === 'task' && item.done ? ' x' : '';
    return `${item.id}${done} ${item.title}${needs.length > 0 ? ` < ${needs.join(' ')}` : ''}`;
  });
  return [...lines, ...problems.map(({ message }) => message)];
}

export function taskOf(folder: Folder, title: string) {
  const task = new Project(folder.root).plan.tasks.find((one) => one.title === title);
  if (!task) throw new Error(`There is no task "${title}".`);
  return { id: task.id, file: task.file, text: folder.read(task.file), ...task.source.settings };
}
