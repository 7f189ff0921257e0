import fs from 'node:fs';
import path from 'node:path';
import { REMOVED_HERE } from '../exchange/convert/select';
import { repositoryIn } from '../exchange/github-api';
import type { Document } from '../exchange/read';
import type { Notice } from '../plan/error';
import { accountText, noteLines, reasonLines, totalsOf } from '../workflows/exchange/account';
import { exportPlan, progressOffer, sendProgress, type ExportFormat } from '../workflows/exchange/export';
import { conversationFor, importBatch, readImport, type ImportChoices } from '../workflows/exchange/import';
import { approveProposal } from '../workflows/review/decide';
import type { ClaudeOptions } from './claude-options';
import type { Session } from './session';
import { terminalUser } from './terminal-user';

export interface ImportFlags extends ImportChoices, ClaudeOptions {}

export interface ExportFlags {
  readonly format: ExportFormat;
  readonly send?: boolean;
}

const MAX_NOTES = 10;
const ENDINGS = {
  unchanged: 'There is nothing to change in the gameplan.',
  'dry-run': 'This was a dry run, so nothing was changed.',
  waiting: 'Nothing is changed yet. To see it: director review. To approve it: director review --approve',
  applied: 'The gameplan is updated. To undo it: director review --undo',
};

export async function importFrom(session: Session, given: string, flags: ImportFlags): Promise<void> {
  const root = await session.home();
  const batch = await readImport(located(session, given), { progress: (words) => session.mention(words) });
  if (batch.format === 'document') return handOver(session, root, batch, flags);

  const { message, fates, review } = await importBatch(root, batch, flags);
  const details = flags.dryRun
    ? accountText(fates)
    : [...reasonLines(fates), ...noteLines(fates, MAX_NOTES)].join('\n');
  const waiting = flags.dryRun ? undefined : review;
  const approved =
    waiting && (await isWanted(session, { message, details })) ? await approveProposal(root, waiting.id) : undefined;
  const state = flags.dryRun ? 'dry-run' : !review ? 'unchanged' : approved ? 'applied' : 'waiting';
  const offer = progressOffer(root, batch);
  session.report(
    [
      { message, details: details || undefined },
      { message: ENDINGS[state] },
      ...(approved?.notes ?? []),
      ...(fates.some(({ reason }) => reason === REMOVED_HERE)
        ? [{ message: 'To bring back what you removed, add --restore.' }]
        : []),
      ...(offer ? [{ message: `${offer} To send that progress: director export --send` }] : []),
    ],
    { format: batch.format, state, proposal: waiting?.id ?? null, totals: totalsOf(fates), records: fates },
  );
}

export async function exportTo(session: Session, { format, send }: ExportFlags): Promise<void> {
  const project = await session.open();
  if (send) {
    const { closed, failed, ...notice } = await sendProgress(project.root, terminalUser(session));
    process.exitCode = failed.length > 0 ? 1 : 0;
    session.report([notice], { closed, failed });
    return;
  }
  process.stdout.write(exportPlan(project, format));
}

/** A path counts from the folder after -C, or else from where the command was typed. */
function located(session: Session, given: string): string {
  const inProject = path.resolve(session.folder, given);
  return (
    [inProject, path.resolve(given)].find((file) => fs.existsSync(file)) ?? (repositoryIn(given) ? given : inProject)
  );
}

async function isWanted(session: Session, { message, details }: Notice): Promise<boolean> {
  if (session.options().yes) return true;
  const choices = { approve: 'Bring it in', wait: 'Let me review it first' };
  return (
    (await terminalUser(session).choose({
      topic: 'exchange',
      message,
      detail: details,
      choices,
      unattended: 'wait',
    })) === 'approve'
  );
}

async function handOver(session: Session, root: string, document: Document, flags: ImportFlags): Promise<void> {
  const { workflow, subject, message } = conversationFor(root, document);
  if (flags.dryRun) {
    session.report([{ message }, { message: ENDINGS['dry-run'] }], { format: 'document', state: 'dry-run', workflow });
    return;
  }
  session.mention(message);
  await (await import('./converse')).converse(session, workflow, subject, flags);
}
