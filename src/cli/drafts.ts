/** The design documents that wait for approval, for the commands that say where things stand. */
import { WAITING_DOCUMENTS_FOLDER } from '../plan/layout';
import { oneLine } from '../plan/words';
import { ifReadable } from '../project/disk';
import type { Project } from '../project/project';
import { section } from './layout';

export interface WaitingDraft {
  /** Also the subcommand that shows and approves it. */
  readonly workflow: string;
  readonly title: string;
}

export async function waitingDrafts({ root, files }: Project): Promise<WaitingDraft[]> {
  const listed = ifReadable(() => files.list(WAITING_DOCUMENTS_FOLDER)) ?? [];
  // Only a draft that waits has a copy to read, so the records' reader seldom has to be loaded.
  const workflows = listed.flatMap(({ name }) => /^(.+)\.md$/.exec(name)?.[1] ?? []).sort();
  if (workflows.length === 0) return [];
  const { waitingDocument } = await import('../project/waiting-documents');
  return workflows.flatMap((workflow) => {
    const stored = waitingDocument(root, workflow);
    return stored ? { workflow, title: stored.title } : [];
  });
}

/** Only where there are any. */
export function draftsJson(drafts: readonly WaitingDraft[]): { drafts?: readonly WaitingDraft[] } {
  return drafts.length > 0 ? { drafts } : {};
}

export function draftsText(drafts: readonly WaitingDraft[]): string {
  const lines = drafts.map(({ workflow, title }) => `${oneLine(title)}: see "director ${workflow} --show".`);
  return section('Waiting for your approval', lines);
}
