/** The user's side of a design document: reading it, and approving or discarding it. */
import { DirectorError, explain, type Notice } from '../../plan/error';
import { LOCAL_FOLDER } from '../../plan/layout';
import { listed } from '../../plan/words';
import { changePlan } from '../../project/change-plan';
import type { News } from '../../project/conversations';
import type { Draft } from '../../project/draft';
import { hashOf } from '../../project/edits/undo';
import { newId } from '../../project/git/history';
import { historyIfAny } from '../../project/git/repository';
import { blend, snapshot } from '../../project/git/trees';
import { withLock } from '../../project/lock';
import { Project } from '../../project/project';
import { storeDocument, waitingDocument, type StoredDocument } from '../../project/waiting-documents';
import { checked } from '../checked';
import { prepareSave } from '../save';
import { assertIsUser } from '../user';
import type { DocumentKind, Layout } from './kind';

export type Verdict = 'approve' | 'discard';

export interface Reading {
  readonly id: string;
  readonly title: string;
  readonly files: readonly string[];
  /** All of it as one Markdown page. */
  readonly text: string;
}

export function readDocument(root: string, kind: DocumentKind): Reading {
  const [project, { id, content }] = [new Project(root), waiting(root, kind)];
  const layout = kind.lay(project, checked(kind.content, content));
  return { id, title: layout.title, files: [...layout.pages.keys()], text: readingText(project, layout) };
}

export function readingText(project: Project, { pages, home, remarks = [] }: Layout): string {
  const replaced = [...pages.keys()].filter((file) => project.files.read(file));
  const lead = [
    `**This is a draft.** Once you approve it, you will find it in ${home}. To change it, tell Claude.`,
    ...(replaced.length > 0 ? [`It replaces ${listed(replaced, Infinity)}.`] : []),
    ...remarks,
  ];
  return [`> ${lead.join('\n>\n> ')}\n`, ...pages.values()].join('\n');
}

/** `id` names the version that the user has read. */
export async function decideDocument(root: string, kind: DocumentKind, verdict: Verdict, id?: string): Promise<News[]> {
  assertIsUser(`${verdict} a document`);
  return carryOutVerdict(root, kind, verdict, id);
}

/** For a verdict that the user gave in a form of ours inside Claude Code, where their own commands are refused. */
export async function carryOutVerdict(
  root: string,
  kind: DocumentKind,
  verdict: Verdict,
  id?: string,
): Promise<News[]> {
  return withLock(root, async () => {
    const stored = waiting(root, kind, id);
    if (verdict === 'discard') {
      const outcome = 'The user discarded the document, and nothing was written. Ask what they would like instead.';
      await changePlan(root, (draft) => storeDocument(draft, kind.name, { ...stored, outcome }));
      return [{ message: `Discarded "${stored.title}". Your files are as they were.` }];
    }
    const { news, title, files } = await changePlan(root, (draft) => write(draft, kind, stored));
    return [news, ...(await save(root, title, files))];
  });
}

function waiting(root: string, { name }: DocumentKind, id?: string): StoredDocument {
  const stored = waitingDocument(root, name);
  if (!stored) throw new DirectorError(`No ${name} is waiting for your approval. Start the conversation to make one.`);
  if (id === undefined || id === stored.id) return stored;
  throw new DirectorError(`Claude has revised "${stored.title}" since. Read the new version first.`);
}

function write(
  draft: Draft,
  kind: DocumentKind,
  stored: StoredDocument,
): { news: News; title: string; files: string[] } {
  const {
    title,
    pages,
    home,
    upkeep = [],
    remarks = [],
    next,
  } = kind.lay(draft.project, checked(kind.content, stored.content));
  const keptIn = `${LOCAL_FOLDER}/replaced/${stored.id}`;
  const replaced = [...pages.keys()].filter((file) => draft.read(file));
  for (const file of replaced) {
    if (hashOf(draft.read(file)) !== stored.basis[file])
      throw new DirectorError(`${file} has been edited since Claude wrote this. Ask Claude to take that in first.`);
    draft.set(`${keptIn}/${file}`, draft.read(file) ?? null);
  }
  for (const [file, text] of [...pages, ...upkeep]) draft.write(file, text);
  const files = [...draft.contents.keys()];
  const message = [`"${title}" is approved, and is in ${home}.`, ...remarks].join(' ');
  storeDocument(draft, kind.name, { ...stored, outcome: `The user approved it. ${message}` });
  const details = replaced.length > 0 ? `The earlier versions are kept in ${keptIn}` : undefined;
  return { title, files, news: { message, details, next, file: home } };
}

/** By themselves, so that the next build neither asks about them nor takes them for its own work. */
async function save(root: string, subject: string, files: readonly string[]): Promise<Notice[]> {
  try {
    const repository = await historyIfAny(root);
    const head = await repository?.head();
    if (!repository || !head) return [];
    const tree = await blend(repository, head, await snapshot(repository), ({ file }) => files.includes(file));
    await prepareSave(repository, { id: newId(), kind: 'planned' }, { subject }, { tree }).run();
    return [];
  } catch (error) {
    const { message, details } = explain(error);
    return [{ message: `The document is in your files, but not in the history yet. ${message}`, details }];
  }
}
