/** The plan for other tools and other people. */
import { closeThroughBd, findBd, readThroughBd } from '../../exchange/bd';
import { beadsIds } from '../../exchange/beads-ids';
import type { Batch } from '../../exchange/batch';
import { exportBeads } from '../../exchange/export-beads';
import { beadsSource } from '../../exchange/formats/beads';
import { exportReport } from '../../exchange/report';
import { DirectorError, explain, type Notice } from '../../plan/error';
import { networkOf } from '../../plan/graph/network';
import { count, oneLine } from '../../plan/words';
import { Project } from '../../project/project';
import { atMost } from '../at-most';
import { assertIsUser, type User } from '../user';

export type ExportFormat = 'beads' | 'html';

export interface Sent extends Notice {
  readonly closed: readonly string[];
  readonly failed: readonly string[];
}

const MAX_NAMED = 15;

export function exportPlan(project: Project, format: ExportFormat): string {
  return format === 'beads' ? exportBeads(project) : exportReport(project, new Date());
}

export function canSendProgress(root: string): boolean {
  return findBd(root) !== undefined;
}

/** What to offer after an import, if this project's Beads is behind. */
export function progressOffer(root: string, batch: Batch): string | undefined {
  const amount = batch.format === 'beads' && canSendProgress(root) ? unsent(root, batch).length : 0;
  return amount > 0
    ? `${count(amount, 'task')} that you finished here ${amount === 1 ? 'is' : 'are'} still open in Beads.`
    : undefined;
}

/** Closes in Beads what is done here, once the user agrees. It changes nothing else there. */
export async function sendProgress(root: string, user: User): Promise<Sent> {
  assertIsUser('send progress to Beads');
  const bd = findBd(root);
  if (!bd)
    throw new DirectorError(
      'Sending progress needs a .beads folder in this project, and bd installed. Export a file for Beads instead.',
    );
  const issues = unsent(root, await readThroughBd(bd, root));
  if (issues.length === 0) return { message: 'Beads already knows of all that is done here.', closed: [], failed: [] };
  const named = issues.map(({ id, title }) => `${id}  ${oneLine(title)}`);
  await user.choose({
    topic: 'exchange',
    message: `Close ${count(issues.length, 'issue')} in Beads? ${issues.length === 1 ? 'It is' : 'They are'} done here.`,
    detail: atMost(MAX_NAMED, named).join('\n'),
    choices: { close: 'Close in Beads' },
  });
  const refusals = new Map<string, Notice>();
  for (const { id } of issues)
    await closeThroughBd(bd, root, id).catch((error: unknown) => refusals.set(id, explain(error)));
  const closed = issues.map(({ id }) => id).filter((id) => !refusals.has(id));
  return {
    message: `Closed ${count(closed.length, 'issue')} in Beads.${refusals.size > 0 ? ` It kept ${refusals.size} open: the details say why.` : ''}`,
    details: [...refusals.values()].map(({ message, details = '' }) => `${message} ${details}`).join('\n') || undefined,
    closed,
    failed: [...refusals.keys()],
  };
}

/** Each after what it needs, as Beads may refuse to close an issue that is still blocked. */
function unsent(root: string, { entries }: Batch): { id: string; title: string }[] {
  const { plan } = new Project(root);
  const ids = beadsIds(plan);
  const open = new Map(
    entries.filter(({ done, skipped }) => !done && !skipped).map(({ source, title }) => [source, title]),
  );
  return networkOf(plan, 'whole').points.flatMap(({ item }) => {
    const id = ids.get(item) ?? '';
    const title = open.get(beadsSource(id));
    return item.kind === 'task' && item.done && title !== undefined ? { id, title } : [];
  });
}
