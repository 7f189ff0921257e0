/** The changes that have to be made whole or not at all, each as a command and as the workflow behind it. */
import fs from 'node:fs';
import { expect } from 'vitest';
import { LOCAL_FOLDER } from '../../src/plan/layout';
import { undoRecords } from '../../src/project/edits/undo';
import { localStamp } from '../../src/project/local';
import { captureIdea } from '../../src/workflows/capture-idea';
import { goBack } from '../../src/workflows/go-back';
import { markTask } from '../../src/workflows/mark';
import { approveProposal, undoApproval } from '../../src/workflows/review/decide';
import { submitProposal } from '../../src/workflows/review/propose';
import { waitingProposals } from '../../src/workflows/review/waiting';
import type { User } from '../../src/workflows/user';
import { Folder } from './folder';
import { bead, jsonl, propose } from './importing';
import { planFiles } from './plans';

export const agreeing: User = {
  choose: ({ choices }) => Promise.resolve(Object.keys(choices)[0] as never),
  enter: () => Promise.resolve(undefined),
  tell: () => undefined,
};

export function twoTasks(folder = Folder.scratch()) {
  return folder.write({
    ...planFiles([{ tasks: ['Oak', 'Elm'] }]),
    '.director/STATE.md': '# Project State\n',
    'issues.jsonl': jsonl(bead('yew')),
    'notes.txt': 'one\n',
  });
}

/** A save as a build makes it: the task done, and work beside it. */
async function buildOak(folder: Folder) {
  await markTask(folder.root, '1.1.1', true);
  const message = folder.git('log', '-1', '--format=%B').replace('marked-done', 'built');
  folder.write({ 'notes.txt': 'two\n', 'oak.txt': 'oak\n' }).git('add', '.');
  folder.git('commit', '--amend', '--message', message);
}

const proposeSwap = (folder: Folder) =>
  submitProposal(folder.root, {
    title: 'Swap',
    workflow: 'pivot',
    edits: [{ op: 'move', item: '1.1.2', before: '1.1.1' }],
  });

export const approve = ({ root }: Folder) => approveProposal(root, waitingProposals(root)[0].id);

interface Change {
  args: string[];
  prepare?: (folder: Folder) => Promise<unknown>;
  make: (folder: Folder) => Promise<unknown>;
}

export const CHANGES = {
  done: { args: ['done', '1.1.1'], make: ({ root }) => markTask(root, '1.1.1', true) },
  apply: { args: ['review', '--approve'], prepare: proposeSwap, make: approve },
  undo: { args: ['undo', '--yes'], prepare: buildOak, make: ({ root }) => goBack(root, agreeing, 'back') },
  'undo of a proposal': {
    args: ['review', '--undo'],
    prepare: (folder) => proposeSwap(folder).then(() => approve(folder)),
    make: ({ root }) => undoApproval(root),
  },
  import: {
    args: ['import', 'issues.jsonl', '--yes'],
    make: (folder) => propose(folder, 'issues.jsonl').then(() => approve(folder)),
  },
  idea: { args: ['idea', 'Prune'], make: ({ root }) => captureIdea(root, 'Prune') },
} satisfies Record<string, Change> as Record<string, Change>;

/** Gives any number of projects that are ready for a change, and what it finds and leaves in them. */
export async function rehearse({ prepare, make }: Change, original: Folder) {
  await prepare?.(original);
  const fresh = () => {
    const copy = Folder.scratch();
    fs.cpSync(original.root, copy.root, { recursive: true, filter: (file) => !file.endsWith('.sample') });
    // Local records count only in the folder that they were written in.
    const [old, own] = [original, copy].map(({ root }) => `"${localStamp(root)}"`);
    const records = copy.has(LOCAL_FOLDER) ? Object.entries(copy.contents(copy.path(LOCAL_FOLDER))) : [];
    return copy.write(
      Object.fromEntries(records.map(([file, text]) => [`${LOCAL_FOLDER}/${file}`, text.replace(old, own)])),
    );
  };
  const made = fresh();
  await make(made);
  const [before, after] = [stateOf(original), stateOf(made)];
  expect(after).not.toEqual(before);
  return { fresh, made, before, after };
}

/** All that a change touches, without the times and commit ids that differ from one go to the next. */
export function stateOf(folder: Folder) {
  const files = Object.entries(folder.contents()).map(([file, text]) => [
    file,
    text.replace(/\d{4}-\d\d-\d\d(?: \d\d:\d\d)?|\([0-9a-f]{7}\)/g, '…'),
  ]);
  return { ...Object.fromEntries(files), canUndo: undoRecords(folder.root).length } as Record<string, unknown>;
}

/** Leaves a real rebase stopped, with the files as they were. */
export function stopInRebase(folder: Folder) {
  folder.commit('Mine').git('-c', 'sequence.editor=echo break >>', 'rebase', '--interactive', 'HEAD^');
}
