/** Director's saves, as the trailers of their commit messages record them. */
import type { TaskMark } from '../../plan/find';
import { oneLine } from '../../plan/words';
import type { Repository } from './repository';

const KINDS = ['built', 'marked-done', 'reopened', 'went-back', 'brought-back', 'your-changes', 'planned'] as const;

export interface SaveLabel {
  /** Stays the same when the history is rebased. */
  readonly id: string;
  readonly kind: (typeof KINDS)[number];
  readonly task?: Pick<TaskMark, 'key' | 'slugPath'> | undefined;
  /** The id of the save that this one undoes. */
  readonly undoes?: string | undefined;
}

export interface Save extends SaveLabel {
  readonly commit: string;
  readonly parent: string | undefined;
  readonly subject: string;
  /** Milliseconds since 1970. */
  readonly date: number;
  readonly cost: string | undefined;
}

export function newId(): string {
  return crypto.randomUUID().slice(-12);
}

export interface SaveWords {
  readonly subject: string;
  readonly body?: readonly string[];
  readonly cost?: string | undefined;
}

export function saveMessage(repository: Repository, label: SaveLabel, { subject, body = [], cost }: SaveWords): string {
  const trailers = {
    Task: label.task?.slugPath,
    File: label.task?.key,
    Save: `${label.kind} ${label.id}`,
    Undoes: label.undoes,
    Project: repository.prefix,
    Cost: cost,
  };
  const lines = Object.entries(trailers).flatMap(([name, value]) =>
    value ? `Director-${name}: ${oneLine(value)}` : [],
  );
  // Git reads a line of three dashes as the end of the message.
  const paragraphs = body.filter(Boolean).map((text) => text.replace(/^---/gm, ' ---'));
  return `${[oneLine(subject), ...paragraphs, lines.join('\n')].join('\n\n').replaceAll('\0', '')}\n`;
}

/** The saves of this project that still stand, newest first. One that was undone, by us or `git revert`, is left out. */
export async function standingSaves(repository: Repository): Promise<Save[]> {
  const undone = new Set<string>();
  const saves: Save[] = [];
  for (const { commit, message, save } of await readLog(repository, ['^Director-Save: ', '^This reverts commit '])) {
    if (undone.has(commit) || (save && undone.has(save.id))) continue;
    const target = save ? save.undoes : /^This reverts commit ([0-9a-f]+)/m.exec(message)?.[1];
    if (target) undone.add(target);
    if (save) saves.push(save);
  }
  return saves;
}

export async function findSave(repository: Repository, id: string): Promise<Save | undefined> {
  if (!/^\w+$/.test(id)) return undefined;
  const log = await readLog(repository, [`^Director-Save: .* ${id}$`]);
  return log.find(({ save }) => save?.id === id)?.save;
}

/** Subjects of the latest commits, newest first. */
export async function recentSubjects(repository: Repository, most: number): Promise<string[]> {
  const args = ['log', '--no-show-signature', `--max-count=${most}`, '--format=%as %s', '--', repository.scope];
  const log = await repository.attempt(args);
  return log.ok ? log.out.split('\n').filter(Boolean) : [];
}

async function readLog(
  repository: Repository,
  patterns: readonly string[],
): Promise<{ commit: string; message: string; save: Save | undefined }[]> {
  if (!(await repository.head())) return [];
  const filters = [...patterns.map((pattern) => `--grep=${pattern}`), '--basic-regexp', '--topo-order'];
  const format = '--format=%H%x00%P%x00%s%x00%(trailers:only,unfold)%x00%B%x00%at%x00';
  const fields = (await repository.run(['log', '--no-show-signature', format, ...filters, 'HEAD', '--'])).split('\0');
  const entries = [];
  for (let at = 0; at + 6 <= fields.length; at += 6) {
    const [hash = '', parents = '', subject = '', trailers = '', message = '', seconds] = fields.slice(at, at + 6);
    const commit = hash.trim();
    const label = readLabel(trailers, repository.prefix);
    const [date, cost] = [Number(seconds) * 1000, /^Director-Cost: (.*)$/m.exec(trailers)?.[1]];
    entries.push({
      commit,
      message,
      save: label && { ...label, commit, subject, date, cost, parent: parents.split(' ')[0] || undefined },
    });
  }
  return entries;
}

function readLabel(trailers: string, prefix: string): SaveLabel | undefined {
  const value = (name: string): string | undefined => new RegExp(`^Director-${name}: (.*)$`, 'm').exec(trailers)?.[1];
  const [written, id] = value('Save')?.split(' ') ?? [];
  const kind = KINDS.find((known) => known === written);
  // In a repository that holds several projects, each has its own saves.
  if (!kind || !id || (value('Project') ?? '') !== oneLine(prefix)) return undefined;
  const slugPath = value('Task');
  return { id, kind, task: slugPath ? { slugPath, key: value('File') ?? '' } : undefined, undoes: value('Undoes') };
}
